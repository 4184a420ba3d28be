package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.DeadlineHeap;
import dev.tidemark.internal.state.Slots;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The deadline of each key that has sessions, in order of time and then of rank.
 *
 * <p>In a heap of 200,000 keys, each deadline that passes costs a dozen cache misses. So only the deadlines up to a
 * <em>horizon</em> are in a heap. The others are just a number in an array, which is cheap to change. When the heap is
 * empty or has grown too large, one pass over the array fills it anew with about one id in 32. While there are few ids,
 * all are in the heap. The order never depends on where the horizon is.
 */
final class SessionDeadlines {
    /** A heap of this size fits the second-level cache. */
    private static final int SMALL_HEAP = 4096;

    private static final int SHARE = 32;
    private static final int SAMPLES = 4 * SHARE;

    /** The slot of an id that is not in use. */
    private static final int UNUSED = -1;

    private final DeadlineHeap near = new DeadlineHeap();
    private final SplittableRandom random = new SplittableRandom(0);
    private final long[] sample = new long[SAMPLES];

    /** By id. It is the highest number for an id that is not in use. */
    private long[] deadlines = new long[16];

    private long[] ranks = new long[16];

    /** The heap knows an id by a slot, so that its own arrays stay small. For an id beyond the horizon it is stale. */
    private int[] slotOfId = new int[16];

    private int[] idOfSlot = new int[16];
    private Slots slots = new Slots();
    private long horizon = Long.MAX_VALUE;
    private int heapLimit = SMALL_HEAP;
    private int idLimit;
    private int size;

    int size() {
        return size;
    }

    boolean isEmpty() {
        return size == 0;
    }

    long rank(int id) {
        return ranks[id];
    }

    long deadline(int id) {
        return deadlines[id];
    }

    /** Returns the earliest deadline, or {@code Long.MAX_VALUE} if there is none. */
    long earliest() {
        if (near.isEmpty() ? size > 0 : near.size() > heapLimit) {
            moveHorizon();
        }
        return near.earliest();
    }

    /** Returns the id of the deadline that {@link #earliest} has just returned. */
    int earliestId() {
        return idOfSlot[near.earliestId()];
    }

    /** Fills an array with some of the ids that are due soonest and by a time. Returns how many they are. */
    int someDue(long time, int[] found) {
        int count = near.someDue(time, found);
        for (int i = 0; i < count; i++) {
            found[i] = idOfSlot[found[i]];
        }
        return count;
    }

    /** Adds an id that is absent. Ids are first used in ascending order. */
    void add(int id, long deadline, long rank) {
        if (id == deadlines.length) {
            deadlines = Arrays.copyOf(deadlines, 2 * id);
            ranks = Arrays.copyOf(ranks, 2 * id);
            slotOfId = Arrays.copyOf(slotOfId, 2 * id);
        }
        idLimit = Math.max(idLimit, id + 1);
        size++;
        deadlines[id] = deadline;
        ranks[id] = rank;
        slotOfId[id] = 0;
        if (deadline <= horizon) {
            addToHeap(id, deadline);
        }
    }

    /** Moves an id's deadline forward to this one, unless it is earlier already. */
    void noLaterThan(int id, long deadline) {
        if (deadline < deadlines[id]) {
            if (isNear(id)) {
                near.noLaterThan(slotOfId[id], deadline);
            } else if (deadline <= horizon) {
                addToHeap(id, deadline);
            }
            deadlines[id] = deadline;
        }
    }

    /** Sets a deadline that is no earlier than before. */
    void postpone(int id, long deadline) {
        if (deadline <= horizon) {
            near.postpone(slotOfId[id], deadline);
        } else if (isNear(id)) {
            removeFromHeap(id);
        }
        deadlines[id] = deadline;
    }

    /** As {@link #postpone}, but leaves the deadline too early if moving it would take work in the heap. */
    void postponeIfFar(int id, long deadline) {
        if (!isNear(id)) {
            deadlines[id] = deadline;
        }
    }

    void remove(int id) {
        if (isNear(id)) {
            removeFromHeap(id);
        }
        deadlines[id] = Long.MAX_VALUE;
        slotOfId[id] = UNUSED;
        size--;
    }

    private boolean isNear(int id) {
        return deadlines[id] <= horizon;
    }

    private void addToHeap(int id, long deadline) {
        int slot = slots.take();
        if (slot == idOfSlot.length) {
            idOfSlot = Arrays.copyOf(idOfSlot, 2 * slot);
        }
        idOfSlot[slot] = id;
        slotOfId[id] = slot;
        near.add(slot, deadline, ranks[id]);
    }

    private void removeFromHeap(int id) {
        near.remove(slotOfId[id]);
        slots.give(slotOfId[id]);
    }

    private void moveHorizon() {
        for (int i = 0; i < SAMPLES; i++) {
            sample[i] = deadlines[random.nextInt(idLimit)];
        }
        Arrays.sort(sample);
        horizon = size <= SMALL_HEAP ? Long.MAX_VALUE : sample[SAMPLES / SHARE];
        near.clear();
        slots = new Slots();
        for (int id = 0; id < idLimit; id++) {
            if (isNear(id) && slotOfId[id] != UNUSED) {
                addToHeap(id, deadlines[id]);
            }
        }
        // Many deadlines can be equal, so the heap may be large at once. It must double before the next pass.
        heapLimit = Math.max(2 * near.size(), Math.max(SMALL_HEAP, 4 * (idLimit / SHARE)));
    }
}
