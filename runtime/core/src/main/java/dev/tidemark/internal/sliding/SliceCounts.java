package dev.tidemark.internal.sliding;

import java.util.Arrays;

/** A count for each of some slices, which are named by their starts, and the total of those counts. */
final class SliceCounts {
    /** In rising order from {@code head} to below {@code tail}. */
    private long[] starts = new long[2];

    private int[] counts = new int[2];
    private int head;
    private int tail;
    private int total;

    int total() {
        return total;
    }

    void add(long slice, int count) {
        int at = Arrays.binarySearch(starts, head, tail, slice);
        at = at >= 0 ? at : insert(~at, slice);
        counts[at] += count;
        total += count;
    }

    private int insert(int before, long slice) {
        int at = before;
        if (tail == starts.length) {
            int size = tail - head;
            starts = Arrays.copyOfRange(starts, head, tail + size + 2);
            counts = Arrays.copyOfRange(counts, head, tail + size + 2);
            at -= head;
            head = 0;
            tail = size;
        }
        System.arraycopy(starts, at, starts, at + 1, tail - at);
        System.arraycopy(counts, at, counts, at + 1, tail++ - at);
        starts[at] = slice;
        counts[at] = 0;
        return at;
    }

    /** Removes the slices that start before a time, and returns the sum of their counts. */
    int removeBefore(long time) {
        int before = total;
        while (head < tail && starts[head] < time) {
            total -= counts[head++];
        }
        return before - total;
    }

    SliceCounts copy() {
        SliceCounts copy = new SliceCounts();
        copy.starts = Arrays.copyOfRange(starts, head, tail);
        copy.counts = Arrays.copyOfRange(counts, head, tail);
        copy.tail = tail - head;
        copy.total = total;
        return copy;
    }
}
