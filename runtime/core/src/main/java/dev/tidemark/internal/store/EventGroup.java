package dev.tidemark.internal.store;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Events of an {@link EventQueue} in order of arrival: those of one time, or of one span of time. */
public final class EventGroup {
    private static final byte[] NO_OFFSETS = {};

    /** The time of the events, or the start of their span. */
    public final long time;

    /** The earliest time among the events of a span. */
    long earliest = Long.MAX_VALUE;

    /** The next group in its bucket of {@link EventGroups}. */
    @Nullable
    EventGroup next;

    /** The key and the event of each, side by side. */
    private Object[] items;

    /** For each event of a span, how long after the start it is. */
    private byte[] offsets = NO_OFFSETS;

    /** The events are those from here to below {@link #end}. */
    private int start;

    private int end;

    EventGroup(long time, int capacity) {
        this.time = time;
        this.items = new Object[2 * capacity];
    }

    public int size() {
        return end - start;
    }

    /** Returns how many events it has ever had. */
    int added() {
        return end;
    }

    public Object key(int index) {
        return items[2 * (start + index)];
    }

    public Object event(int index) {
        return items[2 * (start + index) + 1];
    }

    public long timeOf(int index) {
        return offsets.length == 0 ? time : time + offsets[index];
    }

    void add(Object key, Object event) {
        if (2 * end == items.length) {
            items = Arrays.copyOf(items, 4 * end);
        }
        items[2 * end] = key;
        items[2 * end++ + 1] = event;
    }

    void addToSpan(long at, Object key, Object event) {
        add(key, event);
        if (end > offsets.length) {
            offsets = Arrays.copyOf(offsets, items.length / 2);
        }
        offsets[end - 1] = (byte) (at - time);
        earliest = Math.min(earliest, at);
    }

    void removeFirst() {
        start++;
    }
}
