package dev.tidemark.internal.store;

import dev.tidemark.internal.state.DeadlineHeap;
import dev.tidemark.internal.state.Slots;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One group for each time or span in use, in a hash table and in a heap.
 */
final class EventGroups {
    /** Bounds the waste if a burst is followed by many small groups. */
    private static final int LARGEST_FIRST_CAPACITY = 16;

    private final int bitsOfSpan;
    private final Slots slots = new Slots();
    private final DeadlineHeap heap = new DeadlineHeap();

    /** Each bucket starts a chain through {@link EventGroup#next}. */
    private @Nullable EventGroup[] buckets = new EventGroup[256];

    private @Nullable EventGroup[] bySlot = new EventGroup[16];

    /** A new group is expected to grow as large as the last that left. */
    private int firstCapacity = 1;

    /** A group has the times that differ only in this many of their lowest bits. */
    EventGroups(int bitsOfSpan) {
        this.bitsOfSpan = bitsOfSpan;
    }

    boolean isEmpty() {
        return heap.isEmpty();
    }

    long firstTime() {
        return heap.earliest();
    }

    EventGroup first() {
        return Objects.requireNonNull(bySlot[heap.earliestId()]);
    }

    /** Returns the group that takes the next event of a time. It must get one. */
    EventGroup taking(long time) {
        long start = time >> bitsOfSpan << bitsOfSpan;
        EventGroup group = buckets[indexOf(start)];
        while (group != null && group.time != start) {
            group = group.next;
        }
        return group != null ? group : start(start);
    }

    private EventGroup start(long time) {
        EventGroup group = new EventGroup(time, firstCapacity);
        int slot = slots.take();
        if (slot == bySlot.length) {
            bySlot = Arrays.copyOf(bySlot, 2 * slot);
        }
        bySlot[slot] = group;
        heap.add(slot, time, 0);
        link(group);
        if (heap.size() > buckets.length) {
            buckets = new EventGroup[4 * buckets.length];
            Arrays.stream(bySlot).filter(Objects::nonNull).forEach(this::link);
        }
        return group;
    }

    private void link(EventGroup group) {
        group.next = buckets[indexOf(group.time)];
        buckets[indexOf(group.time)] = group;
    }

    @SuppressWarnings("ReferenceEquality")
    EventGroup removeFirst() {
        EventGroup group = first();
        int slot = heap.earliestId();
        heap.remove(slot);
        slots.give(slot);
        bySlot[slot] = null;
        int index = indexOf(group.time);
        EventGroup before = Objects.requireNonNull(buckets[index]);
        if (before == group) {
            buckets[index] = group.next;
        } else {
            while (before.next != group) {
                before = Objects.requireNonNull(before.next);
            }
            before.next = group.next;
        }
        firstCapacity = Math.min(group.added() + group.added() / 2, LARGEST_FIRST_CAPACITY);
        return group;
    }

    Stream<EventGroup> inOrder() {
        return Arrays.stream(bySlot).filter(Objects::nonNull).sorted(Comparator.comparingLong(group -> group.time));
    }

    private int indexOf(long time) {
        return (int) (((time >> bitsOfSpan) * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(buckets.length - 1L));
    }
}
