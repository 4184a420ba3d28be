package dev.tidemark.flink.internal.watermarks;

/**
 * What the splits of a subtask reported in one round of periodic emits. A source ticks each split's generator and then
 * its main one, which reads and resets this. A finished split is no longer ticked, and so drops out by itself.
 */
final class SplitRound {
    private boolean mainCreated;
    boolean anyActive;
    boolean anyIdle;
    long highest = Long.MIN_VALUE;

    /** Returns true for the first generator, since a source creates its main one before those of its splits. */
    boolean claimMain() {
        boolean first = !mainCreated;
        mainCreated = true;
        return first;
    }

    void report(boolean idle, long watermark) {
        anyActive |= !idle;
        anyIdle |= idle;
        highest = Math.max(highest, watermark);
    }

    void reset() {
        anyActive = false;
        anyIdle = false;
        highest = Long.MIN_VALUE;
    }
}
