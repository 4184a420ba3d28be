package dev.tidemark.flink.internal.types;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.ListAggregate;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.ReduceAggregate;
import dev.tidemark.spi.RowFold;
import dev.tidemark.window.Aggregate;
import java.util.function.Function;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.jspecify.annotations.Nullable;

/**
 * The types that Flink must serialize for a job: given by the user, known for a built-in aggregate, or inferred.
 *
 * @param key {@code Void} without {@code keyBy}
 * @param state the accumulator, or the state of a process
 * @param value the value of a window, or what a process emits
 */
public record JobTypes(TypeInformation<?> key, TypeInformation<?> state, TypeInformation<?> value) {
    public static JobTypes of(
            JobPlan<?> plan,
            TypeInformation<?> event,
            @Nullable TypeInformation<?> givenKey,
            @Nullable TypeInformation<?> givenState,
            @Nullable TypeInformation<?> givenValue) {
        TypeInference inference = new TypeInference(event);
        TypeInformation<?> key = key(plan, event, givenKey);
        if (plan.stage() instanceof JobPlan.Processed<?> stage) {
            Function<Integer, TypeInformation<?>> argument =
                    index -> TypeInference.argument(KeyedProcess.class, stage.process(), index, key, event);
            return new JobTypes(
                    key,
                    inference.givenOr(givenState, "the state of the process", "stateType", () -> argument.apply(2)),
                    inference.givenOr(givenValue, "what the process emits", "valueType", () -> argument.apply(3)));
        }
        Aggregate<?, ?, ?> aggregate = ((JobPlan.Windowed<?>) plan.stage()).aggregate();
        if (aggregate instanceof NumericAggregate<?, ?> numeric) {
            return new JobTypes(
                    key, Types.PRIMITIVE_ARRAY(Types.LONG), numeric.kind().isFloating() ? Types.DOUBLE : Types.LONG);
        }
        if (aggregate instanceof RowFold<?, ?> fold) {
            SummaryTypes types = new SummaryTypes(fold, event, givenState);
            return new JobTypes(key, types.row(), givenValue == null ? types.value() : givenValue);
        }
        if (aggregate instanceof ReduceAggregate<?>) {
            TypeInformation<?> reduced = givenValue == null ? event : givenValue;
            return new JobTypes(key, reduced, reduced);
        }
        if (aggregate instanceof ListAggregate<?>) {
            return new JobTypes(key, event, Types.LIST(event));
        }
        Function<Integer, TypeInformation<?>> argument =
                index -> TypeInference.argument(Aggregate.class, aggregate, index, event);
        return new JobTypes(
                key,
                inference.givenOr(givenState, "the aggregate's accumulator", "stateType", () -> argument.apply(1)),
                inference.givenOr(givenValue, "the aggregate's value", "valueType", () -> argument.apply(2)));
    }

    static TypeInformation<?> key(JobPlan<?> plan, TypeInformation<?> event, @Nullable TypeInformation<?> given) {
        TypeInference inference = new TypeInference(event);
        Job.KeyFunction<?, ?> function = plan.key();
        return function == null
                ? Types.VOID
                : inference.givenOr(given, "the key", "keyType", () -> inference.keyOf(function));
    }
}
