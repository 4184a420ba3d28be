package dev.tidemark.spi;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;

import org.jspecify.annotations.Nullable;

/**
 * Puts the fields that a compiled pattern has read together, as a strict {@code DateTimeFormatter} does. Each method
 * passes a mistake on in its result, until {@link #toMillis} gives {@code NO_TIMESTAMP} for it. Nothing here throws,
 * allocates or has state.
 */
@SuppressWarnings("exports")
public final class PatternFields {
    /** Stands for a field that the text does not have. */
    public static final int ABSENT = Integer.MIN_VALUE;

    private static final int INVALID = -1;

    private PatternFields() {}

    /** Returns the date, for {@link #toMillis}. Months and days count from 1. */
    public static long date(int year, int month, int day) {
        return Gregorian.epochDay(year, month, day);
    }

    /** Returns the date, for {@link #toMillis}. Days count from 1. */
    public static long date(int year, int dayOfYear) {
        return Gregorian.epochDay(year, dayOfYear);
    }

    /** Returns the date unless it falls on another day of the week. Monday is 1. */
    public static long onDayOfWeek(long date, int dayOfWeek) {
        return dayOfWeek == ABSENT || dayOfWeek == Gregorian.dayOfWeek(date) ? date : Gregorian.NO_DAY;
    }

    /** Turns an hour that counts from 1 to {@code hoursOnClock} into one that counts from 0. */
    public static int fromClock(int hour, int hoursOnClock) {
        if (hour < 1 || hour > hoursOnClock) {
            return hour == ABSENT ? ABSENT : INVALID;
        }
        return hour == hoursOnClock ? 0 : hour;
    }

    /** Returns the hour of the day for an hour from 0 to 11, and 0 for AM or 1 for PM. */
    public static int withAmPm(int hour, int amPm) {
        if (hour < 0 || hour > 11 || amPm == ABSENT) {
            return hour == ABSENT && amPm == ABSENT ? ABSENT : INVALID;
        }
        return amPm * 12 + hour;
    }

    /** Returns the time of day, for {@link #toMillis}. A field may be absent only if all finer ones are. */
    public static int time(int hour, int minute, int second, int nanos) {
        boolean noNanos = nanos == ABSENT;
        boolean noSecond = noNanos && second == ABSENT;
        boolean noMinute = noSecond && minute == ABSENT;
        if (noMinute && hour == ABSENT) {
            return ABSENT;
        }
        int secondOfDay = Gregorian.secondOfDay(hour, noMinute ? 0 : minute, noSecond ? 0 : second);
        return secondOfDay < 0 ? INVALID : secondOfDay * 1000 + (noNanos ? 0 : nanos / 1_000_000);
    }

    /**
     * Returns epoch milliseconds, or {@code NO_TIMESTAMP}.
     *
     * @param time the time of day; if it is absent, the day's first instant
     * @param offset the text's own offset in seconds; if it is absent, the zone decides
     */
    public static long toMillis(long date, int time, int offset, @Nullable ZoneOffsets zone) {
        if (date == Gregorian.NO_DAY || time == INVALID) {
            return NO_TIMESTAMP;
        }
        long midnight = date * Gregorian.SECONDS_PER_DAY;
        if (offset != ABSENT) {
            return Math.abs(offset) > Gregorian.MAX_OFFSET
                    ? NO_TIMESTAMP
                    : EpochMillis.plus(midnight - offset, Math.max(time, 0));
        }
        if (zone == null) {
            return NO_TIMESTAMP;
        }
        return time == ABSENT
                ? zone.startOfDay(date)
                : EpochMillis.plus(midnight - zone.offsetAt(midnight + time / 1000), time);
    }
}
