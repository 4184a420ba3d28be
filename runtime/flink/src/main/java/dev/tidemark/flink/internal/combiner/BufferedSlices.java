package dev.tidemark.flink.internal.combiner;

import dev.tidemark.flink.internal.slices.Timeline;
import dev.tidemark.internal.operator.Grid;
import dev.tidemark.internal.state.Fold;
import dev.tidemark.internal.state.Pane;
import dev.tidemark.internal.state.Panes;
import dev.tidemark.internal.state.RecentPanes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Slices while they fill: a pane for each, with the cells of all keys side by side. An event then touches fewer cache
 * lines than in its key's timeline, whose misses led the profile of the tumbling benchmark. The two numbers of a cell
 * are its count of events and the id of its key.
 */
final class BufferedSlices<T> {
    private final Grid layout;
    private final RecentPanes<T> recent;
    private final Panes<T> panes;

    BufferedSlices(Grid layout, Fold<T> fold) {
        this.layout = layout;
        recent = layout.newCache();
        panes = new Panes<>(fold, recent);
    }

    int size() {
        return panes.size();
    }

    /** Returns the pane of a time if it is at hand. */
    @Nullable
    Pane<T> recent(long time) {
        return recent.taking(time);
    }

    Pane<T> paneOf(long time) {
        long start = layout.sliceStart(time);
        Pane<T> pane = panes.find(start);
        if (pane == null) {
            pane = panes.open(start, layout.sliceEnd(start) - 1, start);
            pane.takesUntil = pane.last;
        }
        recent.remember(time, pane);
        return pane;
    }

    void add(Pane<T> pane, int cell, T event, long operand) {
        pane.accumulators.add(cell, event, operand);
        pane.incrementFirstNumber(cell);
    }

    void start(Pane<T> pane, Object key, int hash, int id, T event, long operand) {
        int cell = pane.add(key, hash);
        pane.accumulators.start(cell, event, operand);
        pane.setNumbers(cell, 1, id);
    }

    /** Moves every cell to the timeline that has the id of its key. */
    void moveTo(List<Timeline<T>> lines) {
        for (Pane<T> pane = panes.takeDue(Long.MAX_VALUE); pane != null; pane = panes.takeDue(Long.MAX_VALUE)) {
            for (int cell = 0; cell < pane.size(); cell++) {
                lines.get((int) pane.secondNumber(cell))
                        .append(pane.start, pane.last + 1, pane.firstNumber(cell), pane.accumulators, cell);
            }
            panes.close(pane);
        }
    }
}
