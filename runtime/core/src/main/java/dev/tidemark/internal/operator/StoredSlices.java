package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.Accumulators;
import dev.tidemark.internal.state.KeyTable;
import dev.tidemark.internal.state.Pane;
import dev.tidemark.internal.state.SliceQueue;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import java.util.function.LongPredicate;

/** The slices of overlapping windows in a snapshot: those that no fired window holds, and then each key's others. */
record StoredSlices<T>(SlicedWindows<T> windows, Grid.Regular grid) {
    void save(StateWriter out) {
        out.panes(windows.slices.inOrder(), /* withTimes= */ false);
        out.bytes.count(windows.activeCount);
        for (int i = 0; i < windows.activeCount; i++) {
            out.key(windows.keys.key(windows.active[i]));
            windows.queue(windows.active[i]).save(out);
        }
    }

    void restore(StateReader in) {
        long cells = in.panes(start -> openSlice(start, in), /* withTimes= */ false);
        for (int left = in.countOfKeys(windows.keys); left > 0; left--) {
            in.bytes.require(in.watermark != Long.MAX_VALUE, "it has slices after the end of time");
            long nextStart = grid.earliestStart(in.watermark + 1);
            LongPredicate possible = start -> start >= nextStart && isSlice(start) && firstLast(start) <= in.watermark;
            Object key = in.key();
            if (in.watermark == windows.watermark) {
                windows.expectNextWindow();
                cells += windows.queueOf(key, in.hashOfNew(key, windows.keys)).restore(in, possible);
            } else {
                SliceQueue<T> queue = windows.newQueue(/* retention= */ Long.MAX_VALUE);
                queue.restore(in, possible);
                carry(key, queue, nextStart);
            }
        }
        windows.open.value += cells;
    }

    /** Turns a queue into the whole windows that it has yet to fire. */
    private void carry(Object key, SliceQueue<T> queue, long nextStart) {
        Accumulators<T> total = windows.fold.newColumn();
        for (long start = nextStart; !queue.isEmpty(); start += grid.slide()) {
            queue.total(total, 0);
            windows.storedWindow(start).addCell(key, KeyTable.hash(key), total, 0, windows.open);
            queue.evictBefore(start + grid.slide());
        }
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
