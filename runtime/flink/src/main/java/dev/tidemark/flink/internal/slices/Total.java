package dev.tidemark.flink.internal.slices;

import dev.tidemark.internal.state.Accumulators;
import dev.tidemark.internal.state.Fold;
import org.jspecify.annotations.Nullable;

/** The merge of some accumulators, in cell 0 of a column. It changes none of them. */
public final class Total<T> {
    private final Accumulators<T> cells;
    private boolean empty = true;

    public Total(Fold<T> fold) {
        cells = fold.newColumn();
    }

    public Accumulators<T> cells() {
        return cells;
    }

    public void clear() {
        cells.release(0, 2);
        empty = true;
    }

    /** Adds the entries from an index on that start at or before a time. */
    void addAll(Timeline<T> entries, int from, long time) {
        int index = from;
        if (empty && index < entries.tail() && entries.start(index) <= time) {
            add(entries.cells(), index++);
        }
        for (; index < entries.tail() && entries.start(index) <= time; index++) {
            cells.merge(0, entries.cells(), index);
        }
    }

    private void add(Accumulators<T> column, int cell) {
        if (empty) {
            cells.copy(0, column, cell);
            empty = false;
        } else {
            cells.merge(0, column, cell);
        }
    }

    void add(@Nullable Object accumulator) {
        cells.set(1, accumulator);
        add(cells, 1);
    }
}
