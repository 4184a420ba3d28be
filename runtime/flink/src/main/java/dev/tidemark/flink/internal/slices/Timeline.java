package dev.tidemark.flink.internal.slices;

import dev.tidemark.internal.state.Accumulators;
import dev.tidemark.internal.state.Fold;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The slices or sessions of one key, in order of time, each with its accumulator. Entries have the indexes from {@link
 * #head} to below {@link #tail}, and cover the time from their start to below their end.
 *
 * <p>Flink reads and copies state without knowing the aggregate. A timeline that comes from there holds the aggregate's
 * own accumulators, and must be {@link #attach attached} before it is changed.
 */
@SuppressWarnings("NullAway") // It has either cells or plain accumulators.
public final class Timeline<T> {
    /** The entry has taken an event since its last result that was not early. */
    public static final int PENDING = 1;

    /** The entry has taken an event since its last result. */
    public static final int FRESH = 2;

    private static final int FLAGS = PENDING | FRESH;
    private static final int ONE_EVENT = FLAGS + 1;
    private static final int STRIDE = 3;

    /** Nearly all events fall into the last few entries, where a scan beats a binary search. */
    private static final int SCANNED = 16;

    /** For each entry its start, its end, and its marks: the number of its events, and below that the flags. */
    private long[] spans;

    private @Nullable Accumulators<T> cells;
    private @Nullable Object @Nullable [] plain;
    private int head;
    private int tail;

    public Timeline(Fold<T> fold) {
        spans = new long[2 * STRIDE];
        cells = fold.newColumn();
    }

    /** Makes one that is not attached, for {@link #load} to fill. */
    Timeline(int size) {
        spans = new long[size * STRIDE];
        plain = new Object[size];
    }

    void load(long start, long end, long marks, @Nullable Object accumulator) {
        setSpan(tail, start, end, marks);
        plain[tail++] = accumulator;
    }

    public Timeline<T> attach(Fold<T> fold) {
        if (cells == null) {
            Accumulators<T> column = fold.newColumn();
            // From the end, so that the column grows once.
            for (int i = tail - 1; i >= 0; i--) {
                column.set(i, plain[i]);
            }
            cells = column;
            plain = null;
        }
        return this;
    }

    public int head() {
        return head;
    }

    public int tail() {
        return tail;
    }

    public int size() {
        return tail - head;
    }

    public boolean isEmpty() {
        return head == tail;
    }

    public long start(int index) {
        return spans[index * STRIDE];
    }

    public long end(int index) {
        return spans[index * STRIDE + 1];
    }

    long marks(int index) {
        return spans[index * STRIDE + 2];
    }

    public long events(int index) {
        return marks(index) / ONE_EVENT;
    }

    public boolean is(int index, int flag) {
        return (marks(index) & flag) != 0;
    }

    public void unmark(int index, int flags) {
        spans[index * STRIDE + 2] &= ~(long) flags;
    }

    public Accumulators<T> cells() {
        return cells;
    }

    /** Returns an entry's accumulator in the aggregate's own form. It may share parts with the entry. */
    public @Nullable Object accumulator(int index) {
        return cells == null ? plain[index] : cells.get(index);
    }

    /** Returns the last entry that starts at or before this time, or the index before the head. */
    int floor(long time) {
        int high = tail - 1;
        for (int stop = Math.max(head, tail - SCANNED); high >= stop; high--) {
            if (start(high) <= time) {
                return high;
            }
        }
        int low = head;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            if (start(middle) <= time) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return high;
    }

    /** Returns the first entry that starts at or after this time, or the tail. */
    int ceiling(long time) {
        return isEmpty() || start(head) >= time ? head : floor(time - 1) + 1;
    }

    /** Moves in a cell of a column, as an entry after all others. */
    public void append(long start, long end, long events, Accumulators<T> column, int cell) {
        cells.move(open(tail, start, end, events * ONE_EVENT | FLAGS), column, cell);
    }

    /** Adds the event that the fold read last over a span of time, and returns its entry. */
    public int add(long start, long end, int mergeDistance, T event, long operand) {
        int index = join(start, end, mergeDistance, 1);
        if (index < 0) {
            cells.start(~index, event, operand);
            return ~index;
        }
        cells.add(index, event, operand);
        return index;
    }

    /** Moves in an entry of another timeline, whose events arrived later, and returns the entry that has them now. */
    int take(Timeline<T> other, int from, int mergeDistance) {
        int index = join(other.start(from), other.end(from), mergeDistance, other.events(from));
        if (index < 0) {
            cells.move(~index, other.cells, from);
            return ~index;
        }
        cells.merge(index, other.cells, from);
        return index;
    }

    /** As {@link #take} for all entries. Ours step aside and return one by one, so that none is shifted many times. */
    void takeAll(Timeline<T> other, int mergeDistance, Fold<T> fold) {
        Timeline<T> later = new Timeline<>(fold);
        int kept = floor(other.start(other.head)) + 1;
        for (int i = kept; i < tail; i++) {
            later.moveIn(this, i);
        }
        cells.release(kept, tail);
        tail = kept;
        for (int from = other.head; from < other.tail; from++) {
            while (!later.isEmpty() && later.start(later.head) - mergeDistance < other.end(from)) {
                moveIn(later, later.head++);
            }
            take(other, from, mergeDistance);
        }
        while (!later.isEmpty()) {
            moveIn(later, later.head++);
        }
    }

    /** Sets a whole window, which may overlap others. It replaces one with the same start. */
    void put(long start, long end, int flags, @Nullable Object accumulator) {
        int index = floor(start);
        if (index >= head && start(index) == start) {
            setSpan(index, start, end, flags);
        } else {
            index = open(index + 1, start, end, flags);
        }
        cells.set(index, accumulator);
    }

    /** Moves the first entries to a new timeline. */
    Timeline<T> cutFirst(int count, Fold<T> fold) {
        Timeline<T> front = new Timeline<>(fold);
        front.appendFirst(this, count);
        return front;
    }

    /** Moves in the first entries of another timeline, which all come after ours. */
    void appendFirst(Timeline<T> other, int count) {
        for (int i = 0; i < count; i++) {
            moveIn(other, other.head);
            other.removeFirst();
        }
    }

    public void removeFirst() {
        cells.release(head, head + 1);
        head++;
    }

    /**
     * Makes one entry of a span and of all that it overlaps, or with a merge distance of 1 touches. Returns its index, or the
     * complement of that if it is new and its cell is yet to be started.
     */
    private int join(long start, long end, int mergeDistance, long events) {
        int index = floor(end - 1 + mergeDistance);
        if (index < head || end(index) <= start - mergeDistance) {
            return ~open(index + 1, start, end, events * ONE_EVENT | FLAGS);
        }
        long joinedEnd = Math.max(end, end(index));
        long joinedEvents = events + events(index);
        int first = index;
        for (; first > head && end(first - 1) > start - mergeDistance; first--) {
            cells.merge(first - 1, cells, first);
            joinedEvents += events(first - 1);
        }
        if (first < index) {
            shift(index + 1, first + 1);
        }
        setSpan(first, Math.min(start, start(first)), joinedEnd, joinedEvents * ONE_EVENT | FLAGS);
        return first;
    }

    private void moveIn(Timeline<T> other, int from) {
        cells.move(open(tail, other.start(from), other.end(from), other.marks(from)), other.cells, from);
    }

    /** Makes room before an entry, and returns the index of the room. It differs if the head has moved to 0. */
    private int open(int before, long start, long end, long marks) {
        int index = before;
        if (tail * STRIDE == spans.length) {
            if (head > size()) {
                index -= head;
                shift(head, 0);
                head = 0;
            } else {
                spans = Arrays.copyOf(spans, Math.max(2 * spans.length, 2 * STRIDE));
            }
        }
        if (index < tail) {
            shift(index, index + 1);
        } else {
            tail++;
        }
        setSpan(index, start, end, marks);
        return index;
    }

    /** Moves the entries from an index to the tail. */
    private void shift(int from, int to) {
        int count = tail - from;
        if (count > 0) {
            System.arraycopy(spans, from * STRIDE, spans, to * STRIDE, count * STRIDE);
            cells.shift(from, to, count);
        }
        if (to < from) {
            cells.release(to + count, tail);
        }
        tail = to + count;
    }

    private void setSpan(int index, long start, long end, long marks) {
        spans[index * STRIDE] = start;
        spans[index * STRIDE + 1] = end;
        spans[index * STRIDE + 2] = marks;
    }
}
