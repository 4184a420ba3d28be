package dev.tidemark.spi;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;

import dev.tidemark.internal.text.DecimalText;
import dev.tidemark.internal.text.Epoch;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.concurrent.TimeUnit;

/**
 * Converts numbers and instants to epoch milliseconds. Each conversion rounds down, and gives {@code NO_TIMESTAMP} for
 * a value that does not fit a {@code long}. None throws, and none allocates unless it says so.
 */
public final class EpochMillis {
    /** Below this many milliseconds, neighbouring ones are different doubles in every unit. */
    private static final double DISTINCT_MILLIS = 0x1p51;

    /** A number with more digits than this before the point overflows in every unit. */
    private static final int MAX_DIGITS = 25;

    private EpochMillis() {}

    /** Converts a whole number of units since the epoch. */
    public static long of(long amount, TimeUnit unit) {
        return Epoch.of(amount, unit);
    }

    /**
     * Converts a number of units since the epoch. The double nearest to a whole millisecond stands for that
     * millisecond, so 0.123 seconds is 123 ms although the double lies just below. It allocates only for a time more
     * than 70,000 years from the epoch.
     */
    public static long of(double amount, TimeUnit unit) {
        double millisPerUnit = (double) Math.max(1, unit.toMillis(1));
        double unitsPerMilli = (double) Math.max(1, unit.convert(1, TimeUnit.MILLISECONDS));
        double estimate = Math.floor(amount * millisPerUnit / unitsPerMilli);
        if (!(Math.abs(estimate) < DISTINCT_MILLIS)) {
            return Double.isFinite(amount) ? of(new BigDecimal(amount), unit) : NO_TIMESTAMP;
        }
        // One of the two scales is 1, so each side is rounded once, and the estimate is off by one at most.
        if ((estimate + 1) * unitsPerMilli / millisPerUnit <= amount) {
            return (long) estimate + 1;
        }
        return estimate * unitsPerMilli / millisPerUnit <= amount ? (long) estimate : (long) estimate - 1;
    }

    /** Converts a number of units since the epoch. It allocates. */
    public static long of(BigDecimal amount, TimeUnit unit) {
        // Rounding costs time in proportion to the exponent, so extreme ones are settled first.
        long digits = (long) amount.precision() - amount.scale();
        if (amount.signum() == 0 || digits < -MAX_DIGITS) {
            return amount.signum() < 0 ? -1 : 0;
        }
        if (digits > MAX_DIGITS) {
            return NO_TIMESTAMP;
        }
        BigDecimal millis =
                amount.multiply(BigDecimal.valueOf(unit.toNanos(1), 6)).setScale(0, RoundingMode.FLOOR);
        return millis.toBigInteger().bitLength() < Long.SIZE ? millis.longValue() : NO_TIMESTAMP;
    }

    /** Converts an instant. */
    public static long of(Instant time) {
        return ofSeconds(time.getEpochSecond(), time.getNano());
    }

    /** Converts a time by its own offset. */
    public static long of(OffsetDateTime time) {
        return ofSeconds(time.toEpochSecond(), time.getNano());
    }

    /** Converts a time by its own offset. */
    public static long of(ZonedDateTime time) {
        return ofSeconds(time.toEpochSecond(), time.getNano());
    }

    /** Converts a date, or a {@code java.sql.Timestamp} with its fraction. */
    @SuppressWarnings("JavaUtilDate") // The user's choice of type.
    public static long of(Date time) {
        return time.getTime();
    }

    /** Converts seconds since the epoch and the nanoseconds after them, which are invalid outside 0 to 999,999,999. */
    public static long ofSeconds(long seconds, int nanos) {
        return Epoch.ofSeconds(seconds, nanos);
    }

    /** Reads a decimal number of units since the epoch, such as {@code 1628597400.123} or {@code 1.6285974E9}. */
    public static long parse(CharSequence text, TimeUnit unit) {
        return DecimalText.toMillis(text, unit);
    }
}
