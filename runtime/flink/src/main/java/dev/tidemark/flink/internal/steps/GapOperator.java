package dev.tidemark.flink.internal.steps;

import dev.tidemark.flink.internal.operators.Placement;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.flink.internal.types.StableKeySelector;
import dev.tidemark.flink.internal.windows.OnTimer;
import dev.tidemark.internal.operator.GapFilling;
import dev.tidemark.internal.operator.KeyedLogic;
import dev.tidemark.internal.state.NoKey;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import java.io.IOException;
import java.util.Objects;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/** Runs {@link GapFilling} on Flink's keyed state and timers, in the task of the windows whose results it takes. */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
public final class GapOperator extends AbstractStreamOperator<WindowResult<?, ?>>
        implements OneInputStreamOperator<WindowResult<?, ?>, WindowResult<?, ?>> {
    private static final long serialVersionUID = 1L;

    /** Savepoints hold these names. */
    private static final String STATE_NAME = "tidemark-gap";

    private static final String NULL_STATE_NAME = "tidemark-gap-of-null";
    private static final String TIMERS_NAME = "tidemark-gap-timers";

    private final WindowShape shape;
    private final ShippedGaps gaps;
    private final TypeInformation<WindowResult<?, ?>> resultType;
    private final TypeInformation<Tuple3<Long, Long, Object>> runType;

    private transient GapFilling filling;
    private transient CurrentKey scope;
    private transient ValueState<Tuple3<Long, Long, Object>> runs;

    /** Runs that repeat a null result, which a tuple cannot hold. It is null itself with a constant filler. */
    private transient @Nullable ValueState<Tuple2<Long, Long>> nullRuns;

    private transient InternalTimerService<VoidNamespace> timers;

    /** Under object reuse the next operator may change a value that later fillers share. Otherwise Flink copies it. */
    private transient @Nullable TypeSerializer<WindowResult<?, ?>> copier;

    private GapOperator(
            WindowShape shape, ShippedGaps gaps, TypeInformation<WindowResult<?, ?>> resultType, JobTypes types) {
        this.shape = shape;
        this.gaps = gaps;
        this.resultType = resultType;
        this.runType = Types.TUPLE(Types.LONG, Types.LONG, types.value());
    }

    /** Adds the operator. A result is already in the subtask of its key, so there is no shuffle. */
    public static SingleOutputStreamOperator<WindowResult<?, ?>> after(
            DataStream<WindowResult<?, ?>> windows,
            StableKeySelector<?> eventKey,
            TypeInformation<StableKey> keyType,
            WindowShape shape,
            ShippedGaps gaps,
            JobTypes types) {
        StableKeySelector<WindowResult<?, ?>> key =
                new StableKeySelector<>(eventKey.function() == null ? null : WindowResult::key, eventKey.hash());
        GapOperator operator = new GapOperator(shape, gaps, windows.getType(), types);
        return Placement.after(
                windows,
                input -> DataStreamUtils.reinterpretAsKeyedStream(input, key, keyType)
                        .transform("Tidemark gaps", windows.getType(), operator));
    }

    @Override
    public void open() throws Exception {
        Gaps<?> wanted = gaps.unpack();
        filling = new GapFilling(shape, wanted);
        scope = new CurrentKey();
        runs = getRuntimeContext().getState(new ValueStateDescriptor<>(STATE_NAME, runType));
        if (wanted.filler().isEmpty()) {
            TypeInformation<Tuple2<Long, Long>> bounds = Types.TUPLE(Types.LONG, Types.LONG);
            nullRuns = getRuntimeContext().getState(new ValueStateDescriptor<>(NULL_STATE_NAME, bounds));
        }
        OnTimer<VoidNamespace> onTimer = this::onTimer;
        timers = getInternalTimerService(TIMERS_NAME, VoidNamespaceSerializer.INSTANCE, onTimer);
        copier = getExecutionConfig().isObjectReuseEnabled()
                ? getRuntimeContext().createSerializer(resultType)
                : null;
    }

    @Override
    public void processElement(StreamRecord<WindowResult<?, ?>> record) throws IOException {
        scope.load();
        filling.onEvent(record.getValue(), record.getTimestamp(), scope);
        scope.store();
    }

    private void onTimer(InternalTimer<StableKey, VoidNamespace> timer) throws IOException {
        scope.load();
        filling.onTimer(timer.getTimestamp(), scope);
        scope.store();
    }

    /** Reads the state once for each call, and writes it at most once. */
    private final class CurrentKey implements KeyedLogic.Scope {
        private final StreamRecord<WindowResult<?, ?>> envelope = new StreamRecord<>(null);
        private GapFilling.@Nullable Run run;
        private boolean wasOfNull;
        private boolean changed;

        @SuppressWarnings("NullAway") // An aggregate's result may be null.
        void load() throws IOException {
            Tuple3<Long, Long, Object> stored = runs.value();
            Tuple2<Long, Long> ofNull = stored != null || nullRuns == null ? null : nullRuns.value();
            wasOfNull = ofNull != null;
            run = stored != null
                    ? new GapFilling.Run(stored.f0, stored.f1, stored.f2)
                    : wasOfNull ? new GapFilling.Run(ofNull.f0, ofNull.f1, null) : null;
            changed = false;
        }

        void store() throws IOException {
            if (!changed) {
                return;
            }
            if (run == null || run.value() == null) {
                runs.clear();
            } else {
                runs.update(Tuple3.of(run.afterEnd(), run.next(), run.value()));
            }
            if (nullRuns != null && run != null && run.value() == null) {
                nullRuns.update(Tuple2.of(run.afterEnd(), run.next()));
            } else if (nullRuns != null && wasOfNull) {
                nullRuns.clear();
            }
        }

        @Override
        public Object key() {
            return Objects.requireNonNullElse(((StableKey) getCurrentKey()).value(), NoKey.INSTANCE);
        }

        @Override
        public long watermark() {
            return timers.currentWatermark();
        }

        @Override
        public @Nullable Object state() {
            return run;
        }

        @Override
        public void setState(@Nullable Object state) {
            run = (GapFilling.Run) state;
            changed = true;
        }

        @Override
        public void setTimer(long time) {
            timers.registerEventTimeTimer(VoidNamespace.INSTANCE, time);
        }

        @Override
        public void cancelTimer(long time) {
            timers.deleteEventTimeTimer(VoidNamespace.INSTANCE, time);
        }

        @Override
        public void emit(Object emitted, long time) {
            WindowResult<?, ?> result = (WindowResult<?, ?>) emitted;
            output.collect(envelope.replace(copier == null ? result : copier.copy(result), time));
        }
    }
}
