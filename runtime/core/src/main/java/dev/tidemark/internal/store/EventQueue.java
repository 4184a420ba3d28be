package dev.tidemark.internal.store;

import dev.tidemark.internal.state.DeadlineHeap;
import dev.tidemark.internal.state.Slots;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The events of all keys that wait for the watermark, by time and then by arrival.
 *
 * <p>A busy stream has many events in each millisecond. They form a group, and only groups pass through the heap. A
 * cache finds the group of a time. If another time has displaced it there, the next event starts a second group, which
 * the heap puts behind the first.
 */
public final class EventQueue {
    /** Enough for each millisecond of a bound of 8 s. */
    private static final int CACHE_BITS = 13;

    private static final int LARGEST_FIRST_CAPACITY = 16;

    /** Events of one time, in order of arrival. */
    public static final class Group {
        public final long time;

        /** The key and the event of each, side by side. */
        private Object[] items;

        private int size;

        private Group(long time, int capacity) {
            this.time = time;
            this.items = new Object[2 * capacity];
        }

        public int size() {
            return size;
        }

        public Object key(int index) {
            return items[2 * index];
        }

        public Object event(int index) {
            return items[2 * index + 1];
        }

        private void add(Object key, Object event) {
            if (2 * size == items.length) {
                items = Arrays.copyOf(items, 4 * size);
            }
            items[2 * size] = key;
            items[2 * size++ + 1] = event;
        }
    }

    private final Slots slots = new Slots();
    private final DeadlineHeap heap = new DeadlineHeap();
    private final @Nullable Group[] cache = new Group[1 << CACHE_BITS];
    private @Nullable Group[] bySlot = new Group[16];
    private long groupsStarted;

    /** A new group is expected to grow as large as the last that left. */
    private int firstCapacity = 1;

    public boolean isEmpty() {
        return heap.isEmpty();
    }

    /** Returns the earliest time, or {@code Long.MAX_VALUE} if there is none. */
    public long firstTime() {
        return heap.earliest();
    }

    public void add(long time, Object key, Object event) {
        Group group = cache[indexOf(time)];
        (group != null && group.time == time ? group : start(time)).add(key, event);
    }

    private Group start(long time) {
        Group group = new Group(time, firstCapacity);
        int slot = slots.take();
        if (slot == bySlot.length) {
            bySlot = Arrays.copyOf(bySlot, 2 * slot);
        }
        bySlot[slot] = group;
        cache[indexOf(time)] = group;
        heap.add(slot, time, groupsStarted++);
        return group;
    }

    /** Removes and returns all events of the earliest time. */
    public Group removeFirst() {
        Group first = removeGroup();
        while (!isEmpty() && firstTime() == first.time) {
            Group later = removeGroup();
            for (int index = 0; index < later.size; index++) {
                first.add(later.key(index), later.event(index));
            }
        }
        firstCapacity = Math.min(first.size + first.size / 2, LARGEST_FIRST_CAPACITY);
        return first;
    }

    @SuppressWarnings("ReferenceEquality")
    private Group removeGroup() {
        int slot = heap.earliestId();
        Group group = Objects.requireNonNull(bySlot[slot]);
        heap.remove(slot);
        slots.give(slot);
        bySlot[slot] = null;
        if (cache[indexOf(group.time)] == group) {
            cache[indexOf(group.time)] = null;
        }
        return group;
    }

    /** Returns all groups in their order, and removes none. */
    public List<Group> groups() {
        return IntStream.range(0, heap.size())
                .mapToObj(heap::idAt)
                .sorted(Comparator.<Integer>comparingLong(heap::deadline).thenComparingLong(heap::rank))
                .map(slot -> Objects.requireNonNull(bySlot[slot]))
                .toList();
    }

    /** The higher bits count too, for times that are whole seconds or minutes. */
    private static int indexOf(long time) {
        return (int) (time ^ (time >>> CACHE_BITS)) & ((1 << CACHE_BITS) - 1);
    }
}
