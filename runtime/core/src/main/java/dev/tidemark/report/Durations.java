package dev.tidemark.report;

import dev.tidemark.spi.Millis;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Durations in milliseconds as people choose and write them. */
final class Durations {
    static final long SECOND = 1000;
    static final long MINUTE = 60 * SECOND;
    static final long HOUR = 60 * MINUTE;
    static final long DAY = 24 * HOUR;

    /** Round durations in rising order, each at most three times the one before, up to 10,000 days. */
    static final List<Long> ROUND = Stream.of(
                    multiples(1, 1, 2, 5, 10, 20, 50, 100, 200, 500),
                    multiples(SECOND, 1, 2, 5, 10, 30),
                    multiples(MINUTE, 1, 2, 5, 10, 30),
                    multiples(HOUR, 1, 2, 6, 12),
                    multiples(DAY, 1, 2, 5, 10, 30, 50, 100, 200, 500, 1000, 2000, 5000, 10_000))
            .flatMap(LongStream::boxed)
            .toList();

    private Durations() {}

    private static LongStream multiples(long unit, long... amounts) {
        return LongStream.of(amounts).map(amount -> amount * unit);
    }

    /** Returns how far {@code to} is after {@code from}: 0 if it is not, and {@code Long.MAX_VALUE} at most. */
    static long between(long from, long to) {
        if (to <= from) {
            return 0;
        }
        return to - from < 0 ? Long.MAX_VALUE : to - from;
    }

    /** Rounds up to a multiple of a round duration, by a tenth at most. */
    static long roundUp(long millis) {
        long step = roundAtMost(millis / 10);
        return Millis.plus(millis, Math.floorMod(-millis, step));
    }

    /** Returns the largest round duration that does not exceed this one, or 1 ms. */
    static long roundAtMost(long millis) {
        return ROUND.stream().filter(round -> round <= millis).reduce(1L, Math::max);
    }

    /** Writes what {@code @WatermarkPolicy} reads: {@code 250ms}, {@code 4.5s}, {@code 1h30m}. */
    static String format(long millis) {
        long seconds = millis % MINUTE;
        if (millis < SECOND || seconds % SECOND == 0) {
            return Millis.format(millis);
        }
        String fraction = BigDecimal.valueOf(seconds, 3).stripTrailingZeros().toPlainString() + "s";
        return millis < MINUTE ? fraction : Millis.format(millis - seconds) + fraction;
    }
}
