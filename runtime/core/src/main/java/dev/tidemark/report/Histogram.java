package dev.tidemark.report;

/** Counts durations of zero or more, in milliseconds, with the precision of its {@link Buckets}. */
final class Histogram {
    private final Buckets buckets;
    private final long[] counts;
    private long max;

    Histogram(Buckets buckets) {
        this.buckets = buckets;
        this.counts = new long[buckets.size()];
    }

    void add(long duration) {
        counts[buckets.of(duration)]++;
        max = Math.max(max, duration);
    }

    long max() {
        return max;
    }

    /** Returns how many durations exceed the limit. Inside a bucket, it counts the whole bucket. */
    long countAbove(long limit) {
        if (limit >= max) {
            return 0;
        }
        long count = 0;
        for (int bucket = buckets.of(max); buckets.end(bucket) > limit; bucket--) {
            count += counts[bucket];
        }
        return count;
    }

    /** Returns the smallest limit that at most {@code allowed} durations exceed, rounded up but never past the max. */
    long limitExceededBy(long allowed) {
        long above = 0;
        int bucket = buckets.of(max);
        while (bucket > 0 && above + counts[bucket] <= allowed) {
            above += counts[bucket--];
        }
        return Math.min(max, buckets.end(bucket));
    }
}
