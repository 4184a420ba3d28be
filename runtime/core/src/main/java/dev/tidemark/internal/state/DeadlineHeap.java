package dev.tidemark.internal.state;

import java.util.Arrays;

/** A deadline for each of some ids, with the earliest on top: a binary heap in primitive arrays. */
public final class DeadlineHeap {
    private long[] deadlines = new long[16];
    private int[] ids = new int[16];
    private int[] positions = new int[16];
    private int size;

    public boolean isEmpty() {
        return size == 0;
    }

    public long earliest() {
        return size == 0 ? Long.MAX_VALUE : deadlines[0];
    }

    public int earliestId() {
        return ids[0];
    }

    /** Adds an id that is absent. Ids are first used in ascending order. */
    public void add(int id, long deadline) {
        if (id == ids.length) {
            deadlines = Arrays.copyOf(deadlines, 2 * id);
            ids = Arrays.copyOf(ids, 2 * id);
            positions = Arrays.copyOf(positions, 2 * id);
        }
        rise(size++, id, deadline);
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

    public void removeEarliest() {
        size--;
        if (size > 0) {
            sink(0, ids[size], deadlines[size]);
        }
    }

    private void rise(int from, int id, long deadline) {
        int position = from;
        while (position > 0 && deadlines[(position - 1) >> 1] > deadline) {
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
            child = deadlines[sibling] < deadlines[child] ? sibling : child;
            if (deadlines[child] >= deadline) {
                break;
            }
            put(position, ids[child], deadlines[child]);
            position = child;
        }
        put(position, id, deadline);
    }

    private void put(int position, int id, long deadline) {
        deadlines[position] = deadline;
        ids[position] = id;
        positions[id] = position;
    }
}
