package dev.tidemark.flink.internal.steps;

import dev.tidemark.flink.internal.platform.FlinkInternals;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.NestingType;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.flink.internal.windows.OnTimer;
import dev.tidemark.internal.operator.EndlessTimers;
import dev.tidemark.internal.operator.KeyedLogic;
import dev.tidemark.internal.state.NoKey;
import dev.tidemark.internal.store.TimeStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.IdentityHashMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link KeyedLogic} on Flink's keyed state and timers.
 *
 * <p>Batch mode has no watermarks. It takes one key after another, fires a key's timers when the key ends, and drops any
 * that those set. So there the logic's timers are kept in a set, and Flink has only one, which tells the end of the key.
 *
 * @param <I> the record that carries an event
 */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
abstract class KeyedLogicOperator<I, T> extends AbstractStreamOperator<Object>
        implements OneInputStreamOperator<I, Object>, KeyedLogic.Scope {
    private static final long serialVersionUID = 1L;

    final TypeInformation<T> eventType;
    private final TypeInformation<?> stateType;
    private final TypeInformation<?> resultType;

    transient KeyedLogic<T> logic;
    transient long watermark;

    private transient IdentityHashMap<KeyedLogic.State, ValueState<?>> values;

    private transient InternalTimerService<VoidNamespace> timers;
    private transient @Nullable NavigableSet<Long> batchTimers;
    private transient boolean awaitsEndOfKey;
    private transient EndlessTimers endless;
    private transient boolean inTimer;
    private transient long firing;
    private transient StreamRecord<Object> envelope;

    KeyedLogicOperator(TypeInformation<T> eventType, JobTypes types) {
        this.eventType = eventType;
        this.stateType = types.state();
        this.resultType = types.value();
    }

    /** Takes a record of the current key. */
    abstract void take(I record, long time) throws Exception;

    /** Hands over any events that have waited for {@link #watermark}, or in batch mode for the end of their key. */
    void release() throws Exception {}

    /** Follows each timer of the logic, whose key is still the current one. */
    void afterTimer() {}

    /** Follows all events and timers of a key in batch mode. */
    void afterKey() {}

    /** Call it from {@code open}. Savepoints hold the name of the timers. */
    final void start(KeyedLogic<T> hosted, String timersName, long firstWatermark) throws Exception {
        logic = hosted;
        watermark = firstWatermark;
        endless = new EndlessTimers();
        envelope = new StreamRecord<>(null);
        values = new IdentityHashMap<>();
        for (KeyedLogic.State state : logic.states()) {
            if (state instanceof KeyedLogic.Value<?>) {
                values.put(state, openValue(state.name(), typeOf(state.content())));
            }
        }
        OnTimer<VoidNamespace> onTimer = timer -> onFlinksTimer(timer.getTimestamp());
        timers = getInternalTimerService(timersName, VoidNamespaceSerializer.INSTANCE, onTimer);
        batchTimers = FlinkInternals.isBatch(timers) ? new TreeSet<>() : null;
    }

    final TypeInformation<?> typeOf(KeyedLogic.Content content) {
        return switch (content) {
            case EVENT -> eventType;
            case LEFT -> ((NestingType<?>) eventType).part(0);
            case RIGHT -> ((NestingType<?>) eventType).part(1);
            case STATE, ACCUMULATOR -> stateType;
            case RESULT -> resultType;
        };
    }

    ValueState<?> openValue(String name, TypeInformation<?> type) {
        return getRuntimeContext().getState(new ValueStateDescriptor<>(name, type));
    }

    final boolean isBatch() {
        return batchTimers != null;
    }

    @Override
    public final void processElement(StreamRecord<I> record) throws Exception {
        if (isBatch() && !awaitsEndOfKey) {
            timers.registerEventTimeTimer(VoidNamespace.INSTANCE, Long.MAX_VALUE);
            awaitsEndOfKey = true;
        }
        take(record.getValue(), record.getTimestamp());
    }

    @Override
    public void processWatermark(Watermark mark) throws Exception {
        if (!isBatch()) {
            watermark = mark.getTimestamp();
            release();
        }
        super.processWatermark(mark);
    }

    private void onFlinksTimer(long time) throws Exception {
        if (!isBatch()) {
            fire(time);
            return;
        }
        release();
        watermark = Long.MAX_VALUE;
        fireUpTo(watermark);
        // The next key starts anew, also with its allowance of timers.
        watermark = Long.MIN_VALUE;
        endless = new EndlessTimers();
        awaitsEndOfKey = false;
        afterKey();
    }

    /** Fires the timers up to a time, and those that they set. It may change the current key. */
    final void fireUpTo(long time) throws Exception {
        FlinkInternals.fireTimers(timers, time);
        while (batchTimers != null && !batchTimers.isEmpty() && batchTimers.first() <= time) {
            fire(batchTimers.pollFirst());
        }
    }

    private void fire(long time) {
        inTimer = true;
        firing = time;
        logic.onTimer(time, this);
        inTimer = false;
        afterTimer();
    }

    @Override
    public final Object key() {
        return Objects.requireNonNullElse(((StableKey) getCurrentKey()).value(), NoKey.INSTANCE);
    }

    @Override
    public final long watermark() {
        return watermark;
    }

    @Override
    public final <V> @Nullable V get(KeyedLogic.Value<V> state) {
        try {
            return opened(state).value();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public final <V> void set(KeyedLogic.Value<V> state, @Nullable V value) {
        ValueState<V> opened = opened(state);
        try {
            if (value == null) {
                opened.clear();
            } else {
                opened.update(value);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public <V> TimeStore<V> store(KeyedLogic.Store<V> state) {
        throw new IllegalStateException("Only a KeyedStep can have a store, such as " + state.name());
    }

    @SuppressWarnings("unchecked") // The declaration fixes what start has opened.
    private <V> ValueState<V> opened(KeyedLogic.Value<V> state) {
        return (ValueState<V>) Objects.requireNonNull(values.get(state));
    }

    @Override
    public final void setTimer(long time) {
        if (inTimer && !logic.hasOneTimer()) {
            try {
                endless.check(key(), firing, time, watermark);
            } catch (IllegalStateException endlessTimers) {
                // Each restart would come to the same point, and with checkpoints Flink restarts for ever by default.
                throw new SuppressRestartsException(endlessTimers);
            }
        }
        if (batchTimers == null) {
            timers.registerEventTimeTimer(VoidNamespace.INSTANCE, time);
        } else {
            batchTimers.add(time);
        }
    }

    @Override
    public final void cancelTimer(long time) {
        if (batchTimers == null) {
            timers.deleteEventTimeTimer(VoidNamespace.INSTANCE, time);
        } else {
            batchTimers.remove(time);
        }
    }

    @Override
    public void emit(Object result, long time) {
        output.collect(envelope.replace(result, time));
    }
}
