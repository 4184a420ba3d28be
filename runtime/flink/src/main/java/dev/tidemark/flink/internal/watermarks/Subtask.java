package dev.tidemark.flink.internal.watermarks;

import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.UnitCheck;
import dev.tidemark.time.StreamClock;
import java.time.Instant;
import java.util.function.LongSupplier;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the assigner and the generators of one subtask share. Flink calls them all on one thread. */
public final class Subtask {
    public static final String METRIC_GROUP = "tidemark";

    private static final Logger LOG = LoggerFactory.getLogger("dev.tidemark.flink.TidemarkFlink");

    final MetricGroup metrics;
    final SplitRound splits = new SplitRound();
    final UnitCheck unit;
    private final Counter invalid;
    private final Counter future;
    private final FlinkStrategy.WallClock wallClock;
    private final boolean processingTime;
    private long latestMillis = Long.MIN_VALUE;

    Subtask(MetricGroup metrics, FlinkStrategy.WallClock wallClock, Declaration declared) {
        this.metrics = metrics;
        this.wallClock = wallClock;
        this.processingTime = declared.processingTime();
        unit = new UnitCheck(
                declared, warning -> LOG.warn("{}: {}", declared.timeMember().orElse("Tidemark"), warning));
        MetricGroup ours = metrics.addGroup(METRIC_GROUP);
        invalid = ours.counter("numInvalidTimestamps");
        future = ours.counter("numFutureTimestamps");
    }

    /** Processing time never steps back, or events would be stamped behind the watermark. */
    StreamClock clock(LongSupplier elapsedNanos) {
        return new StreamClock() {
            @Override
            public long epochMillis() {
                long now = wallClock.epochMillis();
                latestMillis = processingTime ? Math.max(latestMillis, now) : now;
                return latestMillis;
            }

            @Override
            public long elapsedNanos() {
                return elapsedNanos.getAsLong();
            }
        };
    }

    /** Returns whether it was the first. */
    boolean countInvalid() {
        invalid.inc();
        return invalid.getCount() == 1;
    }

    void logFirstInvalid(String problem) {
        LOG.warn(
                "An event has no valid time: {}. TidemarkFlink.run and TidemarkFlink.dropInvalid take such events out."
                        + " Further ones are only counted, in tidemark.numInvalidTimestamps.",
                problem);
    }

    void countFuture(long timestamp) {
        future.inc();
        if (future.getCount() == 1) {
            LOG.warn(
                    "An event at {} is further ahead of the clock than maxFuture, and moved no watermark."
                            + " Further ones are only counted, in tidemark.numFutureTimestamps.",
                    Instant.ofEpochMilli(timestamp));
        }
    }
}
