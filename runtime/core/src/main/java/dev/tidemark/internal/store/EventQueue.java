package dev.tidemark.internal.store;

import java.util.List;
import java.util.stream.Stream;

/**
 * The events of all keys that wait for the watermark, by time and then by arrival.
 *
 * <p>A heap of single events would cost each a walk through memory that has left the processor's cache. So an event is
 * only appended to the group of its span of 128 ms, and a bound of seconds has few enough of those to stay in the cache.
 * When the first event of a span is needed, the span is dealt out to a group for each millisecond. Only groups pass
 * through a heap.
 */
public final class EventQueue {
    private static final int BITS_OF_SPAN = 7;

    private final EventGroups spans = new EventGroups(BITS_OF_SPAN);
    private final EventGroups times = new EventGroups(0);

    /** Events up to this time are in {@link #times}, and later ones in {@link #spans}. */
    private long sortedThrough = Long.MIN_VALUE;

    public boolean isEmpty() {
        return times.isEmpty() && spans.isEmpty();
    }

    /** Returns the earliest time, or {@code Long.MAX_VALUE} if there is none. */
    public long firstTime() {
        return times.isEmpty() && !spans.isEmpty() ? spans.first().earliest : times.firstTime();
    }

    public void add(long time, Object key, Object event) {
        if (time <= sortedThrough) {
            times.taking(time).add(key, event);
        } else {
            spans.taking(time).addToSpan(time, key, event);
        }
    }

    /** Removes and returns all events of the earliest time. */
    public EventGroup removeFirst() {
        sortFirstSpan();
        return times.removeFirst();
    }

    Object firstKey() {
        sortFirstSpan();
        return times.first().key(0);
    }

    void removeFirstEvent() {
        sortFirstSpan();
        times.first().removeFirst();
        if (times.first().size() == 0) {
            times.removeFirst();
        }
    }

    /** Returns all groups, and removes none. Events of one time are in their order of arrival. */
    public List<EventGroup> groups() {
        return Stream.concat(times.inOrder(), spans.inOrder()).toList();
    }

    private void sortFirstSpan() {
        if (!times.isEmpty()) {
            return;
        }
        EventGroup span = spans.removeFirst();
        sortedThrough = span.time + (1 << BITS_OF_SPAN) - 1;
        for (int index = 0; index < span.size(); index++) {
            times.taking(span.timeOf(index)).add(span.key(index), span.event(index));
        }
    }
}
