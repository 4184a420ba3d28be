package dev.tidemark.report;

import dev.tidemark.internal.operator.WindowLayout;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.Millis;
import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.time.TimestampAssigner;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.util.Objects;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes events in order of arrival and makes a {@link LagReport}. It is for one thread. However long the stream, it
 * holds about 2 MB, the last 1,025 events, and a watermark generator or two for each partition.
 *
 * <pre>{@code
 * LagRecorder<Click> recorder = LagRecorder.builder(ClickWatermarks.strategy())
 *         .window(Windows.tumbling(Duration.ofMinutes(1)))
 *         .start();
 * clicks.forEach(recorder::push);
 * System.out.println(recorder.finish());
 * }</pre>
 *
 * @param <T> the event
 */
public final class LagRecorder<T> {
    private final TimestampAssigner<T> assigner;
    private final Tally tally;
    private final WindowLayout layout;
    private final LookAhead<T> lookAhead;
    private final ObjLongConsumer<? super T> onOutlier;

    /** Runs the strategy as it is. Its filter rejects everything, so it has a watermark and no windows to hold. */
    private final Pipeline<T> asDeclared;

    private boolean finished;

    private LagRecorder(Builder<T> options) {
        ReportedJob job = new ReportedJob(
                Declaration.of(options.strategy), options.partitions, options.windows, options.lateness);
        assigner = options.strategy.createTimestampAssigner();
        layout = WindowLayout.of(job.windowsOrInstants().shape());
        tally = new Tally(job);
        onOutlier = options.onOutlier;
        lookAhead = new LookAhead<>(options.partitions, this::settle, tally::addJump);
        asDeclared = Pipeline.builder(Job.over(options.strategy)
                        .filter(event -> false)
                        .window(job.windowsOrInstants())
                        .aggregate(Aggregates.count()))
                .partitions(options.partitions)
                .onInvalid((event, problem) -> tally.invalid++)
                .start(result -> {});
    }

    /** Starts to set up a recorder that reads time with {@code strategy}. Every option may be left out. */
    public static <T> Builder<T> builder(WatermarkStrategy<T> strategy) {
        return new Builder<>(Objects.requireNonNull(strategy, "The strategy is null"));
    }

    /** Takes an event of partition 0, as {@link #push(int, Object, long)} does. */
    public void push(T event) {
        push(0, event, TimestampAssigner.NO_TIMESTAMP);
    }

    /** Takes an event that has no timestamp from its source, as {@link #push(int, Object, long)} does. */
    public void push(int partition, T event) {
        push(partition, event, TimestampAssigner.NO_TIMESTAMP);
    }

    /**
     * Takes the next event. One that is refused with an exception is not counted, and the recorder stays usable.
     *
     * @param recordTimestamp the source's own timestamp in epoch milliseconds, for strategies that use it
     * @throws InvalidTimestampException if the time is invalid and the strategy does not skip such events
     * @throws IllegalArgumentException if there is no such partition
     * @throws IllegalStateException after {@link #finish}
     */
    public void push(int partition, T event, long recordTimestamp) {
        if (finished) {
            throw new IllegalStateException("The recorder has finished; start another for more events");
        }
        long watermark = asDeclared.watermark();
        long invalidBefore = tally.invalid;
        asDeclared.push(partition, event, recordTimestamp);
        if (tally.invalid == invalidBefore) {
            long timestamp = assigner.extractTimestamp(event, recordTimestamp);
            if (deadline(timestamp) <= watermark) {
                tally.droppedByStrategy++;
            }
            lookAhead.add(partition, event, timestamp);
        }
    }

    /** Ends the stream and returns the report. It may be called again, and then gives the same findings. */
    public LagReport finish() {
        finished = true;
        lookAhead.drain();
        asDeclared.close();
        return new LagReport(tally, tally.asPartitioned);
    }

    /**
     * Returns the watermark from which an event is dropped. It depends on the timestamp alone, which is why one pass can
     * tell the loss at every bound. In a gap between sliding windows, the event's own time decides.
     */
    private long deadline(long timestamp) {
        return Millis.plus(Math.max(timestamp, layout.latestLast(timestamp)), tally.job.lateness());
    }

    private void settle(int partition, T event, long timestamp, boolean outlier) {
        long index = tally.events;
        tally.add(partition, timestamp, deadline(timestamp), outlier);
        if (outlier) {
            onOutlier.accept(event, index);
        }
    }

    /**
     * The options of a recorder. It is for one thread, and may start several independent recorders.
     *
     * @param <T> the event
     */
    public static final class Builder<T> {
        private final WatermarkStrategy<T> strategy;
        private int partitions = 1;
        private @Nullable Windows windows;
        private long lateness;
        private ObjLongConsumer<? super T> onOutlier = (event, index) -> {};

        private Builder(WatermarkStrategy<T> strategy) {
            this.strategy = strategy;
        }

        /** Gives the partitions 0 to {@code count - 1} a watermark each, as a pipeline does. The default is one. */
        public Builder<T> partitions(int count) {
            if (count < 1) {
                throw new IllegalArgumentException("The number of partitions must be at least 1, but is " + count);
            }
            partitions = count;
            return this;
        }

        /**
         * Counts an event as dropped only when these windows would drop it. Without them, every event behind the
         * watermark counts, which is the most that any windows drop. For sessions the counts are upper limits: an event
         * that would be saved by joining an open session of its key counts as dropped.
         *
         * <p>Early results and gaps change no loss. For a chain, give the first windows in it. If it sorts with {@code
         * inOrder} before them, give none, since that drops exactly the events behind the watermark.
         */
        public Builder<T> window(Windows windows) {
            this.windows = Objects.requireNonNull(windows, "The windows are null");
            return this;
        }

        /** Keeps each window this long after it fires, as a job does. The default is zero. */
        public Builder<T> allowedLateness(Duration lateness) {
            this.lateness = Millis.nonNegative("The allowed lateness", lateness);
            return this;
        }

        /**
         * Receives each of the {@link LagReport#outliers}, with its index from 0 among the events that have a valid
         * time. The call comes 1,024 events later, or in {@code finish}, and must not call the recorder.
         */
        public Builder<T> onOutlier(ObjLongConsumer<? super T> handler) {
            onOutlier = Objects.requireNonNull(handler, "The onOutlier handler is null");
            return this;
        }

        /** Starts a recorder. */
        public LagRecorder<T> start() {
            return new LagRecorder<>(this);
        }
    }
}
