/** Runs a job on Kafka topics in one process, across restarts. {@link KafkaPipeline} is the way in. */
@NullMarked
package dev.tidemark.kafka.consumer;

import org.jspecify.annotations.NullMarked;
