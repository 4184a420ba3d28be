package dev.tidemark.internal.state;

import java.util.Arrays;

/** The sessions of one key, in order of time. They never touch, so their starts and their ends both ascend. */
public final class SessionList {
    private static final int WIDTH = 3;
    private static final int END = 1;
    private static final int CELL = 2;
    private static final int LINEAR_SEARCH = 16;

    /** Start, end and accumulator cell of each session. A position is the index of a session's start. */
    private long[] entries = new long[WIDTH];

    private int head;
    private int tail;

    public static int next(int position) {
        return position + WIDTH;
    }

    public int size() {
        return (tail - head) / WIDTH;
    }

    public void clear() {
        head = 0;
        tail = 0;
    }

    public int first() {
        return head;
    }

    /** Returns the position of the last session, which is before the first if there is none. */
    public int last() {
        return tail - WIDTH;
    }

    public boolean has(int position) {
        return position < tail;
    }

    public long start(int position) {
        return entries[position];
    }

    public long end(int position) {
        return entries[position + END];
    }

    public int cell(int position) {
        return (int) entries[position + CELL];
    }

    /** Returns the cell of the first session, or if there is none, any number that is not negative. */
    public int guessCell() {
        return cell(Math.min(head, entries.length - WIDTH));
    }

    /** Returns the position of the first session whose end is at or after {@code time}, or the one after the last. */
    public int firstEndingFrom(long time) {
        int low = head;
        int high = tail;
        while (high - low > LINEAR_SEARCH * WIDTH) {
            int middle = low + (high - low) / (2 * WIDTH) * WIDTH;
            if (end(middle) < time) {
                low = next(middle);
            } else {
                high = middle;
            }
        }
        while (low < high && end(low) < time) {
            low = next(low);
        }
        return low;
    }

    public void setBounds(int position, long start, long end) {
        entries[position] = start;
        entries[position + END] = end;
    }

    public void insert(int position, long start, long end, int cell) {
        int at = position;
        if (tail == entries.length) {
            if (head > entries.length / 4) {
                System.arraycopy(entries, head, entries, 0, tail - head);
                at -= head;
                tail -= head;
                head = 0;
            } else {
                entries = Arrays.copyOf(entries, 2 * entries.length);
            }
        }
        System.arraycopy(entries, at, entries, at + WIDTH, tail - at);
        tail += WIDTH;
        setBounds(at, start, end);
        entries[at + CELL] = cell;
    }

    public void remove(int position) {
        tail -= WIDTH;
        System.arraycopy(entries, position + WIDTH, entries, position, tail - position);
    }

    public void removeFirst() {
        head += WIDTH;
    }
}
