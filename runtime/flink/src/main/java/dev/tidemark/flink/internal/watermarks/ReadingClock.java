package dev.tidemark.flink.internal.watermarks;

import dev.tidemark.time.StreamClock;
import java.util.function.LongSupplier;
import org.apache.flink.util.clock.RelativeClock;

/**
 * The clock of one generator. Time elapses on it only while its split could have been read. Flink's clock for a split
 * leaves out backpressure and the split's own pauses, but runs on while the subtask waits or works as a whole.
 */
final class ReadingClock implements StreamClock {
    final ChainedOperatorTime work;

    private final LongSupplier epochMillis;
    private final RelativeClock split;
    private long splitAt;
    private long subtaskAt;
    private long workAt;
    private long untimedAt;
    private long elapsed;

    /** Whether an event has come since the last tick. */
    boolean hadEvent;

    /** Whether the split is gone, and with it Flink's care for its clock. */
    boolean finished;

    /** Whether the split could not be read at any time since the last tick. */
    boolean blocked;

    /** Whether alignment has paused this split while the subtask goes on reading. */
    boolean paused;

    ReadingClock(LongSupplier epochMillis, RelativeClock split, ChainedOperatorTime work) {
        this.epochMillis = epochMillis;
        this.split = split;
        this.work = work;
        skip();
    }

    @Override
    public long epochMillis() {
        return epochMillis.getAsLong();
    }

    @Override
    public long elapsedNanos() {
        work.need();
        if (hadEvent) {
            advance();
        }
        return elapsed;
    }

    void advance() {
        long onSplit = -splitAt;
        long onSubtask = -subtaskAt;
        long worked = work.nanos - workAt;
        boolean allTimed = work.untimedEvents == untimedAt;
        skip();
        onSubtask += subtaskAt;
        onSplit = finished ? onSubtask : onSplit + splitAt;

        long readable = Math.min(onSplit, onSubtask);
        blocked = readable == 0;
        paused = onSplit == 0 && (onSubtask > 0 || paused);
        // A reader with time to spare would have found waiting events, so light work must not slow the clock for good.
        if (hadEvent || (allTimed && worked <= readable / 2)) {
            elapsed += readable;
        } else if (allTimed) {
            elapsed += Math.max(readable - worked, 0);
        }
    }

    /** Leaves out all time since the last call. */
    void skip() {
        splitAt = split.relativeTimeNanos();
        subtaskAt = work.clock.relativeTimeNanos();
        workAt = work.nanos;
        untimedAt = work.untimedEvents;
    }
}
