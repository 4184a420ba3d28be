package dev.tidemark.internal.state;

import java.util.Arrays;

/**
 * A deadline for each of some ids, with the earliest on top: a binary heap in primitive arrays. Among equal deadlines
 * the lowest rank comes first, so the order does not depend on how the heap came to be.
 */
public final class DeadlineHeap {
    private long[] deadlines = new long[16];
    private int[] ids = new int[16];
    private int[] positions = new int[16];
    private long[] ranks = new long[16];
    private int size;

    public boolean isEmpty() {
        return size == 0;
    }

    public int size() {
        return size;
    }

    /** Returns one of the ids, in no useful order, for each position below the size. */
    public int idAt(int position) {
        return ids[position];
    }

    public long earliest() {
        return size == 0 ? Long.MAX_VALUE : deadlines[0];
    }

    public int earliestId() {
        return ids[0];
    }

    /** Fills an array with ids that are due by a time, from the top of the heap down. Returns how many they are. */
    public int someDue(long time, int[] found) {
        int count = size > 0 && deadlines[0] <= time ? 1 : 0;
        found[0] = 0;
        for (int i = 0; i < count; i++) {
            int position = found[i];
            found[i] = ids[position];
            for (int child = 2 * position + 1; child <= 2 * position + 2; child++) {
                if (child < size && count < found.length && deadlines[child] <= time) {
                    found[count++] = child;
                }
            }
        }
        return count;
    }

    public long deadline(int id) {
        return deadlines[positions[id]];
    }

    public long rank(int id) {
        return ranks[id];
    }

    /** Adds an id that is absent. Ids are first used in ascending order. */
    public void add(int id, long deadline, long rank) {
        if (id == ids.length) {
            deadlines = Arrays.copyOf(deadlines, 2 * id);
            ids = Arrays.copyOf(ids, 2 * id);
            positions = Arrays.copyOf(positions, 2 * id);
            ranks = Arrays.copyOf(ranks, 2 * id);
        }
        ranks[id] = rank;
        rise(size++, id, deadline);
    }

    public void clear() {
        size = 0;
    }

    /** Moves an id's deadline forward to this one, unless it is earlier already. */
    public void noLaterThan(int id, long deadline) {
        int position = positions[id];
        if (deadline < deadlines[position]) {
            rise(position, id, deadline);
        }
    }

    public void postpone(int id, long deadline) {
        sink(positions[id], id, deadline);
    }

    /** As {@link #postpone(int, long)}, with a rank that is no lower than before. */
    public void postpone(int id, long deadline, long rank) {
        ranks[id] = rank;
        postpone(id, deadline);
    }

    public void remove(int id) {
        int position = positions[id];
        if (position < --size) {
            int last = ids[size];
            long deadline = deadlines[size];
            if (position > 0 && follows((position - 1) >> 1, last, deadline)) {
                rise(position, last, deadline);
            } else {
                sink(position, last, deadline);
            }
        }
    }

    private void rise(int from, int id, long deadline) {
        int position = from;
        while (position > 0 && follows((position - 1) >> 1, id, deadline)) {
            int parent = (position - 1) >> 1;
            put(position, ids[parent], deadlines[parent]);
            position = parent;
        }
        put(position, id, deadline);
    }

    private void sink(int from, int id, long deadline) {
        int position = from;
        for (int child = 2 * position + 1; child < size; child = 2 * position + 1) {
            int sibling = Math.min(child + 1, size - 1);
            if (deadlines[sibling] == deadlines[child]) {
                child = ranks[ids[sibling]] < ranks[ids[child]] ? sibling : child;
            } else {
                // Either is as likely as the other, so this has to stay simple enough for a conditional move.
                child = deadlines[sibling] < deadlines[child] ? sibling : child;
            }
            if (follows(child, id, deadline)) {
                break;
            }
            put(position, ids[child], deadlines[child]);
            position = child;
        }
        put(position, id, deadline);
    }

    /** Returns whether the entry at a position comes after this one. */
    private boolean follows(int position, int id, long deadline) {
        return deadlines[position] > deadline || (deadlines[position] == deadline && ranks[ids[position]] > ranks[id]);
    }

    private void put(int position, int id, long deadline) {
        deadlines[position] = deadline;
        ids[position] = id;
        positions[id] = position;
    }
}
