package dev.tidemark.internal.state;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The accumulators of all keys for one window, or for one slice of time. A key's id is its cell. */
public final class Pane<T> extends KeyTable {
    private static final long[] NO_NUMBERS = {};

    public final Accumulators<T> accumulators;
    public long start;

    /** The last millisecond of the window; for a slice, of the first sliding window that it is in, or its own. */
    public long last;

    /** Events from the start up to this time belong in this pane alone, and fire nothing. Otherwise it is below all. */
    public long takesUntil = Long.MIN_VALUE;

    public long deadline;

    /** The next pane in the same bucket of {@link Panes}, or the next spare one. */
    @Nullable
    Pane<T> next;

    /** Two for each cell, if the owner sets them. For sessions they are the earliest and the latest time. */
    private long[] numbers = NO_NUMBERS;

    Pane(Accumulators<T> accumulators) {
        this.accumulators = accumulators;
    }

    public int size() {
        return idLimit();
    }

    public boolean has(Object key) {
        return find(key, hash(key)) != ABSENT;
    }

    /** Adds an event, counts a new cell as open, and returns the cell. */
    public int add(Object key, T event, long operand, OpenCount open) {
        int hash = hash(key);
        int cell = find(key, hash);
        if (cell != ABSENT) {
            accumulators.add(cell, event, operand);
            return cell;
        }
        cell = add(key, hash);
        accumulators.start(cell, event, operand);
        open.value++;
        return cell;
    }

    /** As {@link #add}, for an event that has been put into a cell of another column. */
    public void addCell(Object key, int hash, Accumulators<T> source, int from, OpenCount open) {
        int cell = find(key, hash);
        if (cell != ABSENT) {
            accumulators.merge(cell, source, from);
        } else {
            accumulators.move(add(key, hash), source, from);
            open.value++;
        }
    }

    /** Copies a cell of another pane, whose key is not here yet. */
    void addCopy(Pane<T> source, int from) {
        int cell = add(source.key(from), source.hashOf(from));
        accumulators.copy(cell, source.accumulators, from);
        if (source.numbers.length > 2 * from) {
            setNumbers(cell, source.firstNumber(from), source.secondNumber(from));
        }
    }

    /** As {@link #add}, and keeps the earliest and the latest time of each cell. */
    public void addWithTime(Object key, T event, long time, long operand, OpenCount open) {
        int known = size();
        int at = 2 * add(key, event, operand, open);
        if (at == 2 * known) {
            setNumbers(known, time, time);
        } else {
            // Times in one pane are close, so the differences fit. Math.min and max would compile to branches.
            long before = time - numbers[at];
            long after = time - numbers[at + 1];
            numbers[at] += before & (before >> 63);
            numbers[at + 1] += after & ~(after >> 63);
        }
    }

    public void setNumbers(int cell, long first, long second) {
        numbers = 2 * cell == numbers.length ? Arrays.copyOf(numbers, 2 * capacity()) : numbers;
        numbers[2 * cell] = first;
        numbers[2 * cell + 1] = second;
    }

    public void incrementFirstNumber(int cell) {
        numbers[2 * cell]++;
    }

    public long firstNumber(int cell) {
        return numbers[2 * cell];
    }

    public long secondNumber(int cell) {
        return numbers[2 * cell + 1];
    }

    public long earliest(int cell) {
        return numbers[2 * cell];
    }

    public long latest(int cell) {
        return numbers[2 * cell + 1];
    }
}
