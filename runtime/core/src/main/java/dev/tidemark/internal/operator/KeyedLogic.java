package dev.tidemark.internal.operator;

import org.jspecify.annotations.Nullable;

/** A step that needs only one value of state and some timers for each key, and so runs wherever there are those. */
public interface KeyedLogic<T> {
    void onEvent(T event, long time, Scope scope);

    void onTimer(long time, Scope scope);

    /** The current key's state and timers, for the length of one call. */
    interface Scope {
        Object key();

        long watermark();

        @Nullable
        Object state();

        void setState(@Nullable Object state);

        void setTimer(long time);

        void cancelTimer(long time);

        void emit(Object result, long time);
    }
}
