package dev.tidemark.spi;

import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;

/**
 * The bounds of days, weeks or months in a zone, in epoch milliseconds. It remembers the bounds it has seen, so that
 * {@code java.time} is asked once for each window and not for each event. For one thread.
 */
public final class CalendarGrid {
    private static final int REMEMBERED = 1024;
    private static final LocalDate FIRST_MONDAY = LocalDate.of(1969, 12, 29);

    private final ChronoUnit unit;
    private final ZoneId zone;
    private final LocalDate origin;
    private final long meanLength;
    private final long[] numbers = new long[REMEMBERED];
    private final long[] starts = new long[REMEMBERED];

    /** Makes the grid of these windows. */
    public CalendarGrid(WindowShape.Calendar shape) {
        unit = shape.unit();
        zone = shape.zone();
        origin = unit == ChronoUnit.WEEKS ? FIRST_MONDAY : LocalDate.EPOCH;
        meanLength = unit.getDuration().toMillis();
        Arrays.fill(numbers, Long.MIN_VALUE);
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
        int slot = (int) number & (REMEMBERED - 1);
        if (numbers[slot] != number) {
            starts[slot] = origin.plus(number, unit).atStartOfDay(zone).toEpochSecond() * 1000;
            numbers[slot] = number;
        }
        return starts[slot];
    }
}
