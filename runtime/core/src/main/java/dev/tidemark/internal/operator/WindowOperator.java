package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.Accumulators;
import dev.tidemark.internal.state.Fold;
import dev.tidemark.internal.state.Lateness;
import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.window.Firing;

/** What all kinds of window share: the rules of lateness. A window's {@code last} is its end less 1 ms. */
abstract class WindowOperator<T> extends Operator<T> {
    final JobPlan.Windowed<T> stage;
    final Fold<T> fold;
    final WindowShape shape;
    final long lateness;
    Lateness expiries;

    WindowOperator(JobPlan.Windowed<T> stage, Output output, OpenCount open) {
        super(output, open);
        this.stage = stage;
        this.fold = new Fold<>(stage.aggregate());
        this.shape = stage.shape();
        this.lateness = stage.lateness();
        this.expiries = new Lateness(lateness);
    }

    @Override
    public final void setLateness(Lateness restored) {
        expiries = restored;
    }

    @Override
    public final long read(T event, long timestamp) {
        return fold.read(event, timestamp);
    }

    final void emit(Accumulators<T> cells, int cell, Object key, long start, long end, Firing firing) {
        output.result(cells.result(cell, key, start, end, watermark, firing), end - 1);
    }

    /** Returns a length that no window is shorter than. */
    abstract long shortest();

    /** Returns whether an event that this key has had is in a window that has not fired. */
    abstract boolean hasUnfired(Object key, long time);

    /**
     * Gives an early result for each of a key's windows that meets the times {@code from} to {@code to} and whose last
     * millisecond is beyond {@code after}. It returns the last millisecond of the last, or else {@code after}.
     */
    abstract long fireEarly(Object key, long from, long to, long after);

    /** Returns whether stored times of recent events can be true, which keeps {@link #fireEarly} from running wild. */
    boolean couldHaveEvents(long from, long to) {
        return shape.represents(from) && shape.represents(to);
    }

    final long dropTime(long last) {
        return expiries.expiry(last);
    }

    final boolean isDropped(long last) {
        return dropTime(last) <= watermark;
    }

    /** Returns when a window needs attention next: to fire, or if it has fired, to be dropped. */
    final long deadlineOf(long last) {
        return last > watermark ? last : dropTime(last);
    }
}
