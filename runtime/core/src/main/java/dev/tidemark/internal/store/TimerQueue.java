package dev.tidemark.internal.store;

import dev.tidemark.internal.state.StateWriter;

/** A set of timers, each an owner's id and a time, taken in order of time and then in the order they were set. */
public sealed interface TimerQueue permits Timers, SingleTimers {
    boolean isEmpty();

    boolean has(int owner);

    /** Returns whether there is now one timer more. */
    boolean set(int owner, long time);

    /** Returns whether there was such a timer. */
    boolean cancel(int owner, long time);

    /** Returns the time of the first timer, or {@code Long.MAX_VALUE} if there is none. */
    long firstTime();

    /** Returns the owner of the timer that {@link #firstTime} has just found. */
    int firstOwner();

    /** Writes each timer with the place that {@code places} gives for its owner. */
    void save(StateWriter out, int[] places);

    /** Sets a timer that keeps its place among those of its time, and returns whether it is new. */
    boolean restore(int owner, long time, long rank);
}
