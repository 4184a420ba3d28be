package dev.tidemark.flink.internal.operators;

import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.spi.JobPlan;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/** Runs a {@link KeyedProcess} on Flink's value state and event-time timers. */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
public final class ProcessStage<K, T, S, R> extends KeyedProcessFunction<StableKey, T, R> {
    private static final long serialVersionUID = 1L;

    /** Savepoints find the state by this name. */
    private static final String STATE_NAME = "tidemark-state";

    private final KeyedProcess<K, ? super T, S, R> process;
    private final TypeInformation<S> stateType;
    private transient ValueState<S> state;
    private transient Call call;

    private ProcessStage(KeyedProcess<K, ? super T, S, R> process, TypeInformation<S> stateType) {
        this.process = process;
        this.stateType = stateType;
    }

    @SuppressWarnings("unchecked") // The types were inferred from this process, or given for it.
    public static <T> SingleOutputStreamOperator<?> apply(
            KeyedStream<T, StableKey> keyed, JobPlan.Processed<T> stage, JobTypes types) {
        var function = new ProcessStage<>(
                (KeyedProcess<Object, T, Object, Object>) stage.process(), (TypeInformation<Object>) types.state());
        return keyed.process(function, (TypeInformation<Object>) types.value()).name("Tidemark process");
    }

    @Override
    public void open(OpenContext context) {
        state = getRuntimeContext().getState(new ValueStateDescriptor<>(STATE_NAME, stateType));
        call = new Call();
    }

    @Override
    public void processElement(T event, Context context, Collector<R> out) {
        call.begin(context, out);
        process.onEvent(event, call);
        call.flink = null;
    }

    @Override
    public void onTimer(long time, OnTimerContext context, Collector<R> out) {
        call.begin(context, out);
        process.onTimer(time, call);
        call.flink = null;
    }

    @SuppressWarnings("NullAway.Init")
    private final class Call implements KeyedProcess.Context<K, S, R> {
        private @Nullable Context flink;
        private Collector<R> out;

        void begin(Context context, Collector<R> collector) {
            flink = context;
            out = collector;
        }

        private Context current() {
            if (flink == null) {
                throw new IllegalStateException("A process context is valid only inside onEvent and onTimer");
            }
            return flink;
        }

        @Override
        @SuppressWarnings("unchecked") // Job pairs the process with its key function.
        public K key() {
            return (K) Objects.requireNonNull(current().getCurrentKey().value());
        }

        @Override
        public long timestamp() {
            return current().timestamp();
        }

        @Override
        public long watermark() {
            return current().timerService().currentWatermark();
        }

        @Override
        public @Nullable S state() {
            current();
            try {
                return state.value();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void setState(@Nullable S value) {
            current();
            try {
                if (value == null) {
                    state.clear();
                } else {
                    state.update(value);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void setTimer(long time) {
            current().timerService().registerEventTimeTimer(time);
        }

        @Override
        public void cancelTimer(long time) {
            current().timerService().deleteEventTimeTimer(time);
        }

        @Override
        public void emit(R result) {
            current();
            out.collect(Objects.requireNonNull(result, "A process emitted null"));
        }
    }
}
