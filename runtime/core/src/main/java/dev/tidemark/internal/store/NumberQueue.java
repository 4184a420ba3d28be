package dev.tidemark.internal.store;

import dev.tidemark.spi.NumericAggregate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The operands of a numeric aggregate by time, as a queue of two stacks in one array. An entry is a time, a value and a
 * count. Each in the front covers all later ones of the front, and {@link #backValue} covers the other entries.
 */
public final class NumberQueue {
    private static final int WIDTH = 3;
    private static final int VALUE = 1;
    private static final int COUNT = 2;

    private final NumericAggregate.Kind kind;
    private long[] cells = new long[WIDTH];

    /** The front is from here to below {@link #middle}, and the back from there to below {@link #end}. */
    private int start;

    private int middle;
    private int end;
    private long lastTime;
    private long backValue;
    private long backCount;

    public NumberQueue(NumericAggregate.Kind kind) {
        this.kind = kind;
    }

    /** Takes back what {@link #toArray} gave, or returns null if it cannot be that. */
    public static @Nullable NumberQueue of(NumericAggregate.Kind kind, long[] stored) {
        if (stored.length % WIDTH != 0
                || stored.length < 2 * WIDTH
                || stored[0] < 0
                || stored[0] >= stored.length / WIDTH - 1) {
            return null;
        }
        NumberQueue queue = new NumberQueue(kind);
        queue.cells = Arrays.copyOfRange(stored, WIDTH, stored.length);
        queue.middle = WIDTH * (int) stored[0];
        queue.end = queue.cells.length;
        queue.lastTime = queue.cells[queue.end - WIDTH];
        queue.backValue = stored[VALUE];
        queue.backCount = stored[COUNT];
        return queue;
    }

    /** Returns the number of entries in the front, the value and the count of the back, and then the entries. */
    public long[] toArray() {
        long[] stored = Arrays.copyOf(new long[] {(middle - start) / WIDTH, backValue, backCount}, WIDTH + end - start);
        System.arraycopy(cells, start, stored, WIDTH, end - start);
        return stored;
    }

    public int size() {
        return (end - start) / WIDTH;
    }

    public long firstTime() {
        return cells[start];
    }

    public long lastTime() {
        return lastTime;
    }

    /** An operand that is not later than the last entry joins that one, which is always in the back. */
    public void add(long time, long operand) {
        backValue = middle == end ? operand : kind.combine(backValue, operand);
        backCount = middle == end ? 1 : backCount + 1;
        if (middle < end && lastTime >= time) {
            cells[end - WIDTH + VALUE] = kind.combine(cells[end - WIDTH + VALUE], operand);
            cells[end - WIDTH + COUNT]++;
            return;
        }
        if (end == cells.length) {
            makeRoom();
        }
        lastTime = time;
        cells[end] = time;
        cells[end + VALUE] = operand;
        cells[end + COUNT] = 1;
        end += WIDTH;
    }

    private void makeRoom() {
        int length = end - start;
        int wanted = Math.max(WIDTH, 2 * length);
        long[] moved = wanted > cells.length * 5L / 4 || wanted < cells.length / 2 ? new long[wanted] : cells;
        System.arraycopy(cells, start, moved, 0, length);
        cells = moved;
        middle -= start;
        end = length;
        start = 0;
    }

    /** If that reaches into the back, the rest becomes the front. An {@link #add} must follow. */
    public void removeBefore(long time) {
        while (start < end && cells[start] < time) {
            start += WIDTH;
        }
        if (start > middle) {
            for (int at = end - 2 * WIDTH; at >= start; at -= WIDTH) {
                cells[at + VALUE] = kind.combine(cells[at + VALUE], cells[at + WIDTH + VALUE]);
                cells[at + COUNT] += cells[at + WIDTH + COUNT];
            }
            middle = end;
        }
    }

    public Object result() {
        boolean hasFront = start < middle;
        long value = hasFront ? kind.combine(cells[start + VALUE], backValue) : backValue;
        if (kind.isFloating()) {
            return kind.toDouble(value, hasFront ? cells[start + COUNT] + backCount : backCount);
        }
        return value;
    }
}
