package dev.tidemark.flink.internal.steps;

import dev.tidemark.flink.internal.platform.FlinkInternals;
import dev.tidemark.flink.internal.slices.OperatorMetadata;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.flink.internal.windows.OnTimer;
import java.util.Map;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.InternalTimerService;

/**
 * The events that wait for the watermark: a list and a timer for each key and time. An event is appended once and read
 * once, however many wait. It needs no copy under object reuse, since Flink makes a new object for each record that has
 * crossed a shuffle.
 */
final class WaitingEvents<T> {
    /** Savepoints hold these names. */
    private static final String STATE_NAME = "tidemark-waiting";

    private static final String TIMERS_NAME = "tidemark-waiting-timers";
    private static final String NOTE = "waiting events";

    /** Takes the events of one key and time, in order of arrival. That key is the current one. */
    @FunctionalInterface
    interface Receiver<T> {
        void take(StableKey key, long time, Iterable<T> events) throws Exception;
    }

    private final ListsByTime<T> lists;
    private final InternalTimerService<VoidNamespace> timers;

    WaitingEvents(StepOperator<?, T> operator, Receiver<T> receiver) throws Exception {
        operator.metadata.putAll(Map.of(NOTE, "possible"));
        lists = new ListsByTime<>(operator, STATE_NAME, operator.eventType);
        OnTimer<VoidNamespace> due = timer -> {
            Iterable<T> events = lists.valuesAt(timer.getTimestamp());
            lists.at(timer.getTimestamp()).clear();
            receiver.take(timer.getKey(), timer.getTimestamp(), events);
        };
        timers = operator.getInternalTimerService(TIMERS_NAME, VoidNamespaceSerializer.INSTANCE, due);
    }

    /** Returns whether the restored job, or one before it, had {@code inOrder}. Its timers must then be claimed. */
    static boolean mayBeIn(OperatorMetadata restored) throws Exception {
        return restored.notes().containsKey(NOTE);
    }

    void add(T event, long time) throws Exception {
        lists.at(time).add(event);
        timers.registerEventTimeTimer(VoidNamespace.INSTANCE, time);
    }

    /** Gives the receiver the events of all keys up to a time, the earliest first. */
    void releaseUpTo(long time) throws Exception {
        FlinkInternals.fireTimers(timers, time);
    }
}
