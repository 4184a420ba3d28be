package dev.tidemark.pipeline;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Logic that windows cannot express: one value of state and any number of event-time timers for each key. It sees every
 * event that passes the filter, also those behind the watermark, which are not counted as late unless the job says
 * {@link Job.Keyed#inOrder}. Keep all state in the context, not in fields.
 *
 * @param <K> the key
 * @param <T> the event
 * @param <S> the state of one key
 * @param <R> the result
 */
@FunctionalInterface
@SuppressWarnings("exports")
public interface KeyedProcess<K, T, S, R> extends Serializable {
    /** Handles an event before it moves the watermark, or with {@code inOrder}, once the watermark has reached it. */
    void onEvent(T event, Context<K, S, R> context);

    /**
     * Handles a timer that the watermark has reached. At the end of input every timer fires, so a timer that always
     * sets another must stop once {@link Context#inputEnded}. If it does not, the job fails with an {@link
     * IllegalStateException} after 2,000,000 such timers and 5,000 more for each key.
     */
    default void onTimer(long time, Context<K, S, R> context) {}

    /**
     * The current key's state and timers. It is valid only during the call that received it. Times are epoch
     * milliseconds.
     *
     * @param <K> the key
     * @param <S> the state of one key
     * @param <R> the result
     */
    interface Context<K, S, R> {
        /** Returns the current key. */
        K key();

        /** Returns the time of the current event or timer. */
        long timestamp();

        /** Returns the watermark, which is {@code Long.MIN_VALUE} before the first. */
        long watermark();

        /** Returns whether the input has ended, so that every timer is due, also one that is set now. */
        default boolean inputEnded() {
            return watermark() == Long.MAX_VALUE;
        }

        /** Returns this key's state, or null if it has none. */
        @Nullable
        S state();

        /** Stores this key's state; null releases it. Call it after changing state in place too, as Flink may copy. */
        void setState(@Nullable S state);

        /**
         * Sets a timer. There is one for each key and time. One in the past waits for the next watermark, unless a timer
         * set it.
         */
        void setTimer(long time);

        /** Removes this key's timer at that time, if there is one. */
        void cancelTimer(long time);

        /** Hands a result to the sink, or to the next step, where it has the time of this context. */
        void emit(R result);
    }
}
