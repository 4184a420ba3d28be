package dev.tidemark.internal.state;

import dev.tidemark.spi.NumericAggregate.Kind;
import java.util.Arrays;

/**
 * The slices of one key in order of time, with their total in constant amortised time and without subtracting, which
 * a minimum cannot do and a floating-point sum must not.
 *
 * <p>It is a queue of two stacks in one array. An entry before {@code split} holds the total from itself up to the
 * split. An entry after it holds its own value, and {@code backTotal} is the total of those.
 */
public final class SliceQueue {
    private static final int VALUE = 1;
    private static final int COUNT = 2;

    private final Kind kind;

    /** An entry is a slice's start and value, and for a mean its count. Positions are indices into the array. */
    private final int width;

    private long[] entries;
    private int head;
    private int split;
    private int tail;
    private long backTotal;
    private long count;

    public SliceQueue(Kind kind) {
        this.kind = kind;
        this.width = kind == Kind.MEAN ? 3 : 2;
        this.entries = new long[2 * width];
    }

    public boolean isEmpty() {
        return head == tail;
    }

    public long total() {
        if (head == split) {
            return backTotal;
        }
        return split == tail ? entries[head + VALUE] : kind.combine(entries[head + VALUE], backTotal);
    }

    /** Returns the number of events, for a mean. */
    public long count() {
        return count;
    }

    /** Adds a slice that is later than all here. */
    public void append(long start, long bits, long events) {
        makeRoom();
        backTotal = split == tail ? bits : kind.combine(backTotal, bits);
        write(tail, start, bits, events);
        tail += width;
    }

    /** Adds to any slice, and returns whether it is new. It may touch every entry. */
    public boolean insert(long start, long bits, long events) {
        makeRoom();
        int at = tail;
        while (at > head && entries[at - width] >= start) {
            at -= width;
        }
        boolean inFront = at < split;
        if (inFront) {
            for (int earlier = head; earlier < at; earlier += width) {
                entries[earlier + VALUE] = kind.combine(entries[earlier + VALUE], bits);
            }
        } else {
            backTotal = split == tail ? bits : kind.combine(backTotal, bits);
        }
        if (at < tail && entries[at] == start) {
            long before = width > COUNT ? entries[at + COUNT] : 0;
            count -= before;
            write(at, start, kind.combine(entries[at + VALUE], bits), before + events);
            return false;
        }
        System.arraycopy(entries, at, entries, at + width, tail - at);
        write(at, start, inFront ? kind.combine(bits, entries[at + VALUE]) : bits, events);
        tail += width;
        split += inFront ? width : 0;
        return true;
    }

    /** Removes the slices that start before {@code time}, and returns how many they were. */
    public int evictBefore(long time) {
        int evicted = 0;
        while (head < tail && entries[head] < time) {
            if (head == split) {
                moveBackToFront();
            }
            if (width > COUNT) {
                count -= entries[head + COUNT];
            }
            head += width;
            evicted++;
        }
        return evicted;
    }

    private void moveBackToFront() {
        for (int at = tail - 2 * width; at >= head; at -= width) {
            entries[at + VALUE] = kind.combine(entries[at + VALUE], entries[at + width + VALUE]);
        }
        split = tail;
    }

    private void write(int at, long start, long bits, long events) {
        entries[at] = start;
        entries[at + VALUE] = bits;
        if (width > COUNT) {
            entries[at + COUNT] = events;
            count += events;
        }
    }

    private void makeRoom() {
        if (tail < entries.length) {
            return;
        }
        if (head < entries.length / 4) {
            entries = Arrays.copyOf(entries, 2 * entries.length);
        } else {
            System.arraycopy(entries, head, entries, 0, tail - head);
            tail -= head;
            split -= head;
            head = 0;
        }
    }
}
