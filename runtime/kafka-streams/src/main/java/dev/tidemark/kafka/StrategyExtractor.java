package dev.tidemark.kafka;

import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.Millis;
import dev.tidemark.spi.UnitCheck;
import dev.tidemark.time.TimestampAssigner;
import dev.tidemark.watermark.WatermarkStrategy;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.TimestampExtractor;

/** All stream threads share one extractor, while an assigner is for one thread. */
final class StrategyExtractor<T> implements TimestampExtractor {
    /** Kafka Streams drops a record whose time is negative. */
    private static final long DROP = -1;

    @SuppressWarnings("ThreadLocalUsage") // There is one extractor for each source of a topology.
    private final ThreadLocal<TimestampAssigner<T>> assigners;

    private final long maxFuture;
    private final UnitCheck unit;
    private final AtomicBoolean explainedInvalid = new AtomicBoolean();
    private final AtomicBoolean explainedFuture = new AtomicBoolean();

    /** The horizon as of the last look at the clock. Only a time beyond it needs another look. */
    private volatile long horizon;

    StrategyExtractor(WatermarkStrategy<T> strategy) {
        assigners = ThreadLocal.withInitial(strategy::createTimestampAssigner);
        Declaration declared = Declaration.of(strategy);
        maxFuture = declared.maxFuture().orElse(Long.MAX_VALUE);
        unit = new UnitCheck(declared, warning -> warn(declared.timeMember().orElse("Tidemark") + ": " + warning));
    }

    @Override
    public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
        @SuppressWarnings("unchecked") // The assigner fails with a ClassCastException on a value of another type.
        T event = (T) record.value();
        if (event == null) {
            // The record's own timestamp could be far ahead of event time, and would then close open windows.
            return Math.max(partitionTime, 0);
        }
        long recordTimestamp = record.timestamp() < 0 ? TimestampAssigner.NO_TIMESTAMP : record.timestamp();
        TimestampAssigner<T> assigner = assigners.get();
        long timestamp = assigner.extractTimestamp(event, recordTimestamp);
        if (timestamp == TimestampAssigner.NO_TIMESTAMP) {
            if (!explainedInvalid.getAndSet(true)) {
                explain(record, assigner.whySkipped(event, recordTimestamp));
            }
            return DROP;
        }
        unit.check(timestamp);
        if (isBeyondMaxFuture(timestamp)) {
            if (!explainedFuture.getAndSet(true)) {
                explain(record, Instant.ofEpochMilli(timestamp) + " is further ahead of the clock than maxFuture");
            }
            return DROP;
        }
        return timestamp;
    }

    boolean isBeyondMaxFuture(long timestamp) {
        if (timestamp <= horizon) {
            return false;
        }
        long now = Millis.plus(System.currentTimeMillis(), maxFuture);
        horizon = now;
        return timestamp > now;
    }

    /** Kafka Streams logs each record that it drops, but cannot say why. */
    private static void explain(ConsumerRecord<?, ?> record, String problem) {
        warn("Dropping offset " + record.offset() + " of " + record.topic() + "-" + record.partition() + ": " + problem
                + ". Further such records are dropped without a reason,"
                + " and all are counted in the metric dropped-records-total.");
    }

    private static void warn(String message) {
        System.getLogger("dev.tidemark").log(System.Logger.Level.WARNING, message);
    }
}
