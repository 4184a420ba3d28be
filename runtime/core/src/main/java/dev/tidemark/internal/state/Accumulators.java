package dev.tidemark.internal.state;

import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.WindowResult;

/** A growing column of accumulators, each in a numbered cell. There are two kinds only, so calls are inlined. */
public abstract sealed class Accumulators<T> permits NumericAccumulators, ObjectAccumulators {
    static final int FIRST_CAPACITY = 2;

    public static <T> Accumulators<T> of(Aggregate<? super T, ?, ?> aggregate) {
        return aggregate instanceof NumericAggregate<?, ?> numeric
                ? new NumericAccumulators<>(numeric.kind())
                : new ObjectAccumulators<>(aggregate);
    }

    /** Starts a cell with its first event. Cells are first used in ascending order. */
    public abstract void start(int cell, T event, long operand);

    public abstract void add(int cell, T event, long operand);

    public abstract void merge(int into, int from);

    public abstract WindowResult<?, ?> result(int cell, Object key, long start, long end, long watermark);

    /** Lets go of what the cells from {@code from} to below {@code to} refer to. */
    public abstract void release(int from, int to);
}
