package dev.tidemark.internal.progress;

import dev.tidemark.spi.Declaration;
import dev.tidemark.time.ManualClock;
import dev.tidemark.time.StreamClock;

/**
 * The clock as generators see it. Elapsed time stands still within one call to the pipeline, so the source is read at
 * most once for it, and time spent in callbacks never counts.
 */
public final class PipelineClock implements StreamClock {
    private final StreamClock source;
    final ForwardClock timeOfDay;

    /** Off unless somebody measures silence, since the account costs two readings for a call that delivers. */
    private boolean excludesCallbacks;

    private boolean used;
    private boolean held;
    private boolean paused;
    private long heldAt;
    private long excluded;

    public PipelineClock(StreamClock source, Declaration declared) {
        this.source = source;
        this.timeOfDay = new ForwardClock(declared);
        this.excludesCallbacks = isManual();
    }

    /** A manual clock is free to read, so silence is exact under it. */
    boolean isManual() {
        return source instanceof ManualClock;
    }

    public void excludeCallbacks() {
        excludesCallbacks = true;
    }

    @Override
    public long epochMillis() {
        return timeOfDay.at(source.epochMillis());
    }

    @Override
    public long elapsedNanos() {
        return sourceNanos() - excluded;
    }

    /** Returns elapsed time with callbacks left in. */
    long sourceNanos() {
        if (!held) {
            heldAt = source.elapsedNanos();
            held = true;
            used = true;
        }
        return heldAt;
    }

    public void beforeCallback() {
        used = true;
        if (excludesCallbacks && !paused) {
            sourceNanos();
            paused = true;
        }
    }

    /** Returns whether this call has read elapsed time or run a callback. If not, it needs no {@link #endCall}. */
    public boolean wasUsed() {
        return used;
    }

    public void endCall() {
        used = false;
        if (held) {
            held = false;
            if (paused) {
                paused = false;
                excluded += source.elapsedNanos() - heldAt;
            }
        }
    }
}
