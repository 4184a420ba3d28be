package dev.tidemark.spi;

import java.time.Duration;
import java.util.Objects;

/** Milliseconds in a {@code long}: sums that saturate, and checked conversion from and to what users write. */
public final class Millis {
    private static final long[] UNIT_LENGTHS = {86_400_000, 3_600_000, 60_000, 1_000, 1};
    private static final String[] UNIT_NAMES = {"d", "h", "m", "s", "ms"};

    private Millis() {}

    /** Returns {@code time + amount}, or {@code Long.MAX_VALUE} if that overflows. The amount is not negative. */
    public static long plus(long time, long amount) {
        long sum = time + amount;
        return sum < time ? Long.MAX_VALUE : sum;
    }

    /** Returns {@code time - amount}, or {@code Long.MIN_VALUE} if that overflows. The amount is not negative. */
    public static long minus(long time, long amount) {
        long difference = time - amount;
        return difference > time ? Long.MIN_VALUE : difference;
    }

    /** Converts a duration above zero, or throws an {@link IllegalArgumentException} that starts with {@code what}. */
    public static long positive(String what, Duration duration) {
        long millis = exact(what, duration);
        if (millis <= 0) {
            throw new IllegalArgumentException(what + " must be at least 1 ms, but is " + format(millis));
        }
        return millis;
    }

    /** Converts a duration of zero or more, or throws as {@link #positive} does. */
    public static long nonNegative(String what, Duration duration) {
        long millis = exact(what, duration);
        if (millis < 0) {
            throw new IllegalArgumentException(what + " must not be negative, but is " + format(millis));
        }
        return millis;
    }

    /** Converts a duration of whole milliseconds, or throws as {@link #positive} does. */
    public static long exact(String what, Duration duration) {
        Objects.requireNonNull(duration, () -> what + " is null");
        if (duration.toNanosPart() % 1_000_000 != 0) {
            throw new IllegalArgumentException(what + " must be whole milliseconds, but is " + duration);
        }
        try {
            return duration.toMillis();
        } catch (ArithmeticException e) {
            throw new IllegalArgumentException(what + " does not fit a long of milliseconds: " + duration, e);
        }
    }

    /** Writes a duration as the annotations read it: {@code 0s}, {@code 250ms}, {@code 1m30s}. */
    public static String format(long millis) {
        if (millis == 0) {
            return "0s";
        }
        StringBuilder text = new StringBuilder(millis < 0 ? "-" : "");
        long rest = millis;
        for (int i = 0; i < UNIT_LENGTHS.length; i++) {
            long amount = rest / UNIT_LENGTHS[i];
            rest %= UNIT_LENGTHS[i];
            if (amount != 0) {
                text.append(Math.abs(amount)).append(UNIT_NAMES[i]);
            }
        }
        return text.toString();
    }
}
