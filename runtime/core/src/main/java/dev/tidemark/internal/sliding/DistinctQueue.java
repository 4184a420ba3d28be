package dev.tidemark.internal.sliding;

import dev.tidemark.internal.state.Accumulators;
import dev.tidemark.internal.state.Fold;
import dev.tidemark.internal.state.SliceQueue;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import java.util.Objects;
import java.util.function.LongPredicate;

/**
 * The slices of one key, for a summary with a {@code @Distinct}. The distinct values are taken out of each slice that
 * comes in, so the queue's partial totals hold only the other figures.
 */
public final class DistinctQueue<T> extends SliceQueue<T> {
    private final Fold<T> fold;
    private final DistinctCells distinct;
    private final long retention;
    private SlidingValues values;

    /** {@code retention} is how far the window may slide on while a {@link #total} is still in use. */
    public DistinctQueue(Fold<T> fold, DistinctCells distinct, long retention) {
        super(fold);
        this.fold = fold;
        this.distinct = distinct;
        this.retention = retention;
        this.values = new SlidingValues(distinct, retention);
    }

    @Override
    public void total(Accumulators<T> target, int cell) {
        super.total(target, cell);
        target.set(cell, values.complete(Objects.requireNonNull(target.get(cell))));
    }

    @Override
    public void append(long start, Accumulators<T> source, int from) {
        source.set(from, takeValues(Objects.requireNonNull(source.get(from)), start));
        super.append(start, source, from);
    }

    /** The source loses its distinct values. */
    @Override
    public boolean insert(long start, Accumulators<T> source, int from) {
        source.set(from, takeValues(Objects.requireNonNull(source.get(from)), start));
        return super.insert(start, source, from);
    }

    private Object takeValues(Object accumulator, long slice) {
        values.add(accumulator, slice);
        return distinct.withoutValues(accumulator);
    }

    @Override
    public int evictBefore(long time) {
        int evicted = super.evictBefore(time);
        if (isEmpty()) {
            // The queue may next serve another key, while windows that have fired still read the old values.
            values = new SlidingValues(distinct, retention);
        } else {
            values.evictBefore(time);
        }
        return evicted;
    }

    /** The copy can be used only until the other queue changes. */
    @Override
    public void copy(SliceQueue<T> other) {
        super.copy(other);
        values = ((DistinctQueue<T>) other).values.preview();
    }

    @Override
    public void clear() {
        super.clear();
        values = new SlidingValues(distinct, retention);
    }

    /** Writes each value once, in its latest slice. */
    @Override
    public void save(StateWriter out) {
        SliceQueue<T> stored = new SliceQueue<>(fold);
        stored.copy(this);
        stored.edit(values.intoLatestSlices());
        stored.save(out);
    }

    /** Release 0.2.0 also wrote a value in the totals from earlier slices, which leaves its latest slice the same. */
    @Override
    public int restore(StateReader in, LongPredicate isStart) {
        int size = super.restore(in, isStart);
        edit(this::takeValues);
        return size;
    }
}
