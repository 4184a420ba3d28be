package dev.tidemark.pipeline;

import dev.tidemark.spi.CalendarGrid;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.WindowShape;
import java.util.OptionalLong;

/** The stateful end of a pipeline: it takes keyed events, and fires when the watermark reaches its deadline. */
abstract class Operator<T> {
    /** The key of every event in a job without {@code keyBy}. */
    static final Object NO_KEY = new Object();

    enum Outcome {
        WINDOWED,
        BETWEEN_WINDOWS,
        LATE
    }

    final Outbox outbox;
    long watermark = Long.MIN_VALUE;

    /** Nothing happens before the watermark reaches this. It may be too early, never too late. */
    long deadline = Long.MAX_VALUE;

    /** As {@link PipelineStatus#openWindows}. */
    long open;

    Operator(Outbox outbox) {
        this.outbox = outbox;
    }

    static <T> Operator<T> of(JobPlan.Stage<T> stage, Outbox outbox, PipelineClock clock) {
        if (stage instanceof JobPlan.Processed<T> processed) {
            return ProcessOperator.of(processed.process(), outbox, clock);
        }
        JobPlan.Windowed<T> windowed = (JobPlan.Windowed<T>) stage;
        if (windowed.shape() instanceof WindowShape.Session session) {
            return windowed.aggregate() instanceof NumericAggregate<?, ?>
                    ? new SlicedSessions<>(windowed, session.gap(), outbox)
                    : new SessionWindows<>(windowed, session.gap(), outbox);
        }
        if (windowed.shape() instanceof WindowShape.Calendar calendar) {
            return new FixedWindows<>(windowed, new Grid.Calendar(new CalendarGrid(calendar)), outbox);
        }
        WindowShape.Sliding sliding = (WindowShape.Sliding) windowed.shape();
        Grid.Regular grid = new Grid.Regular(sliding);
        if (sliding.overlap() > 1 && windowed.aggregate() instanceof NumericAggregate<?, ?> numeric) {
            return new SlicedWindows<>(windowed, grid, numeric.kind(), outbox);
        }
        return new FixedWindows<>(windowed, grid, outbox);
    }

    /** Takes an event. The {@code operand} is what a numeric aggregate has read from it. */
    abstract Outcome add(Object key, T event, long timestamp, long operand);

    /** Applies any updates that {@link #add} has put off. Until then, {@link #open} may be too high. */
    void catchUp() {}

    /** Returns whether an event would take {@link #open} past a limit. */
    final boolean wouldExceed(long limit, Object key, long timestamp) {
        if (open < limit) {
            return false;
        }
        catchUp();
        return open >= limit && wouldOpen(key, timestamp);
    }

    /** Returns whether {@link #add} could raise {@link #open}. It is asked only at the limit. */
    abstract boolean wouldOpen(Object key, long timestamp);

    final void advance(long newWatermark) {
        long previous = watermark;
        watermark = newWatermark;
        if (newWatermark >= deadline) {
            catchUp();
            onDeadline(previous);
        }
    }

    /** Fires and drops all that the watermark has reached since {@code previous}, and sets the next deadline. */
    abstract void onDeadline(long previous);

    /** Returns the watermark at which something fires next. */
    abstract OptionalLong nextDue();

    String dueName() {
        return "window";
    }
}
