/** One job from a real broker: in Tidemark, in Kafka Streams, and as a bare consumer loop. */
@NullMarked
package dev.tidemark.benchmarks.kafka;

import org.jspecify.annotations.NullMarked;
