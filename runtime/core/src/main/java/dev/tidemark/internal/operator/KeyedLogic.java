package dev.tidemark.internal.operator;

import dev.tidemark.internal.codec.ValueReader;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import org.jspecify.annotations.Nullable;

/** A step that needs only one value of state and some timers for each key, and so runs wherever there are those. */
public interface KeyedLogic<T> {
    void onEvent(T event, long time, Scope scope);

    void onTimer(long time, Scope scope);

    /** Writes one key's state into a snapshot. */
    default void saveState(Object state, StateWriter out) {
        out.bytes.value(state, out.types.state());
    }

    default Object restoreState(StateReader in) {
        return ValueReader.present(in.bytes.value(in.types.state()));
    }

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
