package dev.tidemark.internal.operator;

import static dev.tidemark.internal.state.Batch.SIZE;

import dev.tidemark.internal.state.Accumulators;
import dev.tidemark.internal.state.KeyTable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Work on sessions that are too many for the processor's caches. One at a time, an event waits for memory five times in
 * a row. Here each of those reads is first made for a whole batch, so that the waits overlap.
 *
 * <p>The events must be on time, so that none is late or fires anything, and their accumulators must be only numbers.
 */
final class SessionBatch<T> {
    private final SessionWindows<T> windows;
    private final @Nullable Object[] keys = new Object[SIZE];
    private final Accumulators<T> events;
    private final long[] timestamps = new long[SIZE];
    private final int[] hashes = new int[SIZE];
    private final int[] ids = new int[SIZE];
    private final int[] cells = new int[SIZE];
    private int size;

    /** Keeps the JIT from removing the reads that only fill the cache. */
    @SuppressWarnings("unused")
    private long fetched;

    SessionBatch(SessionWindows<T> windows) {
        this.windows = windows;
        this.events = windows.fold.newColumn();
    }

    /** Until it is applied, an event counts as an open window, so that the limit on them is never passed. */
    void add(Object key, T event, long timestamp, long operand) {
        keys[size] = key;
        timestamps[size] = timestamp;
        events.start(size, event, operand);
        windows.open.value++;
        if (++size == SIZE) {
            flush();
        }
    }

    /** Applies the events in order of arrival, and lets go of their keys. */
    @SuppressWarnings("NullAway") // No key below the size is null.
    void flush() {
        int count = size;
        if (count == 0) {
            return;
        }
        size = 0;
        windows.open.value -= count;
        for (int i = 0; i < count; i++) {
            hashes[i] = KeyTable.hash(keys[i]);
        }
        for (int i = 0; i < count; i++) {
            ids[i] = windows.keys.guessId(hashes[i]);
        }
        fetch(count);
        for (int i = 0; i < count; i++) {
            int cell = windows.cellOnTime(keys[i], hashes[i], timestamps[i]);
            if (cell < 0) {
                windows.accumulators.move(~cell, events, i);
            } else {
                windows.accumulators.merge(cell, events, i);
            }
        }
        Arrays.fill(keys, 0, count, null);
    }

    /** Reads the state of keys that the watermark has made due into the cache, and their slots in the key table. */
    void fetchDue() {
        int count = windows.deadlines.someDue(windows.watermark, ids);
        fetch(count);
        for (int i = 0; i < count; i++) {
            fetched += windows.keys.homeSlot(windows.keys.hashOf(ids[i]));
        }
    }

    private void fetch(int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += windows.keys.fetch(ids[i]) + windows.deadlines.deadline(ids[i]);
        }
        for (int i = 0; i < count; i++) {
            sum += windows.lists[ids[i]].first();
        }
        for (int i = 0; i < count; i++) {
            cells[i] = windows.lists[ids[i]].guessCell();
        }
        for (int i = 0; i < count; i++) {
            sum += windows.accumulators.fetch(cells[i]);
        }
        fetched = sum;
    }
}
