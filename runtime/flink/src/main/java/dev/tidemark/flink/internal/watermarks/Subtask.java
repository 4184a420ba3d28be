package dev.tidemark.flink.internal.watermarks;

import static dev.tidemark.flink.internal.platform.FlinkLog.LOG;

import dev.tidemark.internal.progress.ForwardClock;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.UnitCheck;
import dev.tidemark.time.StreamClock;
import dev.tidemark.watermark.WatermarkStrategy;
import java.time.Instant;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.util.clock.RelativeClock;
import org.jspecify.annotations.Nullable;

/** What the assigner and the generators of one subtask share. Flink calls them all on one thread. */
public final class Subtask {
    public static final String METRIC_GROUP = "tidemark";

    final MetricGroup metrics;
    final SplitReports splits = new SplitReports();
    final MissingTicks ticks;
    final UnitCheck unit;
    final boolean sourceWatermarks;
    private final Counter invalid;
    private final Counter future;
    private final FlinkStrategy.WallClock wallClock;
    private final ForwardClock forward;

    /** Null until the main generator is made, and so in batch mode. */
    private @Nullable ChainedOperatorTime work;

    Subtask(MetricGroup metrics, FlinkStrategy.WallClock wallClock, Declaration declared) {
        this.metrics = metrics;
        this.wallClock = wallClock;
        forward = new ForwardClock(declared);
        ticks = new MissingTicks(wallClock);
        sourceWatermarks = declared.sourceWatermarks();
        if (sourceWatermarks) {
            ticks.notMissed();
        }
        unit = new UnitCheck(
                declared, warning -> LOG.warn("{}: {}", declared.timeMember().orElse("Tidemark"), warning));
        MetricGroup ours = metrics.addGroup(METRIC_GROUP);
        invalid = ours.counter("numInvalidTimestamps");
        future = ours.counter("numFutureTimestamps");
    }

    /** A source makes its main generator before those of its splits. */
    <T> WatermarkGenerator<T> newGenerator(WatermarkStrategy<T> strategy, RelativeClock activity) {
        boolean main = work == null;
        if (work == null) {
            work = new ChainedOperatorTime(activity);
        }
        ReadingClock clock = new ReadingClock(this::epochMillis, activity, work);
        var generator = strategy.createWatermarkGenerator(new WatermarkStrategy.Context() {
            @Override
            public StreamClock clock() {
                return clock;
            }

            @Override
            public void onFutureEvent(long eventTimestamp) {
                countFuture(eventTimestamp);
            }
        });
        GeneratorAdapter<T> adapter = new GeneratorAdapter<>(generator, clock, this);
        if (main) {
            return new MainGenerator<>(adapter, this);
        }
        SplitGenerator<T> split = new SplitGenerator<>(adapter, this);
        splits.add(split);
        return split;
    }

    StreamClock assignersClock() {
        return new StreamClock() {
            @Override
            public long epochMillis() {
                return Subtask.this.epochMillis();
            }

            @Override
            public long elapsedNanos() {
                return System.nanoTime();
            }
        };
    }

    private long epochMillis() {
        return forward.at(wallClock.epochMillis());
    }

    void beforeEvent() {
        if (work != null) {
            work.beforeEvent();
        }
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

    private void countFuture(long timestamp) {
        future.inc();
        if (future.getCount() == 1) {
            LOG.warn(
                    "An event at {} is further ahead of the clock than maxFuture, and moved no watermark."
                            + " Further ones are only counted, in tidemark.numFutureTimestamps.",
                    Instant.ofEpochMilli(timestamp));
        }
    }
}
