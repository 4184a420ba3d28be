package dev.tidemark.internal.operator;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values of one key, by time and then in the order in which they were added. A method reads the values of no other
 * times than it returns. A value must not change once it is added.
 */
public abstract class TimeStore<V> {
    public record Entry<V>(long time, V value) {}

    public abstract void add(long time, V value);

    /** Returns the values from one time to another, both included. */
    public final List<Entry<V>> between(long from, long to) {
        List<Entry<V>> entries = new ArrayList<>();
        for (Long at = nearest(from, true); at != null && at <= to; at = at == to ? null : nearest(at + 1, true)) {
            for (V value : valuesAt(at)) {
                entries.add(new Entry<>(at, value));
            }
        }
        return entries;
    }

    /** Returns the last value at or before a time, or null if there is none. */
    public final @Nullable Entry<V> latest(long time) {
        Long at = nearest(time, false);
        Entry<V> last = null;
        if (at != null) {
            for (V value : valuesAt(at)) {
                last = new Entry<>(at, value);
            }
        }
        return last;
    }

    public final void dropBefore(long time) {
        for (Long at = nearest(Long.MIN_VALUE, true); at != null && at < time; at = nearest(at, true)) {
            dropAt(at);
        }
    }

    /** Returns this time if it has values, or else the nearest later or earlier one that has, or else null. */
    protected abstract @Nullable Long nearest(long time, boolean later);

    protected abstract Iterable<V> valuesAt(long time);

    protected abstract void dropAt(long time);
}
