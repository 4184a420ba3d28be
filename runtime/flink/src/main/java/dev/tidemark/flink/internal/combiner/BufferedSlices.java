package dev.tidemark.flink.internal.combiner;

import dev.tidemark.flink.internal.slices.Slicing;
import dev.tidemark.flink.internal.slices.Timeline;
import dev.tidemark.internal.state.Fold;
import dev.tidemark.internal.state.Pane;
import dev.tidemark.internal.state.Panes;
import dev.tidemark.internal.state.RecentPanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Slices while they fill: a pane for each, with the cells of all keys side by side. An event then touches fewer cache
 * lines than in its key's timeline, whose misses led the profile of the tumbling benchmark.
 */
final class BufferedSlices<T> {
    private final Slicing.Slices slicing;
    private final RecentPanes<T> recent;
    private final Panes<T> panes;

    /** For each pane, whose {@code last} is its index here, two numbers a cell: its events, and the id of its key. */
    private final List<long[]> tallies = new ArrayList<>();

    BufferedSlices(Slicing.Slices slicing, Fold<T> fold) {
        this.slicing = slicing;
        recent = slicing.grid().newCache();
        panes = new Panes<>(fold, recent);
    }

    int size() {
        return tallies.size();
    }

    /** Returns the pane of a time if it is at hand. */
    @Nullable
    Pane<T> recent(long time) {
        return recent.taking(time);
    }

    Pane<T> paneOf(long time) {
        long start = slicing.start(time);
        Pane<T> pane = panes.find(start);
        if (pane == null) {
            pane = panes.open(start, tallies.size(), start);
            pane.takesUntil = slicing.end(time) - 1;
            tallies.add(new long[2 * pane.capacity()]);
        }
        recent.remember(time, pane);
        return pane;
    }

    void add(Pane<T> pane, int cell, T event, long operand) {
        pane.accumulators.add(cell, event, operand);
        tallies.get((int) pane.last)[2 * cell]++;
    }

    void start(Pane<T> pane, Object key, int hash, int id, T event, long operand) {
        int cell = pane.add(key, hash);
        pane.accumulators.start(cell, event, operand);
        long[] tally = tallies.get((int) pane.last);
        if (2 * cell == tally.length) {
            tally = Arrays.copyOf(tally, 2 * tally.length);
            tallies.set((int) pane.last, tally);
        }
        tally[2 * cell] = 1;
        tally[2 * cell + 1] = id;
    }

    /** Moves every cell to the timeline that has the id of its key. */
    void moveTo(List<Timeline<T>> lines) {
        for (Pane<T> pane = panes.takeDue(Long.MAX_VALUE); pane != null; pane = panes.takeDue(Long.MAX_VALUE)) {
            long[] tally = tallies.get((int) pane.last);
            long end = slicing.end(pane.start);
            for (int cell = 0; cell < pane.size(); cell++) {
                lines.get((int) tally[2 * cell + 1]).append(pane.start, end, tally[2 * cell], pane.accumulators, cell);
            }
            panes.close(pane);
        }
        tallies.clear();
    }
}
