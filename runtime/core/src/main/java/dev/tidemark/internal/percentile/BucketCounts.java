package dev.tidemark.internal.percentile;

import dev.tidemark.spi.Row;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * How many values fell into each bucket of the {@link BucketScale}. There is a fixed number of buckets, so memory is
 * bounded although buckets are never joined, and the counts are the same in whatever order values are added and merged.
 *
 * <p>The bucket of a new value is appended to a short list, which is counted into pages when it is full. So a window with
 * few values stays small, and an event touches little memory. Counting each value at once, in pages or in a sorted array,
 * missed the processor's caches so often that the tumbling benchmark cost over five times one sum.
 *
 * <p>Rows, snapshots and savepoints hold entries. An entry is a {@code long} with a bucket in its low 20 bits and a count
 * above them, so it is never zero. Entries come in any order, and several may have the same bucket.
 */
public final class BucketCounts extends Row.Bag {
    private static final int BUCKET_BITS = 20;
    private static final int FIRST_CAPACITY = 8;
    private static final int MOST_LISTED = 128;

    private int[] listed = new int[FIRST_CAPACITY];
    private int listSize;
    private @Nullable BucketPages pages;

    /** Rebuilds one from its {@link #numbers}. */
    public static BucketCounts of(long[] entries) {
        BucketCounts counts = new BucketCounts();
        for (long entry : entries) {
            long count = entry >>> BUCKET_BITS;
            if (count == 0 || bucket(entry) > BucketScale.NAN) {
                throw new IllegalArgumentException("The stored buckets of a percentile are damaged");
            }
            if (count == 1) {
                counts.add(entry);
            } else {
                counts.pages().add(bucket(entry), count);
            }
        }
        return counts;
    }

    /** Returns the entry that counts this value once. */
    public static long entryOf(double value) {
        return entry(BucketScale.bucketOf(value), 1);
    }

    /** Returns the rounded value that an entry counts. */
    public static double valueOf(long entry) {
        return BucketScale.valueOf(bucket(entry));
    }

    static long entry(int bucket, long count) {
        return count << BUCKET_BITS | bucket;
    }

    private static int bucket(long entry) {
        return (int) entry & ((1 << BUCKET_BITS) - 1);
    }

    /** Adds the entry of one value. */
    public void add(long entry) {
        append(bucket(entry));
    }

    private void append(int bucket) {
        if (listSize == MOST_LISTED) {
            countList();
        } else if (listSize == listed.length) {
            listed = Arrays.copyOf(listed, 4 * listSize);
        }
        listed[listSize++] = bucket;
    }

    private void countList() {
        addListOf(this);
        listSize = 0;
    }

    private void addListOf(BucketCounts source) {
        BucketPages counts = pages();
        for (int i = 0; i < source.listSize; i++) {
            counts.add(source.listed[i], 1);
        }
    }

    private BucketPages pages() {
        if (pages == null) {
            pages = new BucketPages();
        }
        return pages;
    }

    /** Adds the values of another, which stays unchanged and unshared. */
    public void addAll(BucketCounts other) {
        if (pages == null && other.pages == null && listSize + other.listSize <= MOST_LISTED) {
            for (int i = 0; i < other.listSize; i++) {
                append(other.listed[i]);
            }
            return;
        }
        countList();
        addListOf(other);
        if (other.pages != null) {
            pages().addAll(other.pages);
        }
    }

    /**
     * Returns the rounded value of rank ⌈percent / 100 × n⌉ among n values, n being at least 1, or NaN if any is NaN. It
     * halves a range of buckets, which needs no sorting, and so neither changes nor allocates anything.
     */
    public double percentile(double percent) {
        int low = pages == null ? BucketScale.NAN : pages.lowerBound();
        int high = pages == null ? 0 : pages.upperBound();
        for (int i = 0; i < listSize; i++) {
            low = Math.min(low, listed[i]);
            high = Math.max(high, listed[i]);
        }
        long total = countBelow(high + 1);
        if (high >= BucketScale.NAN && countBelow(BucketScale.NAN) < total) {
            return Double.NaN;
        }
        long rank = rank(percent, total);
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (countBelow(middle) < rank) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return BucketScale.valueOf(low);
    }

    private long countBelow(int bucket) {
        int count = 0;
        for (int i = 0; i < listSize; i++) {
            count += (listed[i] - bucket) >>> 31;
        }
        return pages == null ? count : count + pages.countBelow(bucket);
    }

    /**
     * Returns the lowest rank whose share of the values reaches the percentage. Rounding up a product can miss by one,
     * since a {@code double} is not exactly 99.9. A share that is exactly 99.9 % rounds to that same {@code double}.
     */
    private static long rank(double percent, long count) {
        long rank = Math.max(1, (long) (percent * (double) count / 100));
        return 100.0 * (double) rank / (double) count >= percent ? rank : Math.min(rank + 1, count);
    }

    @Override
    public BucketCounts copy() {
        BucketCounts copy = new BucketCounts();
        copy.addAll(this);
        return copy;
    }

    @Override
    public List<Object> values() {
        return List.of();
    }

    @Override
    public long[] numbers() {
        LongStream.Builder entries = LongStream.builder();
        for (int i = 0; i < listSize; i++) {
            entries.add(entry(listed[i], 1));
        }
        if (pages != null) {
            pages.forEachEntry(entries);
        }
        return entries.build().toArray();
    }
}
