package dev.tidemark.spi;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.Arrays;

/**
 * The bounds of days, weeks, months or years in a zone, in epoch milliseconds. It remembers the bounds it has seen, so that
 * {@code java.time} is asked once for each window and not for each event. For one thread.
 */
public final class CalendarGrid {
    /** The days of 179 years, in 1 MB. */
    private static final int MOST_REMEMBERED = 1 << 16;

    private static final LocalDate FIRST_MONDAY = LocalDate.of(1969, 12, 29);

    private final ChronoUnit unit;
    private final ZoneId zone;
    private final long offset;
    private final LocalDate origin;
    private final long meanLength;
    private long[] numbers = unknown(256);
    private long[] starts = new long[numbers.length];
    private int misses;

    /** Makes the grid of these windows. */
    public CalendarGrid(WindowShape.Calendar shape) {
        unit = shape.unit();
        zone = shape.zone();
        offset = shape.offset();
        origin = unit == ChronoUnit.WEEKS ? FIRST_MONDAY : LocalDate.EPOCH;
        meanLength = unit.getDuration().toMillis();
    }

    /** Returns the start of the window that holds a timestamp which the shape represents. */
    public long start(long timestamp) {
        return startOfWindow(numberOf(timestamp));
    }

    /** Returns the end, exclusive, of that window. */
    public long end(long timestamp) {
        return startOfWindow(numberOf(timestamp) + 1);
    }

    /** Goes by the bounds, not by the local date, which runs backwards where clocks are set back across midnight. */
    private long numberOf(long timestamp) {
        long number = Math.floorDiv(timestamp, meanLength);
        while (startOfWindow(number) > timestamp) {
            number--;
        }
        while (startOfWindow(number + 1) <= timestamp) {
            number++;
        }
        return number;
    }

    private long startOfWindow(long number) {
        int slot = (int) number & (numbers.length - 1);
        return numbers[slot] == number ? starts[slot] : learn(number);
    }

    /** Many misses mean that times are scattered over more windows than fit, so they make room for more. */
    private long learn(long number) {
        if (numbers.length < MOST_REMEMBERED && ++misses > 4 * numbers.length) {
            numbers = unknown(2 * numbers.length);
            starts = new long[numbers.length];
            misses = 0;
        }
        int slot = (int) number & (numbers.length - 1);
        starts[slot] = firstInstantFrom(origin.plus(number, unit).atStartOfDay().plus(offset, ChronoUnit.MILLIS));
        numbers[slot] = number;
        return starts[slot];
    }

    /** A time that the clock skips is reached when the clock jumps, and one that it repeats, the first time. */
    private long firstInstantFrom(LocalDateTime local) {
        ZoneOffsetTransition jump = zone.getRules().getTransition(local);
        return (jump != null && jump.isGap()
                        ? jump.getInstant()
                        : local.atZone(zone).toInstant())
                .toEpochMilli();
    }

    private static long[] unknown(int length) {
        long[] numbers = new long[length];
        Arrays.fill(numbers, Long.MIN_VALUE);
        return numbers;
    }
}
