package dev.tidemark.internal.state;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives each key a small number, its id, under which callers keep state in arrays. Without removals, ids count up from
 * 0 in order of arrival, so results come in the same order in every JVM.
 *
 * <p>It is open-addressed and allocates only to grow. Keys come from outside, so a key that finds no slot near its home
 * goes to a {@link HashMap}, which copes with many {@code Comparable} keys of one hash.
 */
public sealed class KeyTable permits Pane {
    public static final int ABSENT = -1;

    private static final int MAX_PROBES = 32;
    private static final int FIRST_CAPACITY = 2;
    private static final int LARGEST_RESERVE = 1 << 28;

    /** Up to here, slots are kept a quarter full, since a second probe is a mispredicted branch; then half full. */
    private static final int SPARSE_CAPACITY = 1 << 14;

    /** 0 if empty. Else id + 1 in the low bits, and above them the part of the hash that the home leaves out. */
    private int[] slots = new int[4 * FIRST_CAPACITY];

    private @Nullable Object[] keys = new Object[FIRST_CAPACITY];

    /** The hash of each id in use; for a free id, the next free one. */
    private int[] hashes = new int[FIRST_CAPACITY];

    private @Nullable Map<Object, Integer> overflow;
    private int idLimit;
    private int freeId = ABSENT;

    public static int hash(Object key) {
        return key.hashCode() * 0x9E3779B9;
    }

    /** Returns a number above every id in use. */
    public int idLimit() {
        return idLimit;
    }

    public int capacity() {
        return keys.length;
    }

    @SuppressWarnings("NullAway") // Only ids in use are asked for.
    public Object key(int id) {
        return keys[id];
    }

    public boolean isInUse(int id) {
        return keys[id] != null;
    }

    public int hashOf(int id) {
        return hashes[id];
    }

    public int find(Object key, int hash) {
        int id = idNearHome(hash);
        return id >= 0 && id < idLimit && holds(id, key) ? id : probe(key, spread(hash, slots));
    }

    /** Returns the id in the first two slots whose hash matches. If there is none, the number is no id. */
    private int idNearHome(int hash) {
        int[] table = slots;
        int mask = table.length - 1;
        long spread = spread(hash, table);
        int home = (int) (spread >>> 32);
        // A slot whose hash matches leaves just its id, and any other a large number. Choosing between the first two
        // slots without a branch spares a misprediction for about one key in eight.
        int first = (table[home & mask] ^ (int) spread) + Integer.MAX_VALUE;
        int second = (table[(home + 1) & mask] ^ (int) spread) + Integer.MAX_VALUE;
        return Math.min(first, second) - Integer.MIN_VALUE;
    }

    /**
     * Returns the id that a key with this hash most likely has, or else 0. It is for reading a key's state into the cache
     * ahead of time, so it has no branch that could be mispredicted.
     */
    public int guessId(int hash) {
        int id = idNearHome(hash);
        return id & ((~id & (id - idLimit)) >> 31);
    }

    /** Reads what the table has for an id into the cache. The result has no meaning. */
    public int fetch(int id) {
        return hashes[id] + (keys[id] == slots ? 1 : 0);
    }

    /** Visits the id of the key {@code only}, if it is here. If that is null, it visits every id in use. */
    public void forEachId(@Nullable Object only, IntConsumer visitor) {
        if (only != null) {
            int id = find(only, hash(only));
            if (id != ABSENT) {
                visitor.accept(id);
            }
            return;
        }
        for (int id = 0; id < idLimit; id++) {
            if (keys[id] != null) {
                visitor.accept(id);
            }
        }
    }

    /** Reads the slot at which a search starts, which brings it into the cache. */
    public int homeSlot(int hash) {
        return slots[home(hash)];
    }

    private int probe(Object key, long spread) {
        int mask = slots.length - 1;
        int home = (int) (spread >>> 32);
        for (int probe = 0; probe < MAX_PROBES; probe++) {
            int slot = slots[(home + probe) & mask];
            if (slot == 0) {
                break;
            }
            if ((slot & ~mask) == (int) spread && holds((slot & mask) - 1, key)) {
                return (slot & mask) - 1;
            }
        }
        return overflow == null ? ABSENT : overflow.getOrDefault(key, ABSENT);
    }

    private boolean holds(int id, Object key) {
        Object candidate = keys[id];
        return candidate == key || (candidate != null && key.equals(candidate));
    }

    /** Returns a key's home in the high half, and in the low half the rest of its hash, clear of the bits of an id. */
    private static long spread(int hash, int[] table) {
        return Integer.toUnsignedLong(hash) * table.length;
    }

    private int home(int hash) {
        return (int) (spread(hash, slots) >>> 32);
    }

    /** Adds a key that is absent, and returns its id. */
    public int add(Object key, int hash) {
        int id = freeId;
        if (id != ABSENT) {
            freeId = hashes[id];
        } else {
            if (idLimit == keys.length) {
                grow(2 * keys.length);
            }
            id = idLimit++;
        }
        keys[id] = key;
        hashes[id] = hash;
        place(id, hash);
        return id;
    }

    public void remove(int id) {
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

    /**
     * Removes a key, but keeps its id and its slot until {@link #compact}. So ids stay in order of arrival. A table that
     * retires keys never calls {@link #remove}, and is compacted whenever it is full.
     */
    public void retire(int id) {
        if (overflow != null) {
            overflow.remove(key(id));
        }
        keys[id] = null;
    }

    /** Renumbers the keys from 0 in their order, and grows unless that frees a quarter of the ids. */
    public void compact() {
        int count = 0;
        for (int id = 0; id < idLimit; id++) {
            if (keys[id] != null) {
                keys[count] = keys[id];
                hashes[count++] = hashes[id];
            }
        }
        Arrays.fill(keys, count, idLimit, null);
        idLimit = count;
        if (count > keys.length / 4 * 3) {
            grow(2 * keys.length);
        } else {
            Arrays.fill(slots, 0);
            placeAll();
        }
    }

    public void clear() {
        Arrays.fill(slots, 0);
        Arrays.fill(keys, 0, idLimit, null);
        overflow = null;
        idLimit = 0;
        freeId = ABSENT;
    }

    private void place(int id, int hash) {
        int mask = slots.length - 1;
        int home = home(hash);
        int rest = (int) spread(hash, slots);
        for (int probe = 0; probe < MAX_PROBES; probe++) {
            int index = (home + probe) & mask;
            int slot = slots[index];
            // A key that keeps coming back takes the slot that it left when it was retired.
            if (slot == 0 || ((slot & ~mask) == rest && keys[(slot & mask) - 1] == null)) {
                slots[index] = rest | (id + 1);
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
        int home = home(hashes[id]);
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
            int home = home(hashes[(slots[next] & mask) - 1]);
            if (((next - home) & mask) >= distance) {
                slots[hole] = slots[next];
                hole = next;
                distance = 0;
            }
        }
        slots[hole] = 0;
    }

    /** Makes room for this many keys in a table that is empty. */
    void reserve(int count) {
        if (count > keys.length) {
            grow(Integer.highestOneBit(Math.min(count, LARGEST_RESERVE) - 1) << 1);
        }
    }

    /** Runs only when no id is free, so all below the limit are in use. */
    private void grow(int capacity) {
        keys = Arrays.copyOf(keys, capacity);
        hashes = Arrays.copyOf(hashes, capacity);
        slots = new int[capacity * (capacity <= SPARSE_CAPACITY ? 4 : 2)];
        placeAll();
    }

    private void placeAll() {
        overflow = null;
        for (int id = 0; id < idLimit; id++) {
            place(id, hashes[id]);
        }
    }
}
