package dev.tidemark.flink.internal.watermarks;

import dev.tidemark.flink.internal.platform.FlinkLog;

/** Notices that events come and Flink never asks for a watermark. A strategy cannot see the setting behind that. */
final class MissingTicks {
    private static final long CHECK_INTERVAL_MILLIS = 5_000;

    private final FlinkStrategy.WallClock wallClock;
    private boolean watching = true;
    private long nextCheck = Long.MIN_VALUE;
    private int checks;

    MissingTicks(FlinkStrategy.WallClock wallClock) {
        this.wallClock = wallClock;
    }

    /** A tick has come, or the strategy does without. */
    void notMissed() {
        watching = false;
    }

    /** It waits twice, since one slow event can hold up the first tick. */
    void sawEvent() {
        if (watching && wallClock.epochMillis() >= nextCheck) {
            nextCheck = wallClock.epochMillis() + CHECK_INTERVAL_MILLIS;
            if (++checks == 3) {
                watching = false;
                FlinkLog.LOG.warn("Events have come for 10 s, and Flink has not once asked for a watermark. If"
                        + " pipeline.auto-watermark-interval is 0, no window fires before the input ends; set an"
                        + " interval, or declare emitOnEveryEvent = true.");
            }
        }
    }
}
