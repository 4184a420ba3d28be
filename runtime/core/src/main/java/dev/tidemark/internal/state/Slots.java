package dev.tidemark.internal.state;

import java.util.Arrays;

/** Hands out small numbers to index arrays with, and takes them back. New ones count up from 0. */
public final class Slots {
    private int[] free = new int[16];
    private int freeCount;
    private int limit;

    public int take() {
        return freeCount > 0 ? free[--freeCount] : limit++;
    }

    public void give(int slot) {
        if (freeCount == free.length) {
            free = Arrays.copyOf(free, 2 * freeCount);
        }
        free[freeCount++] = slot;
    }
}
