/** A service that reads clicks from Kafka, and keeps its windows across a restart. */
@NullMarked
package dev.tidemark.samples.kafka;

import org.jspecify.annotations.NullMarked;
