package dev.tidemark.flink.internal.windows;

import static dev.tidemark.flink.internal.slices.Timeline.FRESH;
import static dev.tidemark.flink.internal.slices.Timeline.PENDING;

import dev.tidemark.flink.internal.slices.KeyWindows;
import dev.tidemark.flink.internal.slices.Timeline;
import dev.tidemark.flink.internal.slices.WindowStep;
import dev.tidemark.flink.internal.types.Accumulator;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.internal.operator.Grid;
import dev.tidemark.internal.state.Accumulators;
import dev.tidemark.internal.state.Fold;
import dev.tidemark.window.Firing;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Overlapping windows. A key keeps slices until their last window is dropped, and a window's result is the merge of its
 * slices, after what was inherited of it. Windows are named here by their last millisecond.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
final class SlidingWindows<T> extends TimelineWindows<T> {
    private static final long serialVersionUID = 1L;
    private static final long NEVER = Long.MAX_VALUE;

    private transient Grid grid;
    private transient long size;
    private transient long slide;
    private transient Accumulators<T> total;

    SlidingWindows(
            WindowStep<T> step,
            TypeSerializer<Accumulator> accumulators,
            TypeSerializer<KeyWindows<T>> serializer,
            @Nullable OutputTag<T> late) {
        super(step, accumulators, serializer, late);
    }

    @Override
    public void open() throws Exception {
        grid = Grid.of(step.shape());
        size = grid.last(0) + 1;
        slide = grid.next(0);
        total = new Fold<T>(step.aggregate()).newColumn();
        super.open();
    }

    private long firstWindowOf(long time) {
        return grid.last(grid.earliestStart(time));
    }

    private long lastWindowOf(long time) {
        return grid.last(grid.latestStart(time));
    }

    @Override
    boolean accepts(KeyWindows<T> windows, long start, long end) {
        return step.expiry(lastWindowOf(start)) > windows.firedThrough;
    }

    /** All that was due has fired. Where a restore has lost the watermark, the key still knows how far it had come. */
    @Override
    void catchUp(KeyWindows<T> windows) {
        windows.firedThrough = Math.max(windows.firedThrough, clock.watermark());
    }

    @Override
    void fireLate(StableKey key, KeyWindows<T> windows, int entry) {
        long slice = windows.line.start(entry);
        long until = Math.min(lastWindowOf(slice), windows.firedThrough);
        for (long last = firstWindowOf(slice); last <= until; last += slide) {
            if (step.expiry(last) > windows.firedThrough) {
                fire(key, windows, last, Firing.LATE);
            }
        }
    }

    @Override
    void fireThrough(StableKey key, KeyWindows<T> windows, long time) {
        for (long last = nextWindow(windows); last <= time && last != NEVER; last = nextWindow(windows)) {
            fire(key, windows, last, Firing.ON_TIME);
            windows.firedThrough = last;
            if (last == time) {
                break;
            }
        }
        Timeline<T> line = windows.line;
        while (!line.isEmpty() && step.expiry(lastWindowOf(line.start(line.head()))) <= time) {
            line.removeFirst();
        }
        Timeline<T> inherited = windows.inherited;
        while (inherited != null && step.expiry(inherited.end(inherited.head()) - 1) <= time) {
            inherited.removeFirst();
            inherited = inherited.isEmpty() ? null : inherited;
        }
        windows.inherited = inherited;
    }

    @Override
    void fireEarly(StableKey key, KeyWindows<T> windows) {
        Timeline<T> line = windows.line;
        long given = Math.max(windows.firedThrough, clock.watermark());
        for (int i = line.head(); i < line.tail(); i++) {
            if (line.is(i, FRESH)) {
                line.unmark(i, FRESH);
                long until = lastWindowOf(line.start(i));
                while (given < until) {
                    given = firstWindowOf(Math.max(given + 1, line.start(i)));
                    fire(key, windows, given, Firing.EARLY);
                }
            }
        }
    }

    @Override
    long nextDue(KeyWindows<T> windows) {
        long next = nextWindow(windows);
        if (next != NEVER) {
            return next;
        }
        Timeline<T> line = windows.line;
        Timeline<T> inherited = windows.inherited;
        return step.expiry(
                inherited == null ? lastWindowOf(line.start(line.head())) : inherited.end(inherited.tail() - 1) - 1);
    }

    /** Returns the first window that has yet to fire and is not empty. */
    private long nextWindow(KeyWindows<T> windows) {
        Timeline<T> line = windows.line;
        long next = NEVER;
        if (!line.isEmpty() && lastWindowOf(line.start(line.tail() - 1)) > windows.firedThrough) {
            next = firstWindowOf(Math.max(windows.firedThrough + 1, line.start(line.head())));
            long slice = line.start(firstSlice(line, next));
            next = slice <= next ? next : firstWindowOf(slice);
        }
        Timeline<T> inherited = windows.inherited;
        for (int i = inherited == null ? 0 : inherited.head(); inherited != null && i < inherited.tail(); i++) {
            if (inherited.is(i, PENDING)) {
                return Math.min(next, inherited.end(i) - 1);
            }
        }
        return next;
    }

    /** Returns the first slice that does not start before a window, or the tail. */
    private int firstSlice(Timeline<T> line, long last) {
        long before = last - size;
        return line.isEmpty() || line.start(line.head()) > before ? line.head() : line.floor(before) + 1;
    }

    private void fire(StableKey key, KeyWindows<T> windows, long last, Firing firing) {
        long start = last + 1 - size;
        Timeline<T> line = windows.line;
        Timeline<T> inherited = windows.inherited;
        int slice = firstSlice(line, last);
        int whole = inherited == null ? -1 : inherited.floor(start);
        if (inherited != null && whole >= inherited.head() && inherited.start(whole) == start) {
            inherited.unmark(whole, firing == Firing.EARLY ? 0 : PENDING);
            total.copy(0, inherited.cells(), whole);
        } else {
            total.copy(0, line.cells(), slice++);
        }
        for (; slice < line.tail() && line.start(slice) <= last; slice++) {
            total.merge(0, line.cells(), slice);
        }
        fire(key, total, 0, start, last + 1, firing);
        total.release(0, 1);
    }

    @Override
    void inherit(KeyWindows<T> windows, TimeWindow window, int flags, @Nullable Object accumulator) {
        if (grid.latestStart(window.getStart()) != window.getStart() || window.getEnd() - window.getStart() != size) {
            throw Settings.anotherJob(List.of("windows: " + window + " is in the savepoint, and is none of the job's"));
        }
        if (windows.inherited == null) {
            windows.inherited = new Timeline<>(fold);
        }
        windows.inherited.insert(window.getStart(), window.getEnd(), flags, accumulator);
    }
}
