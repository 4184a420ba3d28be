package dev.tidemark.internal.state;

import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The accumulators of any aggregate, one object a cell. */
final class ObjectAccumulators<T> extends Accumulators<T> {
    private final Aggregate<? super T, @Nullable Object, @Nullable Object> aggregate;
    private @Nullable Object[] cells = new Object[FIRST_CAPACITY];

    @SuppressWarnings("unchecked") // The aggregate only ever gets back the accumulators that it made.
    ObjectAccumulators(Aggregate<? super T, ?, ?> aggregate) {
        this.aggregate = (Aggregate<? super T, @Nullable Object, @Nullable Object>) aggregate;
    }

    @Override
    public void start(int cell, T event, long operand) {
        set(cell, aggregate.add(aggregate.create(), event));
    }

    @Override
    public void add(int cell, T event, long operand) {
        update(cell, aggregate.add(cells[cell], event));
    }

    @Override
    public void merge(int cell, Accumulators<T> source, int from) {
        update(cell, aggregate.merge(cells[cell], ((ObjectAccumulators<T>) source).cells[from]));
    }

    @Override
    public void move(int cell, Accumulators<T> source, int from) {
        set(cell, source.get(from));
    }

    @Override
    public void copy(int cell, Accumulators<T> source, int from) {
        set(cell, aggregate.merge(aggregate.create(), ((ObjectAccumulators<T>) source).cells[from]));
    }

    @Override
    public void shift(int from, int to, int count) {
        makeRoom(to + count);
        System.arraycopy(cells, from, cells, to, count);
    }

    @Override
    public WindowResult<?, ?> result(int cell, Object key, long start, long end, long watermark, Firing firing) {
        return WindowResult.<@Nullable Object, @Nullable Object>of(
                NoKey.visible(key), start, end, aggregate.result(cells[cell]), watermark, firing);
    }

    @Override
    public void release(int from, int to) {
        Arrays.fill(cells, from, to, null);
    }

    @Override
    public @Nullable Object get(int cell) {
        return cells[cell];
    }

    @Override
    public void set(int cell, @Nullable Object accumulator) {
        makeRoom(cell + 1);
        cells[cell] = accumulator;
    }

    /** Most accumulators are changed in place, and storing a reference costs a GC barrier. */
    private void update(int cell, @Nullable Object accumulator) {
        if (cells[cell] != accumulator) {
            cells[cell] = accumulator;
        }
    }

    private void makeRoom(int count) {
        if (count > cells.length) {
            cells = Arrays.copyOf(cells, grown(cells.length, count));
        }
    }
}
