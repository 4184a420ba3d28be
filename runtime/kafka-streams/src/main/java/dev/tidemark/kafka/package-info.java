/** A strategy's timestamps and bound in Kafka Streams. {@link dev.tidemark.kafka.TidemarkKafkaStreams} is the way in. */
@NullMarked
package dev.tidemark.kafka;

import org.jspecify.annotations.NullMarked;
