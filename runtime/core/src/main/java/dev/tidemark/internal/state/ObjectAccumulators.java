package dev.tidemark.internal.state;

import dev.tidemark.window.Aggregate;
import dev.tidemark.window.WindowResult;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The accumulators of any aggregate, one object a cell. */
final class ObjectAccumulators<T> extends Accumulators<T> {
    private final Aggregate<? super T, @Nullable Object, Object> aggregate;
    private @Nullable Object[] cells = new Object[FIRST_CAPACITY];

    @SuppressWarnings("unchecked") // The aggregate only ever gets back the accumulators that it made.
    ObjectAccumulators(Aggregate<? super T, ?, ?> aggregate) {
        this.aggregate = (Aggregate<? super T, @Nullable Object, Object>) aggregate;
    }

    @Override
    public void start(int cell, T event, long operand) {
        if (cell == cells.length) {
            cells = Arrays.copyOf(cells, 2 * cell);
        }
        cells[cell] = aggregate.add(aggregate.create(), event);
    }

    @Override
    public void add(int cell, T event, long operand) {
        cells[cell] = aggregate.add(cells[cell], event);
    }

    @Override
    public void merge(int into, int from) {
        cells[into] = aggregate.merge(cells[into], cells[from]);
    }

    @Override
    public WindowResult<?, ?> result(int cell, Object key, long start, long end, long watermark) {
        return WindowResult.of(NoKey.visible(key), start, end, aggregate.result(cells[cell]), watermark);
    }

    @Override
    public void release(int from, int to) {
        Arrays.fill(cells, from, to, null);
    }
}
