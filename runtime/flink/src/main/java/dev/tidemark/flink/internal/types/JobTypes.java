package dev.tidemark.flink.internal.types;

import dev.tidemark.internal.step.Signature;
import dev.tidemark.internal.step.Signature.Role;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.ListAggregate;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.ReduceAggregate;
import dev.tidemark.spi.RowFold;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.jspecify.annotations.Nullable;

/**
 * The types that Flink must serialize for one step: given by the user, known for a built-in aggregate, or inferred.
 *
 * @param key {@code Void} without {@code keyBy}
 * @param state the accumulator, or the state of a process
 * @param value the value of a window, or what a process emits
 */
public record JobTypes(TypeInformation<?> key, TypeInformation<?> state, TypeInformation<?> value) {
    /** Throws an {@code InvalidTypesException} that asks for a missing type. {@code earlier} is null in the first step. */
    public static JobTypes of(
            JobPlan<?> plan,
            TypeInformation<?> event,
            @Nullable TypeInformation<?> givenKey,
            @Nullable TypeInformation<?> givenState,
            @Nullable TypeInformation<?> givenValue,
            @Nullable EarlierSteps earlier) {
        TypeInference inference = new TypeInference(event, earlier);
        TypeInformation<?> key = Types.VOID;
        if (plan.key() != null) {
            key = givenKey != null
                    ? givenKey
                    : inference.infer(Signature.ofKey(plan.key()), Role.KEY, "the key", event);
        }
        Signature stage = Signature.ofStage(plan.stage());
        if (plan.stage() instanceof JobPlan.Processed<?>) {
            return new JobTypes(
                    key,
                    givenState != null
                            ? givenState
                            : inference.infer(stage, Role.STATE, "the state of the process", key, event),
                    givenValue != null
                            ? givenValue
                            : inference.infer(stage, Role.VALUE, "what the process emits", key, event));
        }
        Object aggregate = stage.function();
        if (aggregate instanceof NumericAggregate<?, ?> numeric) {
            return new JobTypes(
                    key, Types.PRIMITIVE_ARRAY(Types.LONG), numeric.kind().isFloating() ? Types.DOUBLE : Types.LONG);
        }
        if (aggregate instanceof RowFold<?, ?> fold) {
            SummaryTypes types = new SummaryTypes(fold, inference, givenState);
            return new JobTypes(key, types.row(), givenValue != null ? givenValue : types.value());
        }
        if (aggregate instanceof ReduceAggregate<?>) {
            TypeInformation<?> reduced = givenValue != null ? givenValue : event;
            return new JobTypes(key, reduced, reduced);
        }
        if (aggregate instanceof ListAggregate<?>) {
            return new JobTypes(key, event, Types.LIST(event));
        }
        return new JobTypes(
                key,
                givenState != null
                        ? givenState
                        : inference.infer(stage, Role.STATE, "the aggregate's accumulator", event),
                givenValue != null ? givenValue : inference.infer(stage, Role.VALUE, "the aggregate's value", event));
    }
}
