package dev.tidemark.kafka.consumer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.pipeline.Job;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Instant;
import org.apache.kafka.common.serialization.Deserializer;

/** The tests' event, written as {@code key,time}, and its policies. Times are counted from {@link #START}. */
@WatermarkPolicy
record Reading(String key, @EventTime long at) {
    static final long START = Instant.parse("2025-06-01T12:00:00Z").toEpochMilli();

    static final Deserializer<Reading> DESERIALIZER = (topic, bytes) -> {
        String text = new String(bytes, UTF_8);
        int comma = text.indexOf(',');
        return text.isEmpty()
                ? null
                : new Reading(text.substring(0, comma), START + Long.parseLong(text.substring(comma + 1)));
    };

    static Job<Reading, WindowResult<String, Long>> perSecond(WatermarkStrategy<Reading> strategy) {
        return Job.over(strategy)
                .keyBy(Reading::key)
                .window(Windows.tumbling(ofSeconds(1)))
                .aggregate(Aggregates.count());
    }

    /** Writes a result as {@code key@start=value}. */
    static String brief(WindowResult<?, ?> result) {
        return result.key() + "@" + (result.start() - START) + "=" + result.value();
    }

    @WatermarkPolicy(idleAfter = "500ms")
    interface Idle {
        @EventTime
        static long at(Reading reading) {
            return reading.at;
        }
    }

    @WatermarkPolicy(idleAfter = "500ms", advanceAfter = "500ms")
    interface Advancing {
        @EventTime
        static long at(Reading reading) {
            return reading.at;
        }
    }

    @WatermarkPolicy(timeLag = "100ms")
    interface Lagging {
        @EventTime
        static long at(Reading reading) {
            return reading.at;
        }
    }

    @WatermarkPolicy(
            outOfOrderness = "0s",
            timeLag = "100ms",
            maxFuture = "1m",
            idleAfter = "500ms",
            advanceAfter = "500ms")
    interface Everything {
        @EventTime
        static long at(Reading reading) {
            return reading.at;
        }
    }

    @WatermarkPolicy(punctuatedBy = "key == 'mark'", idleAfter = "500ms")
    interface Marked {
        @EventTime
        static long at(Reading reading) {
            return reading.at;
        }
    }

    @WatermarkPolicy(maxFuture = "1m", idleAfter = "500ms")
    interface Guarded {
        @EventTime
        static long at(Reading reading) {
            return reading.at;
        }
    }
}
