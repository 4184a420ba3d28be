package dev.tidemark.internal.operator;

import dev.tidemark.internal.codec.ValueReader;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import dev.tidemark.internal.state.StepTypes;
import dev.tidemark.internal.store.TimeStore;
import dev.tidemark.internal.type.Declared;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a step does with the events and timers of a key, whichever engine runs it. It declares its state, and the engine
 * keeps, saves and restores that state and the timers. Every step but the tuned window operators is written this way.
 */
public interface KeyedLogic<T> {
    /** Returns the state of a key, as constants. Snapshots store it in this order, and Flink under these names. */
    List<State> states();

    /** Runs the user's functions that can refuse an event before anything has changed. Only a pipeline can go on then. */
    default void check(T event, long time) {}

    /** Returns whether an arriving event goes to {@code onLate} in place of {@link #onEvent}. */
    default boolean isLate(T event, long time, long watermark) {
        return false;
    }

    /** In a step that is in order, an event that is not late waits until the watermark has reached it. */
    void onEvent(T event, long time, Scope scope);

    void onTimer(long time, Scope scope);

    /**
     * Returns whether a key needs only the timer that it set last, and its timers end with its state. An engine may then
     * drop an earlier one, and does not watch for timers that set one another for ever.
     */
    default boolean hasOneTimer() {
        return false;
    }

    /** Returns what a status calls the next timer. */
    default String timerName() {
        return "timer";
    }

    /** Writes one stored value into a snapshot. Only a step whose layout is already released overrides this. */
    default void save(Object value, Content content, StateWriter out) {
        if (content == Content.ACCUMULATOR) {
            out.accumulator(value);
        } else {
            out.bytes.value(value, content.in(out.types));
        }
    }

    /** Reads what {@link #save} wrote. Null releases a value, and stays in a store. */
    default @Nullable Object restore(Content content, StateReader in) {
        return content == Content.ACCUMULATOR
                ? in.accumulators.read()
                : ValueReader.present(in.bytes.value(content.in(in.types)));
    }

    /**
     * A logic in order whose result for an event depends on its peers, the other events of its key and time. While it gets
     * events that have waited, its scope's watermark is their time.
     */
    interface AfterPeers<T> extends KeyedLogic<T> {
        /** Takes each event that has waited a second time, once {@link #onEvent} has had all its peers. */
        void afterPeers(T event, long time, Scope scope);
    }

    /** Which of the step's types a state holds. */
    enum Content {
        EVENT,
        /** The left event of a join. */
        LEFT,
        RIGHT,
        STATE,
        /** An accumulator of the step's aggregate, which a restore converts as it does those of windows. */
        ACCUMULATOR,
        RESULT;

        private Declared in(StepTypes types) {
            return switch (this) {
                case EVENT -> types.event();
                case LEFT -> types.event().argument(0);
                case RIGHT -> types.event().argument(1);
                case STATE, ACCUMULATOR -> types.state();
                case RESULT -> types.value();
            };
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

        /** Tells by how many entries a value has grown in place, for a pipeline's limit on open state. */
        default void resized(int entries) {}

        <V> TimeStore<V> store(Store<V> state);

        void setTimer(long time);

        void cancelTimer(long time);

        void emit(Object result, long time);
    }
}
