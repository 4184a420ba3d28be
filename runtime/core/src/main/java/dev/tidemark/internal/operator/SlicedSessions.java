package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.internal.state.Pane;
import dev.tidemark.internal.state.Panes;
import dev.tidemark.internal.state.RecentPanes;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.Millis;
import java.util.Map;
import java.util.OptionalLong;

/**
 * Sessions with a numeric aggregate, where disorder may be much longer than the gap. Events far ahead of the watermark
 * would open and merge many short sessions, at two mispredicted branches each. Instead they wait in slices as long as
 * the gap, in which all events of a key belong to one session. A slice joins the sessions just before anything that it
 * touches could fire, so the sessions always lie before the slices, and only a key's last can meet one.
 */
final class SlicedSessions<T> extends SessionWindows<T> {
    private final RecentPanes<T> recent;
    private final Panes<T> slices;

    SlicedSessions(JobPlan.Windowed<T> stage, long gap, Output output, OpenCount open) {
        super(stage, gap, output, open);
        this.recent = new RecentPanes<>(gap, 0);
        this.slices = new Panes<>(stage.aggregate(), recent);
    }

    @Override
    public Outcome add(Object key, T event, long timestamp, long operand) {
        Pane<T> slice = recent.taking(timestamp);
        if (slice == null) {
            long start = startOfSlice(timestamp);
            slice = slices.find(start);
            if (slice == null && !isFarAhead(start)) {
                return super.add(key, event, timestamp, operand);
            }
            if (slice == null) {
                slice = slices.open(start, start + gap - 1, start - 1);
                slice.takesUntil = slice.last;
                deadline = Math.min(deadline, slice.deadline);
            }
            recent.remember(timestamp, slice);
        }
        slice.addWithTime(key, event, timestamp, operand, open);
        return Outcome.WINDOWED;
    }

    private long startOfSlice(long timestamp) {
        return timestamp - Math.floorMod(timestamp, gap);
    }

    private boolean isFarAhead(long start) {
        return Millis.minus(start, gap) > watermark;
    }

    @Override
    boolean wouldOpen(Object key, long timestamp) {
        long start = startOfSlice(timestamp);
        Pane<T> slice = slices.find(start);
        return slice == null ? isFarAhead(start) || super.wouldOpen(key, timestamp) : !slice.has(key);
    }

    @Override
    void onDeadline(long previous) {
        for (Pane<T> slice = slices.takeDue(watermark); slice != null; slice = slices.takeDue(watermark)) {
            for (int cell = 0; cell < slice.size(); cell++) {
                append(slice, cell);
            }
            open.value -= slice.size();
            slices.close(slice);
        }
        super.onDeadline(previous);
        deadline = Math.min(deadline, slices.deadline());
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
