package dev.tidemark.flink.internal.steps;

import dev.tidemark.flink.internal.operators.Placement;
import dev.tidemark.flink.internal.slices.Deployment;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.flink.internal.types.StableKeySelector;
import dev.tidemark.spi.JobPlan;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Adds the operators of a step that is not windows. */
public final class KeyedStage {
    private static final String NAME = "Tidemark process";

    private KeyedStage() {}

    /** Returns the operator that holds the state. The uid is that of the step. */
    @SuppressWarnings("unchecked") // The types were inferred from this process, or given for it.
    public static <T> SingleOutputStreamOperator<Object> add(
            DataStream<T> timed,
            StableKeySelector<T> key,
            TypeInformation<StableKey> keyType,
            JobPlan.Processed<T> stage,
            String uid,
            JobTypes types,
            Deployment deployment,
            @Nullable OutputTag<T> late) {
        TypeInformation<T> eventType = timed.getType();
        TypeInformation<Object> resultType = (TypeInformation<Object>) types.value();
        if (!stage.inOrder()) {
            return timed.keyBy(key, keyType)
                    .transform(
                            NAME, resultType, new StepOperator.OnArrival<>(stage, eventType, types, deployment, late));
        }
        TypeInformation<Tuple2<Long, T>> numberedType = Types.TUPLE(Types.LONG, eventType);
        return Placement.after(timed, input -> input.map(new Numbering<T>(), numberedType))
                .name("Tidemark arrivals")
                .uid(uid + "-arrivals")
                .keyBy(new KeyOfNumbered<>(key), keyType)
                .transform(NAME, resultType, new InOrderStepOperator<>(stage, eventType, types, deployment, late));
    }

    private static final class Numbering<T> implements MapFunction<T, Tuple2<Long, T>> {
        private static final long serialVersionUID = 1L;

        private long next;

        @Override
        public Tuple2<Long, T> map(T event) {
            return Tuple2.of(next++, event);
        }
    }

    private record KeyOfNumbered<T>(StableKeySelector<T> key) implements KeySelector<Tuple2<Long, T>, StableKey> {
        @Override
        public StableKey getKey(Tuple2<Long, T> numbered) {
            return key.getKey(numbered.f1);
        }
    }
}
