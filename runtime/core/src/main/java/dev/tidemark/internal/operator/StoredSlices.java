package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.Pane;
import dev.tidemark.internal.state.SliceQueue;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;

/** The slices of overlapping windows in a snapshot: those that no fired window holds, and then each key's others. */
record StoredSlices(SlicedWindows<?> windows, Grid.Regular grid) {
    void save(StateWriter out) {
        out.panes(windows.slices, /* withTimes= */ false);
        out.bytes.count(windows.activeCount);
        for (int i = 0; i < windows.activeCount; i++) {
            out.key(windows.keys.key(windows.active[i]));
            windows.queues[windows.active[i]].save(out);
        }
    }

    void restore(StateReader in) {
        in.bytes.require(
                windows.windows.firstLastAfter(windows.watermark).isEmpty(),
                "a window that has not fired is not in slices");
        long cells = in.panes(start -> openSlice(start, in), /* withTimes= */ false);
        for (int left = in.countOfKeys(windows.keys); left > 0; left--) {
            in.bytes.require(windows.watermark != Long.MAX_VALUE, "it has slices after the end of time");
            windows.expectNextWindow();
            Object key = in.key();
            SliceQueue<?> queue = windows.queueOf(key, in.hashOfNew(key, windows.keys));
            cells += queue.restore(
                    in, start -> start >= windows.nextStart && isSlice(start) && firstLast(start) <= windows.watermark);
        }
        windows.open.value += cells;
    }

    private Pane<?> openSlice(long start, StateReader in) {
        in.bytes.require(isSlice(start) && firstLast(start) > windows.watermark, "a slice has impossible bounds");
        return windows.openSlice(start, firstLast(start));
    }

    private boolean isSlice(long start) {
        long margin = windows.shape.margin();
        return start <= Long.MAX_VALUE - margin
                && grid.sliceEnd(start) - 1 > Long.MIN_VALUE + margin
                && grid.sliceStart(start) == start;
    }

    private long firstLast(long slice) {
        return grid.due(grid.sliceEnd(slice) - 1);
    }
}
