package dev.tidemark.internal.state;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Primitive updates to panes that are too large for the processor's caches. One at a time, each waits for its key and
 * then for its slot to come from memory. In a batch those waits overlap: with a million keys, that halves the cost.
 */
public final class Batch<T> {
    /** A pane with room for no more keys than this is updated at once, which is faster while it fits the second-level cache. */
    public static final int LARGE_PANE = 1 << 14;

    /** How many reads from memory are started together. */
    public static final int SIZE = 128;

    private final OpenCount open;
    private final @Nullable Object[] keys = new Object[SIZE];
    private final Accumulators<T> events;
    private final int[] hashes = new int[SIZE];

    @SuppressWarnings("unchecked")
    private final @Nullable Pane<T>[] panes = (Pane<T>[]) new Pane<?>[SIZE];

    private int size;

    /** Keeps the JIT from removing the loads that fetch the slots. */
    @SuppressWarnings("unused")
    private int fetched;

    public Batch(Fold<T> fold, OpenCount open) {
        this.events = fold.newColumn();
        this.open = open;
    }

    /** Until it is applied, an update counts as an open window, so that the limit on them is never passed. */
    public void add(Pane<T> pane, Object key, T event, long operand) {
        if (panes[size] != pane) {
            panes[size] = pane;
        }
        keys[size] = key;
        events.start(size, event, operand);
        open.value++;
        if (++size == SIZE) {
            applyUpdates();
        }
    }

    /** Applies what waits, and lets go of keys and panes. */
    public void flush() {
        if (panes[0] != null) {
            applyUpdates();
            Arrays.fill(keys, null);
            Arrays.fill(panes, null);
        }
    }

    @SuppressWarnings("NullAway") // Nothing below the size is null.
    private void applyUpdates() {
        int count = size;
        size = 0;
        for (int i = 0; i < count; i++) {
            hashes[i] = KeyTable.hash(keys[i]);
        }
        int slots = 0;
        for (int i = 0; i < count; i++) {
            slots += panes[i].homeSlot(hashes[i]);
        }
        fetched = slots;
        open.value -= count;
        for (int i = 0; i < count; i++) {
            panes[i].addCell(keys[i], hashes[i], events, i, open);
        }
    }
}
