package dev.tidemark.spi;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;

import dev.tidemark.internal.text.Gregorian;
import dev.tidemark.internal.text.ZoneTable;
import org.jspecify.annotations.Nullable;

/**
 * Puts the fields of a text together, as a strict {@code DateTimeFormatter} does. Each method passes a mistake on in
 * its result, until {@link #toMillis} gives {@code NO_TIMESTAMP} for it. None throws or allocates.
 *
 * <p>An instance is for one thread, since it remembers when the last date began. That takes the chain of calendar and
 * zone look-ups out of a stream's usual event, which measured a third of the time for a whole text.
 */
@SuppressWarnings("exports")
public final class TimeFields {
    /** Stands for a field that the text does not have. */
    public static final int ABSENT = Integer.MIN_VALUE;

    private static final int INVALID = -1;

    /** Within so many days of the epoch, no time of day and no offset can overflow. */
    private static final long SAFE_DAYS = Long.MAX_VALUE / Gregorian.MILLIS_PER_DAY - 2;

    private final @Nullable ZoneTable zone;

    private int lastYear;
    private int lastMonth;
    private int lastDay;

    /** The last date in days since 1970-01-01, or {@code NO_DAY}. */
    private long epochDay = Gregorian.NO_DAY;

    /** When that date began in the zone, or {@code NO_TIMESTAMP} if adding a time of day to it would be wrong. */
    private long midnightInZone = NO_TIMESTAMP;

    /** Takes the zone of a text that has no offset. Without a zone such a text is invalid. */
    public TimeFields(@Nullable ZoneOffsets zone) {
        this.zone = ZoneOffsets.tableOf(zone);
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
     * Returns epoch milliseconds, or {@code NO_TIMESTAMP}. Months and days count from 1.
     *
     * @param dayOfWeek from 1 for Monday; unless it is absent, the date must fall on it
     * @param time from {@link #time}; if it is absent, the day's first instant
     * @param offset the text's own offset in seconds; if it is absent, the zone decides
     */
    public long toMillis(int year, int month, int day, int dayOfWeek, int time, int offset) {
        if (((year ^ lastYear) | (month ^ lastMonth) | (day ^ lastDay)) != 0) {
            remember(year, month, day);
        }
        if (time >= 0 && fallsOn(epochDay, dayOfWeek)) {
            if (offset == ABSENT && midnightInZone != NO_TIMESTAMP) {
                return midnightInZone + time;
            }
            if (Gregorian.isOffset(offset) && isSafe(epochDay)) {
                return epochDay * Gregorian.MILLIS_PER_DAY + (time - offset * 1000);
            }
        }
        return resolve(epochDay, dayOfWeek, time, offset);
    }

    /** Does what {@link #toMillis} does, for a day of the year that counts from 1. */
    public long ordinalToMillis(int year, int dayOfYear, int dayOfWeek, int time, int offset) {
        return resolve(Gregorian.epochDay(year, dayOfYear), dayOfWeek, time, offset);
    }

    private void remember(int year, int month, int day) {
        lastYear = year;
        lastMonth = month;
        lastDay = day;
        epochDay = Gregorian.epochDay(year, month, day);
        midnightInZone = zone != null && isSafe(epochDay) ? zone.startOfSteadyDay(epochDay) : NO_TIMESTAMP;
    }

    private long resolve(long date, int dayOfWeek, int time, int offset) {
        if (date == Gregorian.NO_DAY || time == INVALID || !fallsOn(date, dayOfWeek)) {
            return NO_TIMESTAMP;
        }
        if (offset == ABSENT && zone != null && time == ABSENT) {
            return zone.startOfDay(date);
        }
        int millisOfDay = time == ABSENT ? 0 : time;
        long local = date * Gregorian.SECONDS_PER_DAY + millisOfDay / 1000;
        int nanos = millisOfDay % 1000 * 1_000_000;
        if (offset == ABSENT && zone != null) {
            return EpochMillis.ofSeconds(local - zone.offsetAt(local), nanos);
        }
        return Gregorian.isOffset(offset) ? EpochMillis.ofSeconds(local - offset, nanos) : NO_TIMESTAMP;
    }

    private static boolean fallsOn(long date, int dayOfWeek) {
        return dayOfWeek == ABSENT || dayOfWeek == Gregorian.dayOfWeek(date);
    }

    private static boolean isSafe(long date) {
        return date > -SAFE_DAYS && date < SAFE_DAYS;
    }
}
