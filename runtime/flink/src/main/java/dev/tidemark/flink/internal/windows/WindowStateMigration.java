package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.platform.FlinkInternals;
import dev.tidemark.flink.internal.types.Accumulator;
import dev.tidemark.flink.internal.types.StableKey;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.typeutils.runtime.TupleSerializer;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.runtime.state.internal.InternalAppendingState;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.jspecify.annotations.Nullable;

/**
 * Moves every window out of the state of Flink's own operator, when a job is restored. Each window has a timer, so
 * firing all of them visits each one, on any backend and with one at a time in memory. The first timer of a window is
 * at its last millisecond if it has yet to fire, and otherwise at the end of its lateness.
 */
final class WindowStateMigration implements OnTimer<TimeWindow> {
    private static final String SESSIONS = "merging-window-set";

    /** Takes a window of the current key. */
    interface Target {
        void take(TimeWindow window, boolean fired, @Nullable Object accumulator) throws Exception;
    }

    private final Target target;
    private final InternalAppendingState<?, TimeWindow, ?, Accumulator, Object> contents;

    /** Pairs each session with the window under which its accumulator is kept. Null for other windows. */
    private final @Nullable ListState<Tuple2<TimeWindow, TimeWindow>> sessions;

    private <T> WindowStateMigration(TimelineWindows<T> operator, Target target) throws Exception {
        this.target = target;
        KeyedStateBackend<?> backend = operator.getKeyedStateBackend();
        contents = WindowContents.<T>of(operator.step.aggregate()).open(backend, operator.serializers.accumulators());
        sessions = operator instanceof CombinedSessionWindows<T> ? sessionsIn(backend) : null;
    }

    /** Opens the list in which Flink's own operator keeps the sessions of a key. */
    @SuppressWarnings("unchecked")
    static ListState<Tuple2<TimeWindow, TimeWindow>> sessionsIn(KeyedStateBackend<?> backend) throws Exception {
        var pairs = new TupleSerializer<>(
                (Class<Tuple2<TimeWindow, TimeWindow>>) (Class<?>) Tuple2.class,
                new TypeSerializer<?>[] {new TimeWindow.Serializer(), new TimeWindow.Serializer()});
        return backend.getPartitionedState(
                VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, new ListStateDescriptor<>(SESSIONS, pairs));
    }

    /** The empty timers stay in later checkpoints, and Flink wants them claimed at each restore. */
    static void migrate(TimelineWindows<?> operator, Target target) throws Exception {
        OnTimer<TimeWindow> visit =
                operator.clock.restoredFlinksState ? new WindowStateMigration(operator, target) : OnTimer.ignore();
        FlinkInternals.fireTimers(
                operator.getInternalTimerService(WindowContents.TIMERS, new TimeWindow.Serializer(), visit),
                Long.MAX_VALUE);
    }

    @Override
    public void onEventTime(InternalTimer<StableKey, TimeWindow> timer) throws Exception {
        TimeWindow window = timer.getNamespace();
        contents.setCurrentNamespace(sessions == null ? window : removeSession(sessions, window));
        Accumulator accumulator = contents.getInternal();
        if (accumulator != null) {
            contents.clear();
            target.take(window, timer.getTimestamp() != window.maxTimestamp(), accumulator.value);
        }
    }

    private static TimeWindow removeSession(ListState<Tuple2<TimeWindow, TimeWindow>> sessions, TimeWindow session)
            throws Exception {
        TimeWindow keptUnder = session;
        List<Tuple2<TimeWindow, TimeWindow>> others = new ArrayList<>();
        Iterable<Tuple2<TimeWindow, TimeWindow>> pairs = sessions.get();
        for (Tuple2<TimeWindow, TimeWindow> pair : pairs == null ? List.<Tuple2<TimeWindow, TimeWindow>>of() : pairs) {
            if (pair.f0.equals(session)) {
                keptUnder = pair.f1;
            } else {
                others.add(pair);
            }
        }
        sessions.update(others);
        return keptUnder;
    }
}
