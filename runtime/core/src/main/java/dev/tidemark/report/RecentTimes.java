package dev.tidemark.report;

import java.util.Arrays;

/** The last few timestamps of each partition, which show where its time stood. */
final class RecentTimes {
    private static final int KEPT = 8;
    private static final long[] NONE = {};

    private final long[][] times;
    private final long[] counts;

    RecentTimes(int partitions) {
        times = new long[partitions][];
        Arrays.fill(times, NONE);
        counts = new long[partitions];
    }

    void add(int partition, long time) {
        if (times[partition].length == 0) {
            times[partition] = new long[KEPT];
        }
        times[partition][(int) (counts[partition]++ % KEPT)] = time;
    }

    void forget(int partition) {
        counts[partition] = 0;
    }

    int size(int partition) {
        return (int) Math.min(counts[partition], KEPT);
    }

    /** Returns the latest to arrive, or {@code Long.MIN_VALUE}. */
    long last(int partition) {
        return counts[partition] == 0 ? Long.MIN_VALUE : times[partition][(int) ((counts[partition] - 1) % KEPT)];
    }

    /** Returns the lowest, or {@code Long.MIN_VALUE}. Ordinary disorder seldom goes below it several times in a row. */
    long floor(int partition) {
        long floor = last(partition);
        for (int i = 0; i < size(partition); i++) {
            floor = Math.min(floor, times[partition][i]);
        }
        return floor;
    }
}
