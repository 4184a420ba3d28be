package dev.tidemark.internal.state;

import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import org.jspecify.annotations.Nullable;

/**
 * A growing column of accumulators, each in a numbered cell. A {@link Fold} makes them. Where a method takes a second
 * column, it is of the same fold, and may be this one.
 */
public abstract sealed class Accumulators<T> permits NumericAccumulators, RowAccumulators, ObjectAccumulators {
    static final int FIRST_CAPACITY = 2;

    /** Starts a cell with the event that {@link Fold#read} saw last, and the operand that it returned. */
    public abstract void start(int cell, T event, long operand);

    /** Adds such an event to a cell in use. */
    public abstract void add(int cell, T event, long operand);

    /** Folds another cell into this one. The other stays whole if the aggregate merges in any order. */
    public abstract void merge(int cell, Accumulators<T> source, int from);

    /** Starts a cell with the accumulator of another, which must not be used again. */
    public abstract void move(int cell, Accumulators<T> source, int from);

    /** Starts a cell with a copy of another. The aggregate must merge in any order. */
    public void copy(int cell, Accumulators<T> source, int from) {
        move(cell, source, from);
    }

    /** Moves a run of cells, as {@link System#arraycopy} does. */
    public abstract void shift(int from, int to, int count);

    public abstract WindowResult<?, ?> result(
            int cell, Object key, long start, long end, long watermark, Firing firing);

    /** May read a cell, even one that was never started, into the cache ahead of its use. The result has no meaning. */
    public long fetch(int cell) {
        return 0;
    }

    /** Lets go of what the cells from {@code from} to below {@code to} refer to. */
    public abstract void release(int from, int to);

    /** Returns a cell as the aggregate's own accumulator. It may share parts with the cell. */
    public abstract @Nullable Object get(int cell);

    /** Starts a cell with one of the aggregate's own accumulators, which has taken an event and is not used again. */
    public abstract void set(int cell, @Nullable Object accumulator);

    static int grown(int length, int needed) {
        return Math.max(2 * length, needed);
    }
}
