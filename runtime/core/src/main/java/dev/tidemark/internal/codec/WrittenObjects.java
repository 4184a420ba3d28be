package dev.tidemark.internal.codec;

import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the objects that were written, so that one that comes again can be written as a reference. Most accumulators
 * hold few, and those are found without hashing.
 */
final class WrittenObjects {
    static final int ABSENT = -1;

    private static final int FEW = 16;

    private final @Nullable Object[] first = new Object[FEW];
    private @Nullable IdentityHashMap<Object, Integer> rest;
    private int size;

    /** Returns how many objects were added after this one, or {@link #ABSENT}. */
    int distanceTo(Object value) {
        for (int i = Math.min(size, FEW) - 1; i >= 0; i--) {
            if (first[i] == value) {
                return size - 1 - i;
            }
        }
        Integer index = rest == null ? null : rest.get(value);
        return index == null ? ABSENT : size - 1 - index;
    }

    void add(Object value) {
        if (size < FEW) {
            first[size] = value;
        } else {
            if (rest == null) {
                rest = new IdentityHashMap<>();
            }
            rest.put(value, size);
        }
        size++;
    }

    void clear() {
        size = 0;
        rest = null;
    }
}
