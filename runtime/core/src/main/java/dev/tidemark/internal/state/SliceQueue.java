package dev.tidemark.internal.state;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.LongPredicate;

/**
 * The slices of one key in order of time, with their total in constant amortised time and without subtracting, which
 * a minimum cannot do and a floating-point sum must not.
 *
 * <p>It is a queue of two stacks in one column. A cell before {@code split} holds the total from itself up to the
 * split. A cell after it holds its own value, and the cell {@code BACK} is the total of those.
 */
public class SliceQueue<T> {
    /** Gives a new accumulator for a cell. The total after the split is no slice's, and has the lowest possible start. */
    public interface Edit {
        Object apply(Object accumulator, long start);
    }

    private static final int BACK = 0;
    private static final int FIRST = 1;

    private final Accumulators<T> cells;
    private long[] starts = new long[2];
    private int head = FIRST;
    private int split = FIRST;
    private int tail = FIRST;

    public SliceQueue(Fold<T> fold) {
        cells = fold.newColumn();
    }

    public boolean isEmpty() {
        return head == tail;
    }

    /** Reads a short queue into the cache ahead of its use. The result has no meaning. */
    public final long fetch() {
        return starts[tail - 1] + cells.fetch(tail - 1);
    }

    /** Starts a cell with the total of a queue that is not empty. */
    public void total(Accumulators<T> target, int cell) {
        target.copy(cell, cells, head == split ? BACK : head);
        if (head < split && split < tail) {
            target.merge(cell, cells, BACK);
        }
    }

    /** Adds a slice that is later than all here, and takes its accumulator over. */
    public void append(long start, Accumulators<T> source, int from) {
        makeRoom();
        addToBack(source, from);
        starts[tail] = start;
        cells.move(tail++, source, from);
    }

    /** Adds to any slice, and returns whether it is new. It may touch every cell, and leaves the source whole. */
    public boolean insert(long start, Accumulators<T> source, int from) {
        makeRoom();
        int at = tail;
        while (at > head && starts[at - 1] >= start) {
            at--;
        }
        boolean inFront = at < split;
        if (inFront) {
            for (int earlier = head; earlier < at; earlier++) {
                cells.merge(earlier, source, from);
            }
        } else {
            addToBack(source, from);
        }
        if (at < tail && starts[at] == start) {
            cells.merge(at, source, from);
            return false;
        }
        System.arraycopy(starts, at, starts, at + 1, tail - at);
        cells.shift(at, at + 1, tail++ - at);
        starts[at] = start;
        cells.copy(at, source, from);
        if (inFront) {
            cells.merge(at, cells, at + 1);
            split++;
        }
        return true;
    }

    /** Removes the slices that start before {@code time}, and returns how many they were. */
    public int evictBefore(long time) {
        int first = head;
        while (head < tail && starts[head] < time) {
            if (head == split) {
                moveBackToFront();
            }
            head++;
        }
        cells.release(first, head);
        return head - first;
    }

    /** Makes an empty queue a copy of another. */
    public void copy(SliceQueue<T> other) {
        starts = starts.length < other.starts.length ? new long[other.starts.length] : starts;
        head = other.head;
        split = other.split;
        tail = other.tail;
        for (int at = head; at < tail; at++) {
            starts[at] = other.starts[at];
            cells.copy(at, other.cells, at);
        }
        if (split < tail) {
            cells.copy(BACK, other.cells, BACK);
        }
    }

    /** Replaces the accumulator of each cell. None of them may be null. */
    public final void edit(Edit edit) {
        for (int at = head; at < tail; at++) {
            cells.set(at, edit.apply(Objects.requireNonNull(cells.get(at)), starts[at]));
        }
        if (split < tail) {
            cells.set(BACK, edit.apply(Objects.requireNonNull(cells.get(BACK)), Long.MIN_VALUE));
        }
    }

    public void clear() {
        cells.release(BACK, isEmpty() ? BACK : tail);
        head = FIRST;
        split = FIRST;
        tail = FIRST;
    }

    /** Writes the partial totals as they are, since adding the slices up anew could round otherwise. */
    public void save(StateWriter out) {
        out.bytes.count(tail - head);
        out.bytes.unsigned(split - head);
        for (int at = head; at < tail; at++) {
            out.time(starts[at]);
            out.accumulator(cells, at);
        }
        if (split < tail) {
            out.accumulator(cells, BACK);
        }
    }

    /** Fills a queue that was never used, and returns how many slices it has. */
    public int restore(StateReader in, LongPredicate isStart) {
        int size = in.bytes.count();
        in.bytes.require(size > 0, "a key has no slice");
        split = FIRST + in.bytes.below(size + 1);
        starts = new long[FIRST + size];
        for (; tail < starts.length; tail++) {
            starts[tail] = in.time();
            in.bytes.require(
                    isStart.test(starts[tail]) && (tail == head || starts[tail] > starts[tail - 1]),
                    "a slice has impossible bounds");
            in.accumulator(cells, tail);
        }
        if (split < tail) {
            in.accumulator(cells, BACK);
        }
        return size;
    }

    private void addToBack(Accumulators<T> source, int from) {
        if (split == tail) {
            cells.copy(BACK, source, from);
        } else {
            cells.merge(BACK, source, from);
        }
    }

    private void moveBackToFront() {
        // The head is about to go, so nobody will ask for the total from it.
        for (int at = tail - 2; at > head; at--) {
            cells.merge(at, cells, at + 1);
        }
        cells.release(BACK, FIRST);
        split = tail;
    }

    private void makeRoom() {
        if (tail < starts.length) {
            return;
        }
        int unused = head - FIRST;
        if (unused == 0 || unused < starts.length / 4) {
            starts = Arrays.copyOf(starts, 2 * starts.length);
        } else {
            System.arraycopy(starts, head, starts, FIRST, tail - head);
            cells.shift(head, FIRST, tail - head);
            cells.release(tail - unused, tail);
            head -= unused;
            split -= unused;
            tail -= unused;
        }
    }
}
