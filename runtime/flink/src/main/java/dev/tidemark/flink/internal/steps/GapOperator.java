package dev.tidemark.flink.internal.steps;

import dev.tidemark.flink.internal.operators.Placement;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.flink.internal.types.StableKeySelector;
import dev.tidemark.internal.operator.GapFilling;
import dev.tidemark.internal.operator.GapFilling.Run;
import dev.tidemark.spi.WindowShape;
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
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.jspecify.annotations.Nullable;

/** Runs {@link GapFilling} in the task of the windows whose results it takes. */
public final class GapOperator extends KeyedLogicOperator<WindowResult<?, ?>, WindowResult<?, ?>> {
    private static final long serialVersionUID = 1L;

    private final WindowShape shape;
    private final SerializedGaps gaps;
    private final TypeInformation<Tuple3<Long, Long, Object>> runType;

    /** Under object reuse the next operator may change a value that later fillers share. Otherwise Flink copies it. */
    private transient @Nullable TypeSerializer<WindowResult<?, ?>> copier;

    private GapOperator(
            WindowShape shape, SerializedGaps gaps, TypeInformation<WindowResult<?, ?>> resultType, JobTypes types) {
        super(resultType, types);
        this.shape = shape;
        this.gaps = gaps;
        this.runType = Types.TUPLE(Types.LONG, Types.LONG, types.value());
    }

    /** Adds the operator. A result is already in the subtask of its key, so there is no shuffle. */
    @SuppressWarnings("unchecked") // It emits the type that it takes.
    public static SingleOutputStreamOperator<?> after(
            DataStream<WindowResult<?, ?>> windows,
            StableKeySelector<?> eventKey,
            TypeInformation<StableKey> keyType,
            WindowShape shape,
            SerializedGaps gaps,
            JobTypes types) {
        StableKeySelector<WindowResult<?, ?>> key =
                new StableKeySelector<>(eventKey.function() == null ? null : WindowResult::key, eventKey.hash());
        GapOperator operator = new GapOperator(shape, gaps, windows.getType(), types);
        TypeInformation<?> resultType = windows.getType();
        return Placement.after(
                windows,
                input -> DataStreamUtils.reinterpretAsKeyedStream(input, key, keyType)
                        .transform("Tidemark gaps", (TypeInformation<Object>) resultType, operator));
    }

    @Override
    public void open() throws Exception {
        start(new GapFilling(shape, gaps.unpack()), "tidemark-gap-timers", Long.MIN_VALUE);
        copier = getExecutionConfig().isObjectReuseEnabled()
                ? getRuntimeContext().createSerializer(eventType)
                : null;
    }

    @Override
    ValueState<?> openValue(String name, TypeInformation<?> type) {
        return new RunState(name);
    }

    @Override
    void take(WindowResult<?, ?> result, long last) {
        logic.onEvent(result, last, this);
    }

    @Override
    public void emit(Object result, long time) {
        super.emit(copier == null ? result : copier.copy((WindowResult<?, ?>) result), time);
    }

    /** A run as savepoints hold it. A tuple cannot hold null, so a run that repeats null is in a second state. */
    private final class RunState implements ValueState<Run> {
        private final ValueState<Tuple3<Long, Long, Object>> runs;

        /** A job with a constant filler has no such state. */
        private final @Nullable ValueState<Tuple2<Long, Long>> nullRuns;

        /** Whether the latest read found its run there. The logic reads before it writes. */
        private boolean wasOfNull;

        RunState(String name) {
            TypeInformation<Tuple2<Long, Long>> bounds = Types.TUPLE(Types.LONG, Types.LONG);
            runs = getRuntimeContext().getState(new ValueStateDescriptor<>(name, runType));
            nullRuns = gaps.hasFiller()
                    ? null
                    : getRuntimeContext().getState(new ValueStateDescriptor<>(name + "-of-null", bounds));
        }

        @Override
        public @Nullable Run value() throws IOException {
            Tuple3<Long, Long, Object> stored = runs.value();
            Tuple2<Long, Long> ofNull = stored != null || nullRuns == null ? null : nullRuns.value();
            wasOfNull = ofNull != null;
            if (stored != null) {
                return new Run(stored.f0, stored.f1, stored.f2);
            }
            return ofNull == null ? null : new Run(ofNull.f0, ofNull.f1, null);
        }

        @Override
        public void update(Run run) throws IOException {
            if (run.value() == null) {
                runs.clear();
                Objects.requireNonNull(nullRuns).update(Tuple2.of(run.afterEnd(), run.next()));
            } else {
                runs.update(Tuple3.of(run.afterEnd(), run.next(), run.value()));
                clearNullRun();
            }
        }

        @Override
        public void clear() {
            runs.clear();
            clearNullRun();
        }

        private void clearNullRun() {
            if (wasOfNull && nullRuns != null) {
                nullRuns.clear();
            }
        }
    }
}
