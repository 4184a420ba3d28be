package dev.tidemark.internal.text;

import java.util.concurrent.TimeUnit;

/** Whole numbers as epoch milliseconds, rounded down. Nothing here throws, wraps or allocates. */
public final class Epoch {
    /** Stands for a time that is invalid or does not fit. It is the value that assigners give for one. */
    public static final long NO_TIMESTAMP = Long.MIN_VALUE;

    private static final long MAX_SECONDS = Long.MAX_VALUE / 1000;
    private static final int NANOS_PER_MILLI = 1_000_000;

    private Epoch() {}

    /** Converts units since the epoch. */
    public static long of(long amount, TimeUnit unit) {
        // The JIT folds a comparison with a constant unit, but neither a switch nor a unit's own fields.
        if (unit == TimeUnit.NANOSECONDS) {
            return Math.floorDiv(amount, 1_000_000L);
        }
        if (unit == TimeUnit.MICROSECONDS) {
            return Math.floorDiv(amount, 1000L);
        }
        long scale = unit == TimeUnit.SECONDS ? 1000 : unit.toMillis(1);
        long millis = amount * scale;
        return Math.multiplyHigh(amount, scale) == millis >> 63 ? millis : NO_TIMESTAMP;
    }

    /** Converts seconds since the epoch and the nanoseconds after them, which are invalid outside 0 to 999,999,999. */
    public static long ofSeconds(long seconds, int nanos) {
        if (nanos < 0 || nanos > 999_999_999) {
            return NO_TIMESTAMP;
        }
        long millis = seconds * 1000 + nanos / NANOS_PER_MILLI;
        if (seconds > -MAX_SECONDS && seconds < MAX_SECONDS) {
            return millis;
        }
        // In the first and last second that a long reaches into, an overflow shows in the sign.
        boolean fits = seconds >= -MAX_SECONDS - 1 && seconds <= MAX_SECONDS && (millis ^ seconds) >= 0;
        return fits ? millis : NO_TIMESTAMP;
    }
}
