package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.Lateness;
import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import dev.tidemark.window.WindowResult;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** One step of a job: it takes keyed events, and fires when the watermark reaches its deadline. */
public abstract class Operator<T> {
    public enum Outcome {
        /** The step has taken the event, whether or not it has windows. */
        WINDOWED,
        BETWEEN_WINDOWS,
        LATE
    }

    final Output output;
    public long watermark = Long.MIN_VALUE;

    /** Nothing happens before the watermark reaches this. It may be too early, never too late. */
    long deadline = Long.MAX_VALUE;

    public final OpenCount open;

    Operator(Output output, OpenCount open) {
        this.output = output;
        this.open = open;
    }

    /** Asks the aggregate about an event, and returns the operand for {@link #add}. If it throws, nothing has changed. */
    public long read(T event, long timestamp) {
        return 0;
    }

    /** Takes the event that was read last. */
    public abstract Outcome add(Object key, T event, long timestamp, long operand);

    /** Applies any updates that {@link #add} has put off. Until then, {@link #open} may be too high. */
    public void catchUp() {}

    /** Returns whether {@link #add} could raise {@link #open}. It is asked only at the limit, after {@link #catchUp}. */
    public abstract boolean wouldOpen(Object key, long timestamp);

    public final void advance(long newWatermark) {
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
    public abstract OptionalLong nextDue();

    /**
     * Returns an early result for each window that has events and has not fired, in order of their ends, and changes
     * nothing. They are those of the key {@code only}, or of all keys if that is null. Call {@link #catchUp} first.
     */
    public List<WindowResult<?, ?>> peek(@Nullable Object only) {
        return List.of();
    }

    /** Writes all state but the watermark, and changes none of it. Call {@link #catchUp} first. */
    public abstract void save(StateWriter out);

    /**
     * Reads state into an operator that is empty and has been advanced to the watermark. The stored step may have had
     * another lateness, and other early results and gaps.
     */
    public final void restore(StateReader in) {
        restoreState(in);
        if (in.stored.gaps) {
            restoreGaps(in);
        }
        if (in.stored.early) {
            restoreRecentEvents(in);
        }
    }

    /** Tells a window operator which windows were dropped before a restore. */
    public void setLateness(Lateness lateness) {}

    abstract void restoreState(StateReader in);

    void restoreGaps(StateReader in) {
        new SkippedState(in).gaps();
    }

    void restoreRecentEvents(StateReader in) {
        new SkippedState(in).recentEvents();
    }

    /** Returns what a status calls the thing that fires next. */
    public String dueName() {
        return "window";
    }
}
