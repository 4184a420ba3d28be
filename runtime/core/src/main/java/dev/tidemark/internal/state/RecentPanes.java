package dev.tidemark.internal.state;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A cache from a time to the pane that takes it, so that an event costs a multiplication instead of a division and a
 * hash lookup. A pane itself says which times it takes, so a stale entry is merely a miss.
 */
public final class RecentPanes<T> {
    private static final int SIZE = 256;

    @SuppressWarnings("unchecked")
    private final @Nullable Pane<T>[] panes = (Pane<T>[]) new Pane<?>[SIZE];

    private final long offset;

    /** 2^64 divided by the step, rounded up. */
    private final long reciprocal;

    /** Each entry serves the times of one {@code step}, counted from {@code offset}. */
    public RecentPanes(long step, long offset) {
        this.offset = offset;
        this.reciprocal = Long.divideUnsigned(-1, Math.max(step, 2)) + 1;
    }

    public @Nullable Pane<T> taking(long time) {
        Pane<T> pane = panes[indexOf(time)];
        return pane != null && time >= pane.start && time <= pane.takesUntil ? pane : null;
    }

    public void remember(long time, Pane<T> pane) {
        panes[indexOf(time)] = pane;
    }

    void clear() {
        Arrays.fill(panes, null);
    }

    private int indexOf(long time) {
        return (int) Math.multiplyHigh(time - offset, reciprocal) & (SIZE - 1);
    }
}
