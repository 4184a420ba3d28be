package dev.tidemark.time;

/**
 * Reads the time of an event. An assigner may remember things between events, so it is for one thread.
 *
 * @param <T> the event
 */
@FunctionalInterface
public interface TimestampAssigner<T> {
    /** Stands for "no time": the result for an event to skip, and the record timestamp of a source that has none. */
    long NO_TIMESTAMP = Long.MIN_VALUE;

    /**
     * Returns the event's time in epoch milliseconds, or {@link #NO_TIMESTAMP} to skip the event.
     *
     * @param recordTimestamp the source's own timestamp in epoch milliseconds, or {@link #NO_TIMESTAMP}
     * @throws InvalidTimestampException if the time is unreadable and such events are not skipped
     */
    long extractTimestamp(T event, long recordTimestamp);

    /** Says why {@link #extractTimestamp} skipped this event. It builds a message, so keep it off the fast path. */
    default String whySkipped(T event, long recordTimestamp) {
        return "the timestamp assigner found no time in the event";
    }
}
