package dev.tidemark.kafka;

import dev.tidemark.spi.Declaration;
import dev.tidemark.watermark.WatermarkStrategy;
import java.time.Duration;
import java.util.Objects;
import org.apache.kafka.streams.processor.TimestampExtractor;

/**
 * Takes from a strategy what Kafka Streams can use: the timestamps and the bound. Kafka Streams has no watermarks, so
 * markers, idleness and all that follows the clock do not carry over.
 */
public final class TidemarkKafkaStreams {
    private TidemarkKafkaStreams() {}

    /**
     * Returns an extractor for records whose values are the strategy's events, for {@code Consumed.with}. Thread-safe.
     *
     * <p>Kafka Streams drops, logs and counts a record whose time the strategy skips, or that lies before 1970. It is made
     * to drop one beyond {@code maxFuture} too, since it cannot keep a record without moving its time. A tombstone gets
     * its partition's highest time so far, so it is kept and moves nothing. For a versioned store take {@link
     * #versionedTableExtractor}. A global table calls no extractor.
     */
    public static TimestampExtractor timestampExtractor(WatermarkStrategy<?> strategy) {
        return new StrategyExtractor<>(Objects.requireNonNull(strategy, "The strategy is null"));
    }

    /**
     * Returns an extractor like {@link #timestampExtractor} for a table in a versioned store, where a tombstone would
     * replace a version of the same time. A tombstone keeps Kafka's timestamp if that lies after all events of its
     * partition so far and within {@code maxFuture}, and otherwise comes just after them. Thread-safe.
     */
    public static TimestampExtractor versionedTableExtractor(WatermarkStrategy<?> strategy) {
        return new VersionExtractor(new StrategyExtractor<>(Objects.requireNonNull(strategy, "The strategy is null")));
    }

    /**
     * Returns the strategy's bound, for {@code TimeWindows.ofSizeAndGrace} and its kin. For one partition, tumbling and
     * hopping windows then take the same events as in a pipeline.
     *
     * @throws IllegalArgumentException if the strategy has no bound: its generator is hand-written, or follows only
     *     markers, the clock or the source
     */
    public static Duration gracePeriod(WatermarkStrategy<?> strategy) {
        Declaration declared = Declaration.of(Objects.requireNonNull(strategy, "The strategy is null"));
        if (declared.outOfOrderness().isEmpty()) {
            throw new IllegalArgumentException(
                    declared.timeMember().map(member -> member + ": ").orElse("")
                            + "The strategy has no outOfOrderness, and nothing else can serve as a grace period;"
                            + " declare one, or give the window a Duration of your own");
        }
        return Duration.ofMillis(declared.outOfOrderness().getAsLong());
    }
}
