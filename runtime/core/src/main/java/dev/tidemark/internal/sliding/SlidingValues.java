package dev.tidemark.internal.sliding;

import dev.tidemark.internal.state.SliceQueue;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The values of each {@code @Distinct} of a summary, for one key in a window that slides forward. An engine adds the
 * slices that enter the window, merges only their other figures, and has the values put into that total.
 */
public final class SlidingValues {
    private final DistinctCells cells;
    private final LatestSlices[] tables;

    /** {@code retention} is how far the window may slide on while an accumulator from {@link #complete} is still in use. */
    public SlidingValues(DistinctCells cells, long retention) {
        this(cells, new LatestSlices[cells.count()]);
        Arrays.setAll(tables, cell -> new LatestSlices(retention));
    }

    private SlidingValues(DistinctCells cells, LatestSlices[] tables) {
        this.cells = cells;
        this.tables = tables;
    }

    /** Returns one that starts out the same, without copying the values. It can be used only until this one changes. */
    public SlidingValues preview() {
        return new SlidingValues(
                cells, Arrays.stream(tables).map(LatestSlices::preview).toArray(LatestSlices[]::new));
    }

    /** Adds the values in a slice's accumulator. Slices may come in any order, and more than once. */
    public void add(Object accumulator, long slice) {
        for (int cell = 0; cell < tables.length; cell++) {
            tables[cell].addAll(cells.values(accumulator, cell), slice);
        }
    }

    /** As {@link #add}, and returns the accumulator without those values. */
    Object take(Object accumulator, long slice) {
        add(accumulator, slice);
        return cells.withoutValues(accumulator);
    }

    /** Slides the window on, so that it starts at this time. */
    public void evictBefore(long time) {
        for (LatestSlices table : tables) {
            table.evictBefore(time);
        }
    }

    /** Returns the window's accumulator, given the total of its other figures. */
    public Object complete(Object total) {
        return cells.with(total, cell -> tables[cell].inWindow());
    }

    /** Returns an edit that gives each slice the values whose latest it is. */
    SliceQueue.Edit intoLatestSlices() {
        List<Map<Long, Set<Object>>> bySlice =
                Arrays.stream(tables).map(LatestSlices::bySlice).toList();
        return (accumulator, slice) ->
                cells.with(accumulator, cell -> bySlice.get(cell).getOrDefault(slice, Set.of()));
    }
}
