package dev.tidemark.internal.text;

import java.time.Year;

/** The arithmetic of the ISO calendar on primitives. Nothing here throws or allocates. */
public final class Gregorian {
    /** Stands for a date that does not exist. */
    public static final long NO_DAY = Long.MIN_VALUE;

    public static final int SECONDS_PER_DAY = 86_400;
    public static final long MILLIS_PER_DAY = SECONDS_PER_DAY * 1000L;

    /** The largest offset from UTC, in seconds. */
    private static final int MAX_OFFSET = 18 * 3600;

    /** After 400 years, both dates and days of the week repeat. */
    public static final int DAYS_PER_CYCLE = 146_097;

    private static final int YEARS_PER_CYCLE = 400;
    private static final int CYCLE_START_YEAR = 1900;
    private static final int CYCLE_START_DAY = -25_567;

    /** For each year of one cycle: the epoch day of 1 January, doubled, plus 1 in a leap year. */
    private static final int[] YEARS = new int[YEARS_PER_CYCLE];

    /** The days before each month and before the next year: thirteen for a common year, then for a leap year. */
    private static final short[] DAYS_BEFORE = {
        0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365,
        0, 31, 60, 91, 121, 152, 182, 213, 244, 274, 305, 335, 366
    };

    static {
        int day = CYCLE_START_DAY;
        for (int i = 0; i < YEARS_PER_CYCLE; i++) {
            int leap = Year.isLeap((long) CYCLE_START_YEAR + i) ? 1 : 0;
            YEARS[i] = day * 2 + leap;
            day += 365 + leap;
        }
    }

    private Gregorian() {}

    /** Returns the days from 1970-01-01 to this date, or {@link #NO_DAY}. Months and days count from 1. */
    public static long epochDay(int year, int month, int day) {
        long entry = yearEntry(year);
        if (entry == NO_DAY || month < 1 || month > 12 || day < 1 || day > 31) {
            return NO_DAY;
        }
        int row = ((int) entry & 1) * 13 + month;
        int dayOfYear = DAYS_BEFORE[row - 1] + day;
        return dayOfYear <= DAYS_BEFORE[row] ? (entry >> 1) + dayOfYear - 1 : NO_DAY;
    }

    /** Returns the days from 1970-01-01 to this day of the year, which counts from 1, or {@link #NO_DAY}. */
    public static long epochDay(int year, int dayOfYear) {
        long entry = yearEntry(year);
        boolean exists = entry != NO_DAY && dayOfYear >= 1 && dayOfYear <= 365 + (entry & 1);
        return exists ? (entry >> 1) + dayOfYear - 1 : NO_DAY;
    }

    /** Returns 1 for a Monday, up to 7 for a Sunday. */
    public static int dayOfWeek(long epochDay) {
        return Math.floorMod(epochDay + 3, 7) + 1;
    }

    /** Returns the seconds since midnight, or -1 outside 00:00:00 to 23:59:59. */
    public static int secondOfDay(int hour, int minute, int second) {
        boolean exists = (hour | minute | second) >= 0 && hour < 24 && minute < 60 && second < 60;
        return exists ? hour * 3600 + minute * 60 + second : -1;
    }

    /** Tells whether a clock can be so many seconds from UTC. */
    public static boolean isOffset(int seconds) {
        return seconds >= -MAX_OFFSET && seconds <= MAX_OFFSET;
    }

    private static long yearEntry(int year) {
        int index = year - CYCLE_START_YEAR;
        return index >= 0 && index < YEARS.length ? YEARS[index] : entryInOtherCycle(year);
    }

    private static long entryInOtherCycle(int year) {
        if (year < Year.MIN_VALUE || year > Year.MAX_VALUE) {
            return NO_DAY;
        }
        long cycles = Math.floorDiv(year - CYCLE_START_YEAR, YEARS_PER_CYCLE);
        return YEARS[Math.floorMod(year - CYCLE_START_YEAR, YEARS_PER_CYCLE)] + cycles * DAYS_PER_CYCLE * 2;
    }
}
