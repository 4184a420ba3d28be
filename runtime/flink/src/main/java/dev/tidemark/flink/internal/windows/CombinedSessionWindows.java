package dev.tidemark.flink.internal.windows;

import static dev.tidemark.flink.internal.slices.Timeline.FRESH;
import static dev.tidemark.flink.internal.slices.Timeline.PENDING;

import dev.tidemark.flink.internal.slices.Page;
import dev.tidemark.flink.internal.slices.WindowStep;
import dev.tidemark.spi.Millis;
import dev.tidemark.window.Firing;
import java.io.IOException;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Sessions, each an entry of its key's timeline. */
final class CombinedSessionWindows<T> extends TimelineWindows<T> {
    private static final long serialVersionUID = 1L;

    CombinedSessionWindows(WindowStep<T> step, Serializers<T> serializers, @Nullable OutputTag<T> late) {
        super(step, serializers, late);
    }

    /** An event whose own session has expired still joins one that has not. */
    @Override
    boolean accepts(KeyState<T> state, long start, long end) throws IOException {
        // Sessions are dropped a page at a time, and this event could reach one that has expired.
        if (clock.isExpired(start - 1) && !state.line.isEmpty() && clock.isExpired(state.line.start())) {
            drop(state, clock.watermark());
        }
        return !clock.isExpired(end - 1) || (!state.line.isEmpty() && state.line.start() <= end);
    }

    /** A session's own flag says whether it has fired. */
    @Override
    void rewind(KeyState<T> state) throws IOException {
        drop(state, state.value.firedThrough);
    }

    /** Timers have fired all other sessions that the watermark has passed. */
    @Override
    void fireLate(KeyState<T> state, long start) throws IOException {
        fire(state, PENDING, clock.watermark(), Firing.LATE);
    }

    @Override
    void fireThrough(KeyState<T> state, long time) throws IOException {
        fire(state, PENDING, time, Firing.ON_TIME);
        if (!state.line.isEmpty() && clock.lateness.expiry(state.line.nextToDrop() - 1) <= time) {
            drop(state, time);
        }
    }

    @Override
    void fireEarly(KeyState<T> state) throws IOException {
        fire(state, FRESH, Long.MAX_VALUE, Firing.EARLY);
    }

    @Override
    long nextDue(KeyState<T> state) {
        long expiry = clock.lateness.expiry(state.line.nextToDrop() - 1);
        long pending = state.line.firstEnd(PENDING);
        return pending == Page.NONE ? expiry : Math.min(expiry, pending - 1);
    }

    @Override
    void addWholeWindow(KeyState<T> state, TimeWindow window, int flags, @Nullable Object accumulator)
            throws IOException {
        state.line.put(window.getStart(), window.getEnd(), flags, accumulator);
    }

    private void drop(KeyState<T> state, long watermark) throws IOException {
        state.line.drop(end -> clock.lateness.expiry(end - 1) <= watermark);
    }

    /** Fires the sessions with a flag whose last millisecond is at or before a time. */
    private void fire(KeyState<T> state, int flag, long time, Firing firing) throws IOException {
        state.line.visit(flag, Millis.plus(time, 1), (sessions, index) -> {
            sessions.unmark(index, flag | FRESH);
            fire(state, sessions.cells(), index, sessions.start(index), sessions.end(index), firing);
        });
    }
}
