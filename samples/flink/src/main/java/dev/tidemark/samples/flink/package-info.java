/** A Flink job that reads clicks from Kafka and sums their bytes for each page and minute. */
@NullMarked
package dev.tidemark.samples.flink;

import org.jspecify.annotations.NullMarked;
