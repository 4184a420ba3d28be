package dev.tidemark.internal.sliding;

import dev.tidemark.internal.state.Accumulators;
import dev.tidemark.internal.state.Fold;
import dev.tidemark.internal.state.SliceQueue;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The slices of one key, for a summary with a {@code @Distinct}. Once a window of the key has more than a few distinct
 * values, they are taken out of the slices into {@link SlidingValues}, and the partial totals hold only the other figures.
 */
public final class DistinctQueue<T> extends SliceQueue<T> {
    /** With about one value in a window, taking it out cost 1.5 times the time and twice the memory of leaving it. */
    private static final int FEWEST_TAKEN_OUT = 8;

    private final Fold<T> fold;
    private final DistinctCells distinct;
    private final long retention;

    /** Null while the values are in the slices. */
    private @Nullable SlidingValues values;

    /** {@code retention} is how far the window may slide on while a {@link #total} is still in use. */
    public DistinctQueue(Fold<T> fold, DistinctCells distinct, long retention) {
        super(fold);
        this.fold = fold;
        this.distinct = distinct;
        this.retention = retention;
    }

    @Override
    public void total(Accumulators<T> target, int cell) {
        super.total(target, cell);
        Object total = Objects.requireNonNull(target.get(cell));
        if (values != null) {
            target.set(cell, values.complete(total));
        } else if (distinct.size(total) >= FEWEST_TAKEN_OUT) {
            takeAllValues();
        }
    }

    /** A partial total also has the values of later slices, which leaves the latest slice of each value the same. */
    private void takeAllValues() {
        values = new SlidingValues(distinct, retention);
        edit(values::take);
    }

    @Override
    public void append(long start, Accumulators<T> source, int from) {
        takeValues(start, source, from);
        super.append(start, source, from);
    }

    /** The source may lose its distinct values. */
    @Override
    public boolean insert(long start, Accumulators<T> source, int from) {
        takeValues(start, source, from);
        return super.insert(start, source, from);
    }

    private void takeValues(long slice, Accumulators<T> source, int from) {
        if (values != null) {
            source.set(from, values.take(Objects.requireNonNull(source.get(from)), slice));
        }
    }

    @Override
    public int evictBefore(long time) {
        int evicted = super.evictBefore(time);
        if (isEmpty()) {
            // The queue may next serve another key, while windows that have fired still read the old values.
            values = null;
        } else if (values != null) {
            values.evictBefore(time);
        }
        return evicted;
    }

    /** The copy can be used only until the other queue changes. */
    @Override
    public void copy(SliceQueue<T> other) {
        super.copy(other);
        SlidingValues theirs = ((DistinctQueue<T>) other).values;
        values = theirs == null ? null : theirs.preview();
    }

    @Override
    public void clear() {
        super.clear();
        values = null;
    }

    /** Values that were taken out are written once, in their latest slice. */
    @Override
    public void save(StateWriter out) {
        SliceQueue<T> stored = new SliceQueue<>(fold);
        stored.copy(this);
        if (values != null) {
            stored.edit(values.intoLatestSlices());
        }
        stored.save(out);
    }

    /** The stored partial totals may lack values, so those cannot stay in the slices. */
    @Override
    public int restore(StateReader in, LongPredicate isStart) {
        int size = super.restore(in, isStart);
        takeAllValues();
        return size;
    }
}
