package dev.tidemark.pipeline;

import dev.tidemark.time.StreamClock;

/**
 * The clock as generators see it. Elapsed time stands still within one call to the pipeline, so the source is read at
 * most once for it, and time spent in callbacks never counts.
 */
final class PipelineClock implements StreamClock {
    private final StreamClock source;
    private final boolean neverBack;
    private long latestMillis = Long.MIN_VALUE;

    /** Off unless somebody measures silence, since the account costs two readings for a call that delivers. */
    private boolean excludesCallbacks;

    private boolean used;
    private boolean held;
    private boolean paused;
    private long heldAt;
    private long excluded;

    /** With {@code neverBack}, which processing time needs, a clock that is set back cannot make events late. */
    PipelineClock(StreamClock source, boolean neverBack) {
        this.source = source;
        this.neverBack = neverBack;
    }

    void excludeCallbacks() {
        excludesCallbacks = true;
    }

    @Override
    public long epochMillis() {
        long now = source.epochMillis();
        latestMillis = neverBack ? Math.max(latestMillis, now) : now;
        return latestMillis;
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

    void beforeCallback() {
        used = true;
        if (excludesCallbacks && !paused) {
            sourceNanos();
            paused = true;
        }
    }

    /** Returns whether this call has read elapsed time or run a callback. If not, it needs no {@link #endCall}. */
    boolean wasUsed() {
        return used;
    }

    void endCall() {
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
