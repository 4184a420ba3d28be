package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.Batch;
import dev.tidemark.internal.state.KeyTable;
import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.internal.state.Pane;
import dev.tidemark.internal.state.Panes;
import dev.tidemark.internal.state.RecentPanes;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Windows on a grid, with a pane each. An event is added to every window that it is in. */
class FixedWindows<T> extends WindowOperator<T> {
    final Panes<T> windows;
    final RecentPanes<T> recent;
    private final Grid grid;
    private final Batch<T> batch;
    private final int batchFrom;

    FixedWindows(JobPlan.Windowed<T> stage, Grid grid, Output output, OpenCount open) {
        super(stage, output, open);
        this.recent = grid.newCache();
        this.windows = new Panes<>(fold, recent);
        this.grid = grid;
        this.batch = new Batch<>(fold, open);
        this.batchFrom = fold.isPrimitive() ? Batch.LARGE_PANE : Integer.MAX_VALUE;
    }

    @Override
    public final Outcome add(Object key, T event, long timestamp, long operand) {
        Pane<T> pane = recent.taking(timestamp);
        if (pane == null) {
            return addUncached(key, event, timestamp, operand);
        }
        addToUnfired(pane, key, event, operand);
        return Outcome.WINDOWED;
    }

    final void addToUnfired(Pane<T> pane, Object key, T event, long operand) {
        // A reused pane is large from its first key on, since the keys themselves are then seldom in the cache.
        if (pane.capacity() <= batchFrom) {
            pane.add(key, event, operand, open);
        } else {
            batch.add(pane, key, event, operand);
        }
    }

    @Override
    public final void catchUp() {
        batch.flush();
    }

    Outcome addUncached(Object key, T event, long timestamp, long operand) {
        long latest = grid.latestStart(timestamp);
        Pane<T> known = windows.find(latest);
        long last = known == null ? grid.last(latest) : known.last;
        if (timestamp > last || isDropped(last)) {
            return isDropped(timestamp) ? Outcome.LATE : Outcome.BETWEEN_WINDOWS;
        }
        if (grid.overlaps() || last <= watermark) {
            addToWindows(firstKept(timestamp), latest, key, event, operand);
        } else {
            Pane<T> pane = known == null ? window(latest) : known;
            pane.takesUntil = last;
            recent.remember(timestamp, pane);
            addToUnfired(pane, key, event, operand);
        }
        return Outcome.WINDOWED;
    }

    /** Returns the start of the first window of a timestamp that is not dropped, given that its latest is not. */
    final long firstKept(long timestamp) {
        return grid.earliestStart(Math.max(timestamp, expiries.lastExpired(watermark) + 1));
    }

    /** Adds to the windows that start from {@code first} to {@code latest}. Those that have fired fire again. */
    final void addToWindows(long first, long latest, Object key, T event, long operand) {
        for (long start = first; start <= latest; start = grid.next(start)) {
            Pane<T> pane = window(start);
            int cell = pane.add(key, event, operand, open);
            if (pane.last <= watermark) {
                fire(pane, cell, Firing.LATE);
            }
        }
    }

    final Pane<T> window(long start) {
        Pane<T> pane = windows.find(start);
        if (pane == null) {
            long last = grid.last(start);
            pane = windows.open(start, last, deadlineOf(last));
            deadline = Math.min(deadline, pane.deadline);
        }
        return pane;
    }

    @Override
    public boolean wouldOpen(Object key, long timestamp) {
        long latest = grid.latestStart(timestamp);
        long last = grid.last(latest);
        return timestamp <= last && !isDropped(last) && isMissingFromAny(firstKept(timestamp), latest, key);
    }

    private boolean isMissingFromAny(long first, long latest, Object key) {
        for (long start = first; start <= latest; start = grid.next(start)) {
            Pane<T> pane = windows.find(start);
            if (pane == null || !pane.has(key)) {
                return true;
            }
        }
        return false;
    }

    @Override
    void onDeadline(long previous) {
        fireAndDrop(previous);
    }

    final void fireAndDrop(long previous) {
        for (Pane<T> pane = windows.takeDue(watermark); pane != null; pane = windows.takeDue(watermark)) {
            if (pane.last > previous) {
                for (int cell = 0; cell < pane.size(); cell++) {
                    fire(pane, cell, Firing.ON_TIME);
                }
            }
            if (isDropped(pane.last)) {
                open.value -= pane.size();
                windows.close(pane);
            } else {
                windows.schedule(pane, dropTime(pane.last));
            }
        }
        deadline = windows.deadline();
    }

    @Override
    public OptionalLong nextDue() {
        return windows.firstLastAfter(watermark);
    }

    @Override
    final long shortest() {
        return grid.shortest();
    }

    @Override
    final boolean hasUnfired(Object key, long time) {
        return grid.latestLast(time) > watermark;
    }

    @Override
    long fireEarly(Object key, long from, long to, long after) {
        long last = after;
        for (long start = grid.earliestStart(Math.max(from, after + 1)); start <= to; start = grid.next(start)) {
            Pane<T> pane = windows.find(start);
            int cell = pane == null ? KeyTable.ABSENT : pane.find(key, KeyTable.hash(key));
            if (pane != null && cell != KeyTable.ABSENT) {
                fire(pane, cell, Firing.EARLY);
                last = pane.last;
            }
        }
        return last;
    }

    @Override
    public List<WindowResult<?, ?>> peek(@Nullable Object only) {
        List<WindowResult<?, ?>> results = new ArrayList<>();
        windows.forEachCell(only, (pane, cell) -> {
            if (pane.last > watermark) {
                results.add(pane.accumulators.result(
                        cell, pane.key(cell), pane.start, pane.last + 1, watermark, Firing.EARLY));
            }
        });
        return results;
    }

    /** The part that has not fired has a window or a slice for every stretch of it. */
    @Override
    final boolean couldHaveEvents(long from, long to) {
        long unfired = to <= watermark ? 0 : Long.divideUnsigned(to - Math.max(from, watermark), shape.margin());
        return super.couldHaveEvents(from, to) && unfired / 2 <= open.value + 1;
    }

    @Override
    public final void save(StateWriter out) {
        // Overlapping windows hold the same events.
        out.bytes.shareAcrossValues(grid.overlaps());
        out.panes(wholeWindows(), /* withTimes= */ false);
        saveSlices(out);
    }

    List<Pane<T>> wholeWindows() {
        return windows.inOrder();
    }

    void saveSlices(StateWriter out) {
        out.bytes.count(0);
        out.bytes.count(0);
    }

    @Override
    final void restoreState(StateReader in) {
        open.value += in.panes(
                start -> {
                    grid.checkStart(start, shape, in);
                    return storedWindow(start);
                },
                /* withTimes= */ false);
        // It fires none, and drops those that a shorter lateness no longer keeps.
        fireAndDrop(watermark);
        restoreSlices(in);
    }

    Pane<T> storedWindow(long start) {
        return window(start);
    }

    void restoreSlices(StateReader in) {
        in.bytes.require(in.bytes.count() == 0, "it has slices where the job has none");
        in.bytes.require(in.bytes.count() == 0, "it has keys with slices where the job has none");
    }

    private void fire(Pane<T> pane, int cell, Firing firing) {
        emit(pane.accumulators, cell, pane.key(cell), pane.start, pane.last + 1, firing);
    }
}
