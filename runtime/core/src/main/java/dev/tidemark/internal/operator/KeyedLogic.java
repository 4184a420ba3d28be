package dev.tidemark.internal.operator;

import dev.tidemark.internal.codec.ValueReader;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a step does with the events and timers of a key, whichever engine runs it. It declares its state, and the engine
 * keeps, saves and restores that state and the timers. Every step but the tuned window operators is written this way.
 */
public interface KeyedLogic<T> {
    /** Returns the state of a key, as constants. Snapshots store it in this order, and Flink under these names. */
    List<State> states();

    /** Returns whether an arriving event goes to {@code onLate} in place of {@link #onEvent}. */
    default boolean isLate(T event, long time, long watermark) {
        return false;
    }

    void onEvent(T event, long time, Scope scope);

    void onTimer(long time, Scope scope);

    /** Writes one stored value into a snapshot. Only a step whose layout is already released overrides this. */
    default void save(Object value, Content content, StateWriter out) {
        out.bytes.value(value, content.choose(out.types.event(), out.types.state(), out.types.value()));
    }

    /** Reads what {@link #save} wrote. Null releases the value. */
    default @Nullable Object restore(Content content, StateReader in) {
        return ValueReader.present(
                in.bytes.value(content.choose(in.types.event(), in.types.state(), in.types.value())));
    }

    /** Which of the step's three types a state holds. */
    enum Content {
        EVENT,
        STATE,
        RESULT;

        public <X> X choose(X event, X state, X result) {
            return this == EVENT ? event : this == STATE ? state : result;
        }
    }

    sealed interface State {
        String name();

        Content content();
    }

    /** Declares one value for each key. */
    @SuppressWarnings("UnusedTypeParameter") // V is what the scope gives for it.
    record Value<V>(String name, Content content) implements State {}

    /** Declares a {@link TimeStore} for each key. */
    @SuppressWarnings("UnusedTypeParameter") // V is what the scope gives for it.
    record Store<V>(String name, Content content) implements State {}

    /** The current key's state and timers, for the length of one call. */
    interface Scope {
        Object key();

        long watermark();

        <V> @Nullable V get(Value<V> state);

        /** Null releases the value. Call it after changing one in place too, as Flink may have given a copy. */
        <V> void set(Value<V> state, @Nullable V value);

        <V> TimeStore<V> store(Store<V> state);

        void setTimer(long time);

        void cancelTimer(long time);

        void emit(Object result, long time);
    }
}
