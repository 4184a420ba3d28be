package dev.tidemark.spi;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;

import dev.tidemark.internal.text.DecimalText;
import dev.tidemark.internal.text.ZoneTable;
import java.math.BigDecimal;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Converts numbers that count from another zero than 1970-01-01T00:00Z, or on a local clock. It is immutable, and
 * overflows and allocates as {@link EpochMillis} does.
 *
 * <p>A fraction of a minute, an hour or a day goes to the nearest millisecond, and any other number rounds down. Few
 * times of day have a decimal fraction: a spreadsheet writes 08:00 as .3333333333, which is not meant as 07:59:59.999.
 */
@SuppressWarnings("exports")
public final class CustomEpoch {
    private final long zero;
    private final @Nullable ZoneTable zone;

    /**
     * Says what zero means.
     *
     * @param zero in milliseconds since 1970-01-01T00:00, on the clocks of the zone if there is one, or else in UTC
     */
    public CustomEpoch(long zero, @Nullable ZoneOffsets zone) {
        this.zero = zero;
        this.zone = ZoneOffsets.tableOf(zone);
    }

    /** Converts a whole number of units. */
    public long toMillis(long amount, TimeUnit unit) {
        return after(EpochMillis.of(amount, unit));
    }

    /** Converts a number of units. */
    public long toMillis(double amount, TimeUnit unit) {
        return after(isCoarse(unit) ? nearest(EpochMillis.of(2 * amount, unit)) : EpochMillis.of(amount, unit));
    }

    /** Converts a number of units. It allocates. */
    public long toMillis(BigDecimal amount, TimeUnit unit) {
        return after(isCoarse(unit) ? nearest(EpochMillis.of(amount.add(amount), unit)) : EpochMillis.of(amount, unit));
    }

    /** Reads a decimal number of units. */
    public long parse(CharSequence text, TimeUnit unit) {
        return after(isCoarse(unit) ? nearest(DecimalText.toHalfMillis(text, unit)) : DecimalText.toMillis(text, unit));
    }

    private static boolean isCoarse(TimeUnit unit) {
        return unit == TimeUnit.DAYS || unit == TimeUnit.HOURS || unit == TimeUnit.MINUTES;
    }

    private static long nearest(long halfMillis) {
        return halfMillis == NO_TIMESTAMP ? NO_TIMESTAMP : (halfMillis >> 1) + (halfMillis & 1);
    }

    private long after(long elapsed) {
        long millis = sum(elapsed, zero);
        return zone == null || millis == NO_TIMESTAMP
                ? millis
                : sum(millis, -1000L * zone.offsetAt(Math.floorDiv(millis, 1000)));
    }

    private static long sum(long time, long amount) {
        long sum = time + amount;
        return time == NO_TIMESTAMP || ((time ^ sum) & (amount ^ sum)) < 0 ? NO_TIMESTAMP : sum;
    }
}
