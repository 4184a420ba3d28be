package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.internal.state.Pane;
import dev.tidemark.internal.state.Panes;
import dev.tidemark.internal.state.RecentPanes;
import dev.tidemark.internal.state.SessionList;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.Millis;
import dev.tidemark.window.WindowResult;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Sessions with an aggregate that merges in any order, where disorder may be much longer than the gap. Events far ahead
 * of the watermark would open and merge many short sessions, at two mispredicted branches each. Instead they wait in
 * slices as long as the gap, in which all events of a key belong to one session. A slice joins the sessions before
 * anything that it touches could fire, so the sessions always lie before the slices, and only a key's last can meet one.
 */
final class SlicedSessions<T> extends SessionWindows<T> {
    /** A session takes several times the memory as slices, so a watermark that is held back must not pile them up. */
    private static final int MOST_SLICES = 64;

    private final RecentPanes<T> recent;
    private final Panes<T> slices;

    /** The end of the last slice that joined the sessions. No slice opens before it. */
    private long joinedUntil = Long.MIN_VALUE;

    SlicedSessions(JobPlan.Windowed<T> stage, long gap, Output output, OpenCount open) {
        super(stage, gap, output, open);
        this.recent = new RecentPanes<>(gap, 0);
        this.slices = new Panes<>(fold, recent);
    }

    @Override
    public Outcome add(Object key, T event, long timestamp, long operand) {
        Pane<T> slice = recent.taking(timestamp);
        if (slice == null) {
            slice = sliceFor(timestamp);
            if (slice == null) {
                return super.add(key, event, timestamp, operand);
            }
            recent.remember(timestamp, slice);
        }
        slice.addWithTime(key, event, timestamp, operand, open);
        return Outcome.WINDOWED;
    }

    /** Returns null for a time that goes straight into the sessions. */
    private @Nullable Pane<T> sliceFor(long timestamp) {
        long start = startOfSlice(timestamp);
        Pane<T> slice = slices.find(start);
        if (slice != null || !isFarAhead(start)) {
            return slice;
        }
        if (slices.size() >= MOST_SLICES) {
            catchUp();
            joinSessions(slices.deadline());
            if (start < joinedUntil) {
                return null;
            }
        }
        return openSlice(start);
    }

    private Pane<T> openSlice(long start) {
        Pane<T> slice = slices.open(start, start + gap - 1, start - 1);
        slice.takesUntil = slice.last;
        deadline = Math.min(deadline, slice.deadline);
        return slice;
    }

    private long startOfSlice(long timestamp) {
        return timestamp - Math.floorMod(timestamp, gap);
    }

    private boolean isFarAhead(long start) {
        return start >= joinedUntil && Millis.minus(start, gap) > watermark;
    }

    @Override
    public boolean wouldOpen(Object key, long timestamp) {
        long start = startOfSlice(timestamp);
        Pane<T> slice = slices.find(start);
        return slice == null ? isFarAhead(start) || super.wouldOpen(key, timestamp) : !slice.has(key);
    }

    @Override
    void onDeadline(long previous) {
        joinSessions(watermark);
        super.onDeadline(previous);
        deadline = Math.min(deadline, slices.deadline());
    }

    /** Joins the slices that are due by this time. The deadline was no later than theirs, so it stays early enough. */
    private void joinSessions(long time) {
        for (Pane<T> slice = slices.takeDue(time); slice != null; slice = slices.takeDue(time)) {
            for (int cell = 0; cell < slice.size(); cell++) {
                append(slice, cell);
            }
            open.value -= slice.size();
            joinedUntil = slice.last + 1;
            slices.close(slice);
        }
    }

    /** Slices may extend a session or start new ones. So this joins copies of them to a copy of the sessions. */
    @Override
    public List<WindowResult<?, ?>> peek(@Nullable Object only) {
        SessionWindows<T> copy = new SessionWindows<>(stage, gap, output, new OpenCount());
        copy.watermark = watermark;
        keys.forEachId(only, id -> {
            int copyId = copy.addKey(keys.key(id), keys.hashOf(id), watermark);
            SessionList from = lists[id];
            SessionList to = copy.lists[copyId];
            for (int at = firstUnfired(from); from.has(at); at = SessionList.next(at)) {
                int cell = copy.takeCell();
                copy.accumulators.copy(cell, accumulators, from.cell(at));
                to.insert(SessionList.next(to.last()), from.start(at), from.end(at), cell);
            }
        });
        Panes<T> copiedSlices = new Panes<>(fold, new RecentPanes<>(gap, 0));
        copiedSlices.copy(slices, only);
        copiedSlices.forEachCell(null, copy::append);
        return copy.peek(null);
    }

    @Override
    void saveSlices(StateWriter out) {
        out.bytes.number(joinedUntil);
        out.panes(slices.inOrder(), /* withTimes= */ true);
    }

    @Override
    void restoreSlices(StateReader in, long latest) {
        joinedUntil = in.bytes.number();
        // Such a session is from a job that had early results, and so no slices, or from under a forgotten watermark.
        if (latest != Long.MIN_VALUE && isFarAhead(startOfSlice(latest))) {
            joinedUntil = startOfSlice(latest) + gap;
        }
        open.value += in.panes(start -> storedSlice(start, latest, in), /* withTimes= */ true);
    }

    private Pane<T> storedSlice(long start, long latest, StateReader in) {
        in.bytes.require(start >= joinedUntil, "a slice lies among the sessions");
        return openSlice(checkedSlice(start, latest, in));
    }

    @Override
    public OptionalLong nextDue() {
        Map<Object, Long> ends = firstUnfiredEnds();
        for (Pane<T> slice : slices.inOrder()) {
            for (int cell = 0; cell < slice.size(); cell++) {
                Long end = ends.get(slice.key(cell));
                if (end == null || end >= slice.earliest(cell)) {
                    ends.put(slice.key(cell), slice.latest(cell) + gap);
                }
            }
        }
        return earliestLast(ends);
    }
}
