package dev.tidemark.pipeline;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives each key a small number, its id, under which callers keep state in arrays. Without removals, ids count up from
 * 0 in order of arrival, so results come in the same order in every JVM.
 *
 * <p>It is open-addressed and allocates only to grow. Keys come from outside, so a key that finds no slot near its home
 * goes to a {@link HashMap}, which copes with many {@code Comparable} keys of one hash.
 */
final class KeyTable {
    static final int ABSENT = -1;

    private static final int MAX_PROBES = 32;
    private static final int FIRST_CAPACITY = 2;

    /** Up to here, slots are kept a quarter full, since a second probe is a mispredicted branch; then half full. */
    private static final int SPARSE_CAPACITY = 1 << 14;

    /** 0 if empty. Else id + 1 in the low {@code bits}, and above them the part of the hash that the home leaves out. */
    private int[] slots = new int[4 * FIRST_CAPACITY];

    private int bits = Integer.numberOfTrailingZeros(slots.length);
    private @Nullable Object[] keys = new Object[FIRST_CAPACITY];

    /** The hash of each id in use; for a free id, the next free one. */
    private int[] hashes = new int[FIRST_CAPACITY];

    private @Nullable Map<Object, Integer> overflow;
    private int idLimit;
    private int freeId = ABSENT;

    static int hash(Object key) {
        return key.hashCode() * 0x9E3779B9;
    }

    /** Returns a number above every id in use. */
    int idLimit() {
        return idLimit;
    }

    int capacity() {
        return keys.length;
    }

    @SuppressWarnings("NullAway") // Only ids in use are asked for.
    Object key(int id) {
        return keys[id];
    }

    int hashOf(int id) {
        return hashes[id];
    }

    int find(Object key, int hash) {
        int[] table = slots;
        int mask = table.length - 1;
        int tag = hash << bits;
        int index = hash >>> -bits;
        int probes = MAX_PROBES;
        for (int slot = table[index & mask]; slot != 0; slot = table[++index & mask]) {
            int number = slot ^ tag;
            if ((number & ~mask) == 0) {
                Object candidate = keys[number - 1];
                if (candidate == key || key.equals(candidate)) {
                    return number - 1;
                }
            }
            if (--probes == 0) {
                break;
            }
        }
        return overflow == null ? ABSENT : overflow.getOrDefault(key, ABSENT);
    }

    /** Adds a key that is absent, and returns its id. */
    int add(Object key, int hash) {
        int id = freeId;
        if (id != ABSENT) {
            freeId = hashes[id];
        } else {
            if (idLimit == keys.length) {
                grow();
            }
            id = idLimit++;
        }
        keys[id] = key;
        hashes[id] = hash;
        place(id, hash);
        return id;
    }

    void remove(int id) {
        int index = slotOf(id);
        if (index != ABSENT) {
            vacate(index);
        } else if (overflow != null) {
            overflow.remove(key(id));
        }
        keys[id] = null;
        hashes[id] = freeId;
        freeId = id;
    }

    void clear() {
        Arrays.fill(slots, 0);
        Arrays.fill(keys, 0, idLimit, null);
        overflow = null;
        idLimit = 0;
        freeId = ABSENT;
    }

    private void place(int id, int hash) {
        int mask = slots.length - 1;
        int home = hash >>> -bits;
        for (int probe = 0; probe < MAX_PROBES; probe++) {
            int index = (home + probe) & mask;
            if (slots[index] == 0) {
                slots[index] = hash << bits | (id + 1);
                return;
            }
        }
        if (overflow == null) {
            overflow = new HashMap<>();
        }
        overflow.put(key(id), id);
    }

    private int slotOf(int id) {
        int mask = slots.length - 1;
        int home = hashes[id] >>> -bits;
        for (int probe = 0; probe < MAX_PROBES; probe++) {
            int index = (home + probe) & mask;
            if ((slots[index] & mask) == id + 1) {
                return index;
            }
        }
        return ABSENT;
    }

    /** Empties a slot, and moves later entries back so that none is cut off from its home. */
    private void vacate(int index) {
        int mask = slots.length - 1;
        int hole = index;
        for (int distance = 1; distance < MAX_PROBES; distance++) {
            int next = (hole + distance) & mask;
            if (slots[next] == 0) {
                break;
            }
            int home = hashes[(slots[next] & mask) - 1] >>> -bits;
            if (((next - home) & mask) >= distance) {
                slots[hole] = slots[next];
                hole = next;
                distance = 0;
            }
        }
        slots[hole] = 0;
    }

    /** Runs only when no id is free, so all below the limit are in use. */
    private void grow() {
        int capacity = 2 * keys.length;
        keys = Arrays.copyOf(keys, capacity);
        hashes = Arrays.copyOf(hashes, capacity);
        slots = new int[capacity * (capacity <= SPARSE_CAPACITY ? 4 : 2)];
        bits = Integer.numberOfTrailingZeros(slots.length);
        overflow = null;
        for (int id = 0; id < idLimit; id++) {
            place(id, hashes[id]);
        }
    }
}
