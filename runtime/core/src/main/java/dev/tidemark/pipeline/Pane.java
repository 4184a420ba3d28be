package dev.tidemark.pipeline;

import org.jspecify.annotations.Nullable;

/** The accumulators of all keys for one window, or for one slice of time. A key's id is its cell. */
final class Pane<T> {
    final KeyTable keys = new KeyTable();
    final Accumulators<T> accumulators;
    long start;

    /** The last millisecond of the window; for a slice, of the first window that it is in. */
    long last;

    long deadline;

    /** The next pane in the same bucket of {@link Panes}, or the next spare one. */
    @Nullable
    Pane<T> next;

    Pane(Accumulators<T> accumulators) {
        this.accumulators = accumulators;
    }

    int size() {
        return keys.idLimit();
    }

    boolean has(Object key) {
        return keys.find(key, KeyTable.hash(key)) != KeyTable.ABSENT;
    }

    /** Adds an event, counts a new cell as open in {@code owner}, and returns the cell. */
    int add(Object key, T event, long operand, Operator<T> owner) {
        int hash = KeyTable.hash(key);
        int cell = keys.find(key, hash);
        if (cell != KeyTable.ABSENT) {
            accumulators.add(cell, event, operand);
            return cell;
        }
        cell = keys.add(key, hash);
        accumulators.start(cell, event, operand);
        owner.open++;
        return cell;
    }
}
