package dev.tidemark.window;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Folds the events of a window into one value. {@link Aggregates} has the common ones; implement this for your own.
 *
 * <p>Each key and window has its own accumulator, which sees events in order of arrival. So an event in sliding windows
 * is added once for each window that it is in, unless the aggregate {@linkplain #mergesInAnyOrder merges in any order}.
 * Keep all state in the accumulator, since pipelines share the aggregate.
 *
 * @param <T> the event
 * @param <A> the accumulator, which may be changed in place
 * @param <V> the result, which may be null
 */
@SuppressWarnings("exports")
public interface Aggregate<T, A extends @Nullable Object, V extends @Nullable Object> extends Serializable {
    /** Returns a fresh, empty accumulator. */
    A create();

    /** Adds an event, and returns the accumulator to use from now on. */
    A add(A accumulator, T event);

    /**
     * Joins two accumulators, and returns the one to use from now on. Unless the aggregate {@linkplain
     * #mergesInAnyOrder merges in any order}, they are those of two sessions that have merged.
     */
    A merge(A first, A second);

    /**
     * Returns the window's value. With allowed lateness, early results or {@code peek} the accumulator is used again
     * afterwards, so leave it unchanged and return a copy of anything mutable in it. Null is a value like any other: the window still gives a result, which holds it.
     */
    V result(A accumulator);

    /**
     * Returns whether parts of a window may be folded apart and then merged. An event is then added once however much
     * the windows overlap, and Flink can combine events before it sends them over the network.
     *
     * <p>True promises that the order of events does not matter, and that {@link #merge} leaves its second argument
     * unchanged and unshared: it returns neither that accumulator nor one that holds a mutable part of it.
     */
    default boolean mergesInAnyOrder() {
        return false;
    }
}
