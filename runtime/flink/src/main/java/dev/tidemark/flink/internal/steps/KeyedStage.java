package dev.tidemark.flink.internal.steps;

import dev.tidemark.flink.internal.operators.Placement;
import dev.tidemark.flink.internal.slices.Deployment;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.NestingSerializer;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.flink.internal.types.StableKeySelector;
import dev.tidemark.internal.step.KeyedStep;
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

/**
 * Adds the operators of a step that is not windows. Each method returns the operator that holds the state.
 *
 * @param pages a serializer of the pages of a store, around no value yet
 */
public record KeyedStage<T>(
        JobPlan.Processed<T> stage,
        StableKeySelector<T> key,
        TypeInformation<StableKey> keyType,
        JobTypes types,
        TypeInformation<Object> resultType,
        NestingSerializer<StorePage> pages,
        Deployment deployment) {
    private static final String PROCESS = "Tidemark process";

    public static <T> TypeInformation<Tuple2<Long, T>> numbered(TypeInformation<T> eventType) {
        return Types.TUPLE(Types.LONG, eventType);
    }

    /** The uid is that of the step. */
    public SingleOutputStreamOperator<Object> add(DataStream<T> timed, String uid, @Nullable OutputTag<T> late) {
        TypeInformation<T> eventType = timed.getType();
        if (!stage.inOrder() && !(stage.process() instanceof KeyedStep<?, ?, ?, ?>)) {
            return timed.keyBy(key, keyType)
                    .transform(
                            PROCESS,
                            resultType,
                            new StepOperator.OnArrival<>(stage, eventType, types, deployment, late));
        }
        var numbered = Placement.after(timed, input -> input.map(new Numbering<T>(), numbered(eventType)))
                .name("Tidemark arrivals")
                .uid(uid + "-arrivals");
        return addNumbered(numbered, eventType, late);
    }

    /** Takes events that each have the number of their arrival, which batch mode needs to keep their order. */
    public SingleOutputStreamOperator<Object> addNumbered(
            DataStream<Tuple2<Long, T>> numbered, TypeInformation<T> eventType, @Nullable OutputTag<T> late) {
        var keyed = numbered.keyBy(new KeyOfNumbered<>(key), keyType);
        return stage.process() instanceof KeyedStep<?, ?, ?, ?> own
                ? keyed.transform("Tidemark " + own.kind(), resultType, new KeyedStepOperator<>(this, eventType, late))
                : keyed.transform(
                        PROCESS, resultType, new InOrderStepOperator<>(stage, eventType, types, deployment, late));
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
