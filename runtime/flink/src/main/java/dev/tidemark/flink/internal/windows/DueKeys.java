package dev.tidemark.flink.internal.windows;

import dev.tidemark.internal.state.DeadlineHeap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/**
 * The keys that have more windows to fire under the current watermark, by the time of the next. They wait here with
 * their state, which spares a timer, a read and a write for each window. It is empty between watermarks.
 */
final class DueKeys<T> {
    private static final int MOST_KEYS = 1 << 14;
    private static final int MOST_ENTRIES = 1 << 19;

    /** A key whose state has been read, and is yet to be written. */
    record Due<T>(int id, KeyState<T> state, int entries) {}

    private final DeadlineHeap heap = new DeadlineHeap();
    private final List<Due<T>> byId = new ArrayList<>();
    private final ArrayDeque<Integer> freeIds = new ArrayDeque<>();
    private int entries;

    /** Returns false if there is no room. */
    boolean offer(KeyState<T> state, long time) {
        if (heap.size() >= MOST_KEYS || entries >= MOST_ENTRIES) {
            return false;
        }
        Due<T> due = new Due<>(freeIds.isEmpty() ? byId.size() : freeIds.pop(), state, state.entriesInMemory());
        if (due.id() == byId.size()) {
            byId.add(due);
        } else {
            byId.set(due.id(), due);
        }
        entries += due.entries();
        heap.add(due.id(), time, 0);
        return true;
    }

    boolean hasDue(long time) {
        return !heap.isEmpty() && heap.earliest() <= time;
    }

    long firstTime() {
        return heap.earliest();
    }

    Due<T> first() {
        return byId.get(heap.earliestId());
    }

    void postpone(Due<T> due, long time) {
        heap.postpone(due.id(), time);
    }

    void remove(Due<T> due) {
        heap.remove(due.id());
        entries -= due.entries();
        freeIds.push(due.id());
        if (heap.isEmpty()) {
            byId.clear();
            freeIds.clear();
        }
    }
}
