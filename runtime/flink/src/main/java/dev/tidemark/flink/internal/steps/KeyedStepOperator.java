package dev.tidemark.flink.internal.steps;

import dev.tidemark.flink.internal.platform.FlinkInternals;
import dev.tidemark.flink.internal.types.NestingSerializer;
import dev.tidemark.flink.internal.types.NestingType;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.flink.internal.windows.OnTimer;
import dev.tidemark.flink.internal.windows.StepNotes;
import dev.tidemark.internal.operator.KeyedLogic;
import dev.tidemark.internal.step.KeyedStep;
import dev.tidemark.internal.store.TimeStore;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link KeyedStep}, such as a join, with its stores in a {@link StoreCache}. Each of its values is a store of one entry
 * there, since reading and writing one on RocksDB for each event made a rolling sum eight times as slow.
 *
 * <p>If the step is in order, events wait in one more store of their key, with a timer for the first of them. That timer
 * hands over all of the key's events that the watermark has reached, so a busy key needs one timer for each watermark.
 *
 * <p>In batch mode the watermark follows the key's events, which come sorted by time. A key then holds no more than it
 * does in a stream.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
final class KeyedStepOperator<T> extends StepOperator<Tuple2<Long, T>, T> {
    private static final long serialVersionUID = 1L;

    /** Savepoints hold these names. */
    private static final KeyedLogic.Store<Object> WAITING =
            new KeyedLogic.Store<>("tidemark-unordered", KeyedLogic.Content.EVENT);

    private static final String WAITING_TIMERS = "tidemark-unordered-timers";

    private final boolean inOrder;
    private final NestingSerializer<StorePage> pages;
    private final TypeInformation<Object> resultType;

    private transient KeyedLogic.State[] declared;
    private transient StoreCache stores;
    private transient InternalTimerService<VoidNamespace> waitingTimers;
    private transient List<T> peers;
    private transient LatestEvents<T> latest;

    /** Under object reuse the next operator may change an event that a store still holds. Otherwise Flink copies it. */
    private transient @Nullable TypeSerializer<Object> copier;

    KeyedStepOperator(KeyedStage<T> step, TypeInformation<T> eventType, @Nullable OutputTag<T> late) {
        super(step.stage(), eventType, step.types(), step.deployment(), late);
        inOrder = step.stage().inOrder();
        pages = step.pages();
        resultType = step.resultType();
    }

    @Override
    public void open() throws Exception {
        super.open();
        List<KeyedLogic.State> all = new ArrayList<>(logic.states());
        if (inOrder) {
            all.add(WAITING);
        }
        declared = all.toArray(KeyedLogic.State[]::new);
        stores = new StoreCache(this.<StableKey>getKeyedStateBackend());
        StepNotes.openingState(() -> {
            for (KeyedLogic.State store : declared) {
                var type = new NestingType<>(StorePage.class, pages, typeOf(store.content()));
                stores.declare(store.name(), getRuntimeContext().createSerializer(type));
            }
        });
        OnTimer<VoidNamespace> due = timer -> handOverWaiting();
        waitingTimers = getInternalTimerService(WAITING_TIMERS, VoidNamespaceSerializer.INSTANCE, due);
        peers = new ArrayList<>();
        latest = new LatestEvents<>();
        copier = getExecutionConfig().isObjectReuseEnabled() && canChange(eventType)
                ? getRuntimeContext().createSerializer(resultType)
                : null;
    }

    @Override
    ValueState<?> openValue(String name, TypeInformation<?> type) {
        return new CachedValue(
                logic.states().stream().map(KeyedLogic.State::name).toList().indexOf(name));
    }

    /** Flink takes no record for immutable. Copying one by reflection would cost more than the join. */
    private boolean canChange(TypeInformation<?> type) {
        if (type instanceof NestingType<?> pair && pair.getGenericParameters().size() == 2) {
            return canChange(pair.part(0)) || canChange(pair.part(1));
        }
        return !type.getTypeClass().isRecord()
                && !getRuntimeContext().createSerializer(type).isImmutableType();
    }

