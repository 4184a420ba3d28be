package dev.tidemark.flink.internal.windows;

import static dev.tidemark.flink.internal.slices.Timeline.FRESH;
import static dev.tidemark.flink.internal.slices.Timeline.PENDING;

import dev.tidemark.flink.internal.slices.Page;
import dev.tidemark.flink.internal.slices.PagedTimeline;
import dev.tidemark.flink.internal.slices.RepeatedValues;
import dev.tidemark.flink.internal.slices.RunningValues;
import dev.tidemark.flink.internal.slices.Total;
import dev.tidemark.flink.internal.slices.WindowStep;
import dev.tidemark.internal.operator.Grid;
import dev.tidemark.internal.sliding.DistinctCells;
import dev.tidemark.internal.state.Fold;
import dev.tidemark.spi.Millis;
import dev.tidemark.window.Firing;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Overlapping windows. A key keeps slices until their last window is dropped, and a window's result is the merge of its
 * slices, after what the key has of it as a whole window. Windows are named here by their last millisecond.
 *
 * <p>For a {@code @Distinct}, {@link RepeatedValues} keeps the state small and {@link RunningValues} spares most merges.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
final class CombinedSlidingWindows<T> extends TimelineWindows<T> {
    private static final long serialVersionUID = 1L;
    private static final long NEVER = Long.MAX_VALUE;

    /** Running values are quick to build for a window with fewer, so jobs with many small keys need not hold them. */
    private static final int FEWEST_RUNNING_VALUES = 16;

    private transient Grid grid;
    private transient long size;
    private transient long slide;
    private transient Total<T> total;
    private transient @Nullable DistinctCells distinct;

    CombinedSlidingWindows(WindowStep<T> step, Serializers<T> serializers, @Nullable OutputTag<T> late) {
        super(step, serializers, late);
    }

    @Override
    public void open() throws Exception {
        grid = Grid.of(step.shape());
        size = grid.shortest();
        slide = grid.slide();
        total = new Total<>(new Fold<>(step.aggregate()));
        distinct = DistinctCells.of(step.aggregate());
        super.open();
    }

    @Override
    boolean accepts(KeyState<T> state, long start, long end) {
        return !clock.isExpired(grid.latestLast(start));
    }

    /**
     * Slices cannot tell a window that has fired, or was dropped, from one that is still to come. So each window that
     * is kept becomes a whole one, with a flag of its own, as Flink's operator would have it.
     */
    @Override
    void rewind(KeyState<T> state) throws IOException {
        long reached = state.value.firedThrough;
        if (state.wholeWindows != null) {
            state.wholeWindows.drop(end -> clock.lateness.expiry(end - 1) <= reached);
            state.forgetWholeWindowsIfEmpty();
        }
        for (long last = windowAfter(state, clock.lateness.lastExpired(reached));
                last != NEVER;
                last = windowAfter(state, last)) {
            merge(state, last);
            int flags = last > reached ? PENDING : 0;
            state.openWholeWindows()
                    .put(last + 1 - size, last + 1, flags, total.cells().get(0));
            total.clear();
        }
        state.line.drop(end -> true);
        state.value.running = null;
    }

    @Override
    void fireLate(KeyState<T> state, long start) throws IOException {
        if (state.value.running != null) {
            state.value.running.sliceChanged(start);
        }
        long until = Math.min(grid.latestLast(start), clock.watermark());
        long first = grid.due(Math.max(start, clock.lateness.lastExpired(clock.watermark()) + 1));
        for (long last = first; last <= until; last += slide) {
            fire(state, last, Firing.LATE);
        }
    }

    @Override
    void fireThrough(KeyState<T> state, long time) throws IOException {
        for (long last = nextWindow(state); last <= time && last != NEVER; last = nextWindow(state)) {
            if (distinct == null) {
                fire(state, last, Firing.ON_TIME);
            } else {
                fireDistinct(state, last, distinct);
            }
            state.value.firedThrough = last;
            if (state.wholeWindows != null) {
                state.wholeWindows.visit(PENDING, last + 1, (windows, index) -> windows.unmark(index, PENDING));
            }
            if (last == time) {
                break;
            }
        }
        dropIfDue(state.line, end -> clock.lateness.expiry(grid.latestLast(end - 1)) <= time);
        if (state.wholeWindows != null) {
            dropIfDue(state.wholeWindows, end -> clock.lateness.expiry(end - 1) <= time);
            state.forgetWholeWindowsIfEmpty();
        }
    }

