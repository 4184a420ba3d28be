package dev.tidemark.flink.internal.windows;

import static dev.tidemark.flink.internal.slices.Timeline.FRESH;
import static dev.tidemark.flink.internal.slices.Timeline.PENDING;

import dev.tidemark.flink.internal.slices.KeyWindows;
import dev.tidemark.flink.internal.slices.Timeline;
import dev.tidemark.flink.internal.slices.WindowStep;
import dev.tidemark.flink.internal.types.Accumulator;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.window.Firing;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Sessions, each an entry of its key's timeline. */
final class SessionWindows<T> extends TimelineWindows<T> {
    private static final long serialVersionUID = 1L;

    SessionWindows(
            WindowStep<T> step,
            TypeSerializer<Accumulator> accumulators,
            TypeSerializer<KeyWindows<T>> serializer,
            @Nullable OutputTag<T> late) {
        super(step, accumulators, serializer, late);
    }

    /** An event whose own session has expired still joins one that has not. */
    @Override
    boolean accepts(KeyWindows<T> windows, long start, long end) {
        if (!isExpired(end - 1)) {
            return true;
        }
        int before = windows.line.floor(end);
        return before >= windows.line.head() && windows.line.end(before) >= start;
    }

    @Override
    void catchUp(KeyWindows<T> windows) {
        // Every pending session ends after the watermark, which a restore may have set back.
        windows.firedThrough = Math.min(windows.firedThrough, clock.watermark());
    }

    @Override
    void fireLate(StableKey key, KeyWindows<T> windows, int entry) {
        if (windows.line.end(entry) - 1 <= clock.watermark()) {
            fire(key, windows.line, entry, Firing.LATE);
        }
    }

    @Override
    void fireThrough(StableKey key, KeyWindows<T> windows, long time) {
        Timeline<T> line = windows.line;
        for (int i = firstPending(windows); i < line.tail() && line.end(i) - 1 <= time; i++) {
            if (line.is(i, PENDING)) {
                fire(key, line, i, Firing.ON_TIME);
            }
        }
        windows.firedThrough = time;
        while (!line.isEmpty() && step.expiry(line.end(line.head()) - 1) <= time) {
            line.removeFirst();
        }
    }

    @Override
    void fireEarly(StableKey key, KeyWindows<T> windows) {
        for (int i = firstPending(windows); i < windows.line.tail(); i++) {
            if (windows.line.is(i, FRESH)) {
                fire(key, windows.line, i, Firing.EARLY);
            }
        }
    }

    @Override
    long nextDue(KeyWindows<T> windows) {
        Timeline<T> line = windows.line;
        long expiry = step.expiry(line.end(line.head()) - 1);
        int pending = firstPending(windows);
        return pending == line.tail() ? expiry : Math.min(expiry, line.end(pending) - 1);
    }

    /** Returns the tail if there is none. */
    private int firstPending(KeyWindows<T> windows) {
        Timeline<T> line = windows.line;
        int index = line.head();
        if (index < line.tail() && !line.is(index, PENDING)) {
            index = Math.max(index, line.floor(windows.firedThrough));
            while (index < line.tail() && !line.is(index, PENDING)) {
                index++;
            }
        }
        return index;
    }

    @Override
    void inherit(KeyWindows<T> windows, TimeWindow window, int flags, @Nullable Object accumulator) {
        windows.line.insert(window.getStart(), window.getEnd(), flags, accumulator);
    }

    private void fire(StableKey key, Timeline<T> line, int entry, Firing firing) {
        line.unmark(entry, firing == Firing.EARLY ? FRESH : FRESH | PENDING);
        fire(key, line.cells(), entry, line.start(entry), line.end(entry), firing);
    }
}