    @Override
    void take(Tuple2<Long, T> numbered, long time) throws Exception {
        if (!isBatch()) {
            arrive(numbered.f1, time);
            return;
        }
        if (time != latest.time) {
            release();
        }
        latest.add(numbered, time);
    }

    private void arrive(T event, long time) {
        if (logic.isLate(event, time, watermark)) {
            reportLate(event, time);
            return;
        }
        if (inOrder && time > watermark) {
            TimeStore<Object> waiting = store(WAITING);
            if (!isBatch() && (waiting.isEmpty() || time < waiting.firstTime())) {
                // The timer of the former first stays. It is needed again if the watermark stops between the two.
                waitingTimers.registerEventTimeTimer(VoidNamespace.INSTANCE, time);
            }
            waiting.add(time, event);
        } else {
            logic.onEvent(event, time, this);
        }
        trim();
    }

    @Override
    void release() throws Exception {
        if (!isBatch()) {
            FlinkInternals.fireTimers(waitingTimers, watermark);
        } else if (!latest.isEmpty()) {
            watermark = latest.time - 1;
            fireUpTo(watermark);
            for (T event : latest.take()) {
                arrive(event, latest.time);
            }
            watermark = latest.time;
            if (inOrder) {
                handOverWaiting();
            }
        }
    }

    @SuppressWarnings("unchecked") // Only arrive adds to the store.
    private void handOverWaiting() {
        TimeStore<Object> waiting = store(WAITING);
        boolean any = false;
        for (; !waiting.isEmpty() && waiting.firstTime() <= watermark; waiting = store(WAITING)) {
            long time = waiting.firstTime();
            do {
                peers.add((T) waiting.first());
                waiting.removeFirst();
            } while (!waiting.isEmpty() && waiting.firstTime() == time);
            handOver(time);
            any = true;
            if (waiting.isEmpty()) {
                break;
            }
            trim();
        }
        if (any && !waiting.isEmpty()) {
            waitingTimers.registerEventTimeTimer(VoidNamespace.INSTANCE, waiting.firstTime());
        }
        trim();
    }

    private void handOver(long time) {
        long reached = watermark;
        watermark = time;
        for (int i = 0; i < peers.size(); i++) {
            logic.onEvent(peers.get(i), time, this);
        }
        if (logic instanceof KeyedLogic.AfterPeers<T> step) {
            for (int i = 0; i < peers.size(); i++) {
                step.afterPeers(peers.get(i), time, this);
            }
        }
        peers.clear();
        watermark = reached;
    }

    @Override
    void afterTimer() {
        trim();
    }

    /** Batch mode keeps its state on the heap anyway. */
    private void trim() {
        if (!isBatch()) {
            stores.trim();
        }
    }

    @Override
    void afterKey() {
        stores.clear();
    }

    @Override
    void beforeSnapshot() {
        stores.flush();
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Declarations are constants.
    public <V> TimeStore<V> store(KeyedLogic.Store<V> state) {
        int number = 0;
        while (declared[number] != state) {
            number++;
        }
        return stores.store(number);
    }

    @Override
    public void emit(Object result, long time) {
        super.emit(copier == null ? result : copier.copy(result), time);
    }

    private final class CachedValue implements ValueState<Object> {
        private final int number;

        CachedValue(int number) {
            this.number = number;
        }

        @Override
        public @Nullable Object value() {
            TimeStore<Object> store = stores.store(number);
            return store.isEmpty() ? null : store.first();
        }

        @Override
        public void update(Object value) {
            TimeStore<Object> store = stores.store(number);
            if (store.isEmpty()) {
                store.add(0, value);
            } else {
                store.setLast(value);
            }
        }

        @Override
        public void clear() {
            stores.store(number).removeThrough(0);
        }
    }
}
