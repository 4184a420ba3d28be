package dev.tidemark.internal.state;

import dev.tidemark.spi.Millis;

/**
 * When windows are dropped, on both engines. A window is named by its last millisecond.
 *
 * @param allowed the allowed lateness
 * @param droppedThrough windows up to this one were dropped under a shorter lateness, and stay so
 */
public record Lateness(long allowed, long droppedThrough) {
    public Lateness(long allowed) {
        this(allowed, Long.MIN_VALUE);
    }

    /** Returns the watermark that drops a window. */
    public long expiry(long last) {
        return last <= droppedThrough ? last : Millis.plus(last, allowed);
    }

    /** Returns the latest window that a watermark has dropped. */
    public long lastExpired(long watermark) {
        return Math.max(Math.min(droppedThrough, watermark), Millis.minus(watermark, allowed));
    }

    /** Returns the rule for a job that is restored at a watermark with another allowed lateness, or with the same. */
    public Lateness changedTo(long now, long watermark) {
        long dropped = lastExpired(watermark);
        return dropped > Millis.minus(watermark, now) ? new Lateness(now, dropped) : new Lateness(now);
    }
}
