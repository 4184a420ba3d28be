package dev.tidemark.internal.store;

import dev.tidemark.internal.state.DeadlineHeap;
import dev.tidemark.internal.state.Slots;
import dev.tidemark.internal.state.StateWriter;
import java.util.Arrays;

/**
 * Any number of timers for each owner. It allocates only to grow.
 *
 * <p>The usual thing to do with a timer is to cancel it and set a later one. That leaves the heap alone: the new timer
 * takes the place of the one that was cancelled last, which is too early, and is put right when it reaches the top.
 */
public final class Timers implements TimerQueue {
    private static final int NONE = -1;

    private final Slots slots = new Slots();
    private final DeadlineHeap heap = new DeadlineHeap();
    private long[] times = new long[16];
    private long[] sequences = new long[16];
    private int[] owners = new int[16];

    /** How many timers each owner has. */
    private int[] counts = new int[16];

    /** The slot of one timer of each owner, or NONE. Most owners have no other, and so never need the buckets. */
    private int[] direct = none(16);

    /** Finds the slot of any other timer: each bucket starts a chain through {@code next}. */
    private int[] buckets = none(64);

    private int[] next = new int[16];
    private int cancelled = NONE;
    private long sequence;
    private int size;

    @Override
    public boolean isEmpty() {
        return size == 0;
    }

    @Override
    public boolean has(int owner) {
        return owner < counts.length && counts[owner] > 0;
    }

    @Override
    public boolean set(int owner, long time) {
        if (owner >= counts.length) {
            int known = counts.length;
            counts = Arrays.copyOf(counts, 2 * owner);
            direct = Arrays.copyOf(direct, 2 * owner);
            Arrays.fill(direct, known, direct.length, NONE);
        } else if (counts[owner] > 0 && isSet(owner, time)) {
            return false;
        }
        int slot = cancelled;
        if (slot == NONE) {
            slot = newSlot();
            heap.add(slot, time, sequence);
        } else {
            cancelled = NONE;
            heap.noLaterThan(slot, time);
        }
        times[slot] = time;
        owners[slot] = owner;
        sequences[slot] = sequence++;
        if (direct[owner] == NONE) {
            direct[owner] = slot;
        } else {
            link(slot);
        }
        counts[owner]++;
        size++;
        return true;
    }

    private boolean isSet(int owner, long time) {
        int slot = buckets[bucketOf(owner, time)];
        while (slot != NONE && (times[slot] != time || owners[slot] != owner)) {
            slot = next[slot];
        }
        return slot != NONE || (direct[owner] != NONE && times[direct[owner]] == time);
    }

    @Override
    public boolean cancel(int owner, long time) {
        if (!has(owner)) {
            return false;
        }
        int slot = direct[owner];
        if (slot != NONE && times[slot] == time) {
            direct[owner] = NONE;
        } else {
            slot = unlink(owner, time);
            if (slot == NONE) {
                return false;
            }
        }
        discardCancelled();
        cancelled = slot;
        counts[owner]--;
        size--;
        return true;
    }

    @Override
    public long firstTime() {
        discardCancelled();
        while (size > 0 && heap.rank(heap.earliestId()) != sequences[heap.earliestId()]) {
            int slot = heap.earliestId();
            heap.postpone(slot, times[slot], sequences[slot]);
        }
        return heap.earliest();
    }

    @Override
    public int firstOwner() {
        return owners[heap.earliestId()];
    }

    @Override
    public void save(StateWriter out, int[] places) {
        discardCancelled();
        out.bytes.count(size);
        for (int position = 0; position < size; position++) {
            int slot = heap.idAt(position);
            out.bytes.unsigned(places[owners[slot]]);
            out.time(times[slot]);
            out.rank(sequences[slot]);
        }
    }

    @Override
    public boolean restore(int owner, long time, long rank) {
        long after = Math.max(sequence, rank + 1);
        sequence = rank;
        boolean isNew = set(owner, time);
        sequence = after;
        return isNew;
    }

    private void discardCancelled() {
        if (cancelled != NONE) {
            heap.remove(cancelled);
            slots.give(cancelled);
            cancelled = NONE;
        }
    }

    private int newSlot() {
        int slot = slots.take();
        if (slot == times.length) {
            times = Arrays.copyOf(times, 2 * slot);
            sequences = Arrays.copyOf(sequences, 2 * slot);
            owners = Arrays.copyOf(owners, 2 * slot);
            next = new int[2 * slot];
            buckets = none(2 * buckets.length);
            // The arrays grow only when no slot is free.
            for (int used = 0; used < slot; used++) {
                if (direct[owners[used]] != used) {
                    link(used);
                }
            }
        }
        return slot;
    }

    private void link(int slot) {
        int bucket = bucketOf(owners[slot], times[slot]);
        next[slot] = buckets[bucket];
        buckets[bucket] = slot;
    }

    private int unlink(int owner, long time) {
        int bucket = bucketOf(owner, time);
        int before = NONE;
        for (int slot = buckets[bucket]; slot != NONE; slot = next[slot]) {
            if (times[slot] == time && owners[slot] == owner) {
                if (before == NONE) {
                    buckets[bucket] = next[slot];
                } else {
                    next[before] = next[slot];
                }
                return slot;
            }
            before = slot;
        }
        return NONE;
    }

    private int bucketOf(int owner, long time) {
        long mixed = (time + owner * 0xD1B54A32D192ED03L) * 0x9E3779B97F4A7C15L;
        return (int) (((mixed >>> 32) * buckets.length) >>> 32);
    }

    private static int[] none(int length) {
        int[] empty = new int[length];
        Arrays.fill(empty, NONE);
        return empty;
    }
}
