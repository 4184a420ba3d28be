package dev.tidemark.internal.percentile;

import java.util.Arrays;
import java.util.function.LongConsumer;

/** A count for each bucket, in pages of 64 neighbouring buckets. Only a page that has a value exists. */
final class BucketPages {
    private static final int PAGE_BITS = 6;
    private static final int PAGE_SIZE = 1 << PAGE_BITS;
    private static final int FIRST_CAPACITY = 8;

    /** The first bucket of each page, in ascending order. */
    private int[] starts = new int[FIRST_CAPACITY];

    /** The counts of each page, followed by their total. */
    private long[][] pages = new long[FIRST_CAPACITY][];

    private int size;

    void add(int bucket, long count) {
        long[] page = page(bucket & -PAGE_SIZE);
        page[bucket & (PAGE_SIZE - 1)] += count;
        page[PAGE_SIZE] += count;
    }

    void addAll(BucketPages other) {
        for (int at = 0; at < other.size; at++) {
            long[] from = other.pages[at];
            long[] into = page(other.starts[at]);
            for (int i = 0; i <= PAGE_SIZE; i++) {
                into[i] += from[i];
            }
        }
    }

    private long[] page(int start) {
        // A binary search by masks, since a branch would often be mispredicted.
        int at = 0;
        for (int left = size; left > 0; left >>>= 1) {
            int half = (left + 1) >>> 1;
            at += half & ((starts[at + half - 1] - start) >> 31);
        }
        if (at == size || starts[at] != start) {
            insert(at, start);
        }
        return pages[at];
    }

    private void insert(int at, int start) {
        if (size == starts.length) {
            starts = Arrays.copyOf(starts, 2 * size);
            pages = Arrays.copyOf(pages, 2 * size);
        }
        System.arraycopy(starts, at, starts, at + 1, size - at);
        System.arraycopy(pages, at, pages, at + 1, size - at);
        starts[at] = start;
        pages[at] = new long[PAGE_SIZE + 1];
        size++;
    }

    /** Returns a bucket that no value lies below. There must be a value. */
    int lowerBound() {
        return starts[0];
    }

    /** Returns a bucket that no value lies above. There must be a value. */
    int upperBound() {
        return starts[size - 1] + PAGE_SIZE - 1;
    }

    /** Returns how many values lie in lower buckets than this one. */
    long countBelow(int bucket) {
        long count = 0;
        for (int at = 0; at < size && starts[at] < bucket; at++) {
            int lower = bucket - starts[at];
            if (lower >= PAGE_SIZE) {
                count += pages[at][PAGE_SIZE];
            } else {
                for (int i = 0; i < lower; i++) {
                    count += pages[at][i];
                }
            }
        }
        return count;
    }

    /** Gives an entry for each bucket that has a value. */
    void forEachEntry(LongConsumer action) {
        for (int at = 0; at < size; at++) {
            for (int i = 0; i < PAGE_SIZE; i++) {
                if (pages[at][i] != 0) {
                    action.accept(BucketCounts.entry(starts[at] + i, pages[at][i]));
                }
            }
        }
    }
}
