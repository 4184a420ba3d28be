package dev.tidemark.flink.internal.types;

import dev.tidemark.internal.join.Sides;
import dev.tidemark.internal.step.KeyedStep;
import dev.tidemark.internal.step.Signature;
import dev.tidemark.internal.step.Signature.Role;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.ListAggregate;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.ReduceAggregate;
import dev.tidemark.spi.RowFold;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.jspecify.annotations.Nullable;

/**
 * The types that Flink must serialize for one step: given by the user, known for a built-in aggregate, or inferred.
 *
 * @param key {@code Void} without {@code keyBy}
 * @param state the accumulator, or the state of a process
 * @param value the aggregate's value, or else the step's result
 */
public record JobTypes(TypeInformation<?> key, TypeInformation<?> state, TypeInformation<?> value) {
    /** Returns the types of a join, whose key has the type that its left side declares. */
    public static JobTypes ofJoin(
            Sides<?, ?> sides,
            TypeInformation<?> left,
            Map<Role, TypeInformation<?>> given,
            TypeInformation<?> result) {
        Signature key = Signature.ofKey(sides.left().key());
        return new JobTypes(
                new TypeInference(left, given, null).typeOf(key, Role.KEY, "the key", left), Types.VOID, result);
    }

    /**
     * Works out the types, or throws an {@code InvalidTypesException} that asks for one.
     *
     * @param given the types that the user gave for this step
     * @param earlier null in the first step
     * @param keepWhatFits whether a restore may leave figures incomplete
     */
    public static JobTypes of(
            JobPlan<?> plan,
            TypeInformation<?> event,
            Map<Role, TypeInformation<?>> given,
            @Nullable EarlierSteps earlier,
            boolean keepWhatFits) {
        TypeInference inference = new TypeInference(event, given, earlier);
        TypeInformation<?> key = plan.key() == null
                ? Types.VOID
                : inference.typeOf(Signature.ofKey(plan.key()), Role.KEY, "the key", event);
        Signature stage = Signature.ofStage(plan.stage());
        if (KeyedStep.aggregateOf(plan.stage()) == null) {
            return new JobTypes(
                    key,
                    inference.typeOf(stage, Role.STATE, "the state of the process", key, event),
                    inference.typeOf(stage, Role.VALUE, "what the process emits", key, event));
        }
        Object aggregate = stage.function();
        if (aggregate instanceof NumericAggregate<?, ?> numeric) {
            return new JobTypes(
                    key, Types.PRIMITIVE_ARRAY(Types.LONG), numeric.kind().isFloating() ? Types.DOUBLE : Types.LONG);
        }
        if (aggregate instanceof RowFold<?, ?> fold) {
            SummaryTypes types = new SummaryTypes(fold, inference, keepWhatFits);
            return new JobTypes(key, types.row(), Objects.requireNonNullElseGet(given.get(Role.VALUE), types::value));
        }
        if (aggregate instanceof ReduceAggregate<?>) {
            TypeInformation<?> reduced = given.getOrDefault(Role.VALUE, event);
            return new JobTypes(key, reduced, reduced);
        }
        if (aggregate instanceof ListAggregate<?>) {
            return new JobTypes(key, event, Types.LIST(event));
        }
        return new JobTypes(
                key,
                inference.typeOf(stage, Role.STATE, "the aggregate's accumulator", event),
                inference.typeOf(stage, Role.VALUE, "the aggregate's value", event));
    }
}