    private void dropIfDue(PagedTimeline<T> line, LongPredicate expired) throws IOException {
        if (!line.isEmpty() && expired.test(line.nextToDrop())) {
            line.drop(expired);
        }
    }

    @Override
    void fireEarly(KeyState<T> state) throws IOException {
        long[] given = {clock.watermark()};
        RunningValues ahead = distinct == null ? null : running(state, distinct).preview();
        state.line.visit(FRESH, Long.MAX_VALUE, (slices, index) -> {
            slices.unmark(index, FRESH);
            long start = slices.start(index);
            while (given[0] < grid.latestLast(start)) {
                given[0] = grid.due(Math.max(given[0] + 1, start));
                if (ahead == null || !ahead.mergeInto(total, state.value, given[0] + 1 - size, given[0])) {
                    merge(state, given[0]);
                }
                emitTotal(state, given[0], Firing.EARLY);
            }
        });
    }

    @Override
    long nextDue(KeyState<T> state) throws IOException {
        long expiry =
                state.line.isEmpty() ? NEVER : clock.lateness.expiry(grid.latestLast(state.line.nextToDrop() - 1));
        if (state.wholeWindows != null) {
            expiry = Math.min(expiry, clock.lateness.expiry(state.wholeWindows.nextToDrop() - 1));
        }
        long next = nextWindow(state);
        // Dropping waits for a window that comes within a slide, which saves a timer.
        return next != NEVER && next < Millis.plus(expiry, slide) ? next : expiry;
    }

    /** Returns the first window that has yet to fire and is not empty. */
    private long nextWindow(KeyState<T> state) throws IOException {
        long next = windowAfter(state, state.value.firedThrough);
        long pendingEnd = state.wholeWindows == null ? Page.NONE : state.wholeWindows.firstEnd(PENDING);
        return pendingEnd == Page.NONE ? next : Math.min(next, pendingEnd - 1);
    }

    /** Returns the first window after a time that has a slice. */
    private long windowAfter(KeyState<T> state, long time) throws IOException {
        if (state.line.isEmpty() || grid.latestLast(state.line.end() - 1) <= time) {
            return NEVER;
        }
        long next = grid.due(Math.max(time + 1, state.line.start()));
        long slice = state.line.startFrom(next + 1 - size, next);
        return slice <= next ? next : grid.due(slice);
    }

    private void merge(KeyState<T> state, long last) throws IOException {
        long start = last + 1 - size;
        if (state.wholeWindows != null) {
            state.wholeWindows.mergeInto(total, start, start);
        }
        state.line.mergeInto(total, start, last);
    }

    private void fire(KeyState<T> state, long last, Firing firing) throws IOException {
        merge(state, last);
        emitTotal(state, last, firing);
    }

    private void emitTotal(KeyState<T> state, long last, Firing firing) {
        fire(state, total.cells(), 0, last + 1 - size, last + 1, firing);
        total.clear();
    }

    /** Fires a window on time, for a summary with a {@code @Distinct}. */
    private void fireDistinct(KeyState<T> state, long last, DistinctCells cells) throws IOException {
        long start = last + 1 - size;
        RunningValues running = running(state, cells);
        boolean ran = running.mergeInto(total, state.value, start, last);
        if (!ran) {
            merge(state, last);
        }
        long values = cells.size(Objects.requireNonNull(total.cells().get(0)));
        emitTotal(state, last, Firing.ON_TIME);
        state.value.running = ran && values >= FEWEST_RUNNING_VALUES ? running : null;
        RepeatedValues repeats = new RepeatedValues(cells, grid, state.value.line);
        if (repeats.areMany(start, last, values)) {
            repeats.remove(clock.lateness.lastExpired(last));
        }
    }

    private RunningValues running(KeyState<T> state, DistinctCells cells) {
        return state.value.running == null ? new RunningValues(cells) : state.value.running;
    }

    @Override
    void beforeTrim(KeyState<T> state, long fired) {
        if (distinct != null && state.line.needsTrim(fired, state.work)) {
            new RepeatedValues(distinct, grid, state.value.line)
                    .remove(clock.lateness.lastExpired(state.value.firedThrough));
        }
    }

    @Override
    void addWholeWindow(KeyState<T> state, TimeWindow window, int flags, @Nullable Object accumulator)
            throws IOException {
        if (grid.latestStart(window.getStart()) != window.getStart() || window.getEnd() - window.getStart() != size) {
            throw StepNotes.anotherJob(
                    List.of("windows: " + window + " is in the savepoint, and is none of the job's"));
        }
        state.openWholeWindows().put(window.getStart(), window.getEnd(), flags, accumulator);
    }
}
