package dev.tidemark.report;

import dev.tidemark.spi.Millis;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Cuts durations into buckets, each ending on a value that a person would write as a bound, so that the count above
 * such a bound is exact. No bucket is wider than 1% of its values. All durations are milliseconds.
 */
final class Buckets {
    static final long EXACT_UP_TO = 10 * Durations.SECOND;

    /** Pairs of a limit and the step below it. */
    private static final long[][] STEPS = {
        {EXACT_UP_TO, 1},
        {2 * Durations.MINUTE, 100},
        {2 * Durations.HOUR, Durations.SECOND},
        {5 * Durations.DAY, Durations.MINUTE},
        {100 * Durations.DAY, Durations.HOUR},
        {1000 * Durations.DAY, Durations.DAY}
    };

    private final long[] ends;

    /** Makes the usual buckets, and one that ends on {@code extraEnd}. */
    Buckets(long extraEnd) {
        LongStream.Builder all = LongStream.builder().add(0);
        long end = 0;
        while (end < Long.MAX_VALUE) {
            long next = Millis.plus(end, stepFrom(end));
            if (end < extraEnd && extraEnd < next) {
                all.add(extraEnd);
            }
            all.add(next);
            end = next;
        }
        ends = all.build().toArray();
    }

    private static long stepFrom(long end) {
        for (long[] step : STEPS) {
            if (end < step[0]) {
                return step[1];
            }
        }
        return end / 128 / Durations.DAY * Durations.DAY;
    }

    int size() {
        return ends.length;
    }

    /** Returns the first bucket that ends at or after a duration of zero or more. */
    int of(long duration) {
        if (duration <= EXACT_UP_TO) {
            return (int) duration;
        }
        int found = Arrays.binarySearch(ends, duration);
        return found >= 0 ? found : -found - 1;
    }

    long end(int bucket) {
        return ends[bucket];
    }

    long roundUp(long duration) {
        return ends[of(duration)];
    }
}
