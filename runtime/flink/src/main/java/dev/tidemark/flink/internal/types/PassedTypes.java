package dev.tidemark.flink.internal.types;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.ListAggregate;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.ReduceAggregate;
import dev.tidemark.spi.RowFold;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.WindowResult;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.InvalidTypesException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple;
import org.apache.flink.api.java.typeutils.ListTypeInfo;
import org.apache.flink.api.java.typeutils.TypeExtractor;
import org.apache.flink.types.Row;
import org.jspecify.annotations.Nullable;

/**
 * Infers the types of a later step in a chain, where Flink alone would not: it knows no {@link WindowResult}, and not
 * what the steps before were given. Where this cannot tell either, it leaves the type to {@link JobTypes}.
 */
public final class PassedTypes {
    private final TypeInformation<?> event;
    private final List<TypeInformation<?>> earlier;
    private final BinaryOperator<TypeInformation<?>> resultOf;

    /**
     * Starts from what is known.
     *
     * @param earlier the types of the steps before, the nearest first
     * @param resultOf gives the type of a window's result from those of its key and value
     */
    public PassedTypes(
            TypeInformation<?> event, List<TypeInformation<?>> earlier, BinaryOperator<TypeInformation<?>> resultOf) {
        this.event = event;
        this.earlier = earlier;
        this.resultOf = resultOf;
    }

    /** Returns the types of a step. Those that were given come first, then those found here, then Flink's. */
    public JobTypes of(
            JobPlan<?> plan,
            @Nullable TypeInformation<?> givenKey,
            @Nullable TypeInformation<?> givenState,
            @Nullable TypeInformation<?> givenValue) {
        Job.KeyFunction<?, ?> function = plan.key();
        TypeInformation<?> key =
                JobTypes.key(plan, event, givenKey == null && function != null ? key(function) : givenKey);
        return JobTypes.of(
                plan,
                event,
                key,
                givenState == null ? ofStage(plan.stage(), key, 0) : givenState,
                givenValue == null ? ofStage(plan.stage(), key, 1) : givenValue);
    }

    private @Nullable TypeInformation<?> key(Job.KeyFunction<?, ?> function) {
        if (!function.getClass().isSynthetic()) {
            return argument(Job.KeyFunction.class, function, 1, event);
        }
        return orNull(() -> {
            SerializedLambda form = TypeInference.formOf(function);
            if (form.getImplClass().equals(WindowResult.class.getName().replace('.', '/'))) {
                String parameter = Map.of("key", "K", "value", "V").getOrDefault(form.getImplMethodName(), "");
                TypeInformation<?> part = event.getGenericParameters().get(parameter);
                if (part != null) {
                    return part;
                }
            }
            return resolve(TypeInference.returnTypeOf(function), Map.of());
        });
    }

    /** The state and the value are the last two type arguments of a process and of an aggregate. */
    private @Nullable TypeInformation<?> ofStage(JobPlan.Stage<?> stage, TypeInformation<?> key, int which) {
        if (stage instanceof JobPlan.Processed<?> processed) {
            return argument(KeyedProcess.class, processed.process(), 2 + which, key, event);
        }
        Aggregate<?, ?, ?> aggregate = ((JobPlan.Windowed<?>) stage).aggregate();
        boolean builtIn = aggregate instanceof NumericAggregate<?, ?>
                || aggregate instanceof RowFold<?, ?>
                || aggregate instanceof ReduceAggregate<?>
                || aggregate instanceof ListAggregate<?>;
        return builtIn ? null : argument(Aggregate.class, aggregate, 1 + which, event);
    }

    private @Nullable TypeInformation<?> argument(
            Class<?> base, Object function, int index, TypeInformation<?>... known) {
        Class<?> type = function.getClass();
        if (type.isSynthetic()) {
            return null;
        }
        return orNull(() -> {
            Map<Type, TypeInformation<?>> bound = new HashMap<>();
            for (int i = 0; i < known.length; i++) {
                bind(TypeExtractor.getParameterType(base, type, i), known[i], bound);
            }
            return resolve(TypeExtractor.getParameterType(base, type, index), bound);
        });
    }

    /** Notes what a declared type stands for, and each of its arguments. */
    private static void bind(Type declared, TypeInformation<?> type, Map<Type, TypeInformation<?>> bound) {
        bound.putIfAbsent(declared, type);
        if (declared instanceof ParameterizedType generic && generic.getRawType() == type.getTypeClass()) {
            Type[] arguments = generic.getActualTypeArguments();
            for (int i = 0; i < arguments.length; i++) {
                TypeInformation<?> part = type instanceof ListTypeInfo<?> list
                        ? list.getElementTypeInfo()
                        : type.getGenericParameters()
                                .get(type.getTypeClass().getTypeParameters()[i].getName());
                if (part != null) {
                    bind(arguments[i], part, bound);
                }
            }
        }
    }

    private TypeInformation<?> resolve(Type declared, Map<Type, TypeInformation<?>> bound) {
        TypeInformation<?> known = bound.get(declared);
        if (known != null) {
            return known;
        }
        if (declared instanceof ParameterizedType generic && isMadeOfItsArguments((Class<?>) generic.getRawType())) {
            Type raw = generic.getRawType();
            TypeInformation<?>[] parts = Stream.of(generic.getActualTypeArguments())
                    .map(argument -> resolve(argument, bound))
                    .toArray(TypeInformation<?>[]::new);
            if (raw == WindowResult.class) {
                return resultOf.apply(parts[0], parts[1]);
            }
            if (raw == List.class) {
                return Types.LIST(parts[0]);
            }
            return raw == Map.class ? Types.MAP(parts[0], parts[1]) : Types.TUPLE(parts);
        }
        // Two uses of a generic class, or of Row, need not have the same type.
        if (declared instanceof Class<?> plain && plain.getTypeParameters().length == 0 && plain != Row.class) {
            for (TypeInformation<?> type : earlier) {
                if (type.getTypeClass() == plain) {
                    return type;
                }
            }
        }
        return new TypeInference(event).givenOr(null, "", "", () -> TypeExtractor.createTypeInfo(declared));
    }

    private static boolean isMadeOfItsArguments(Class<?> raw) {
        return raw == WindowResult.class || raw == List.class || raw == Map.class || raw.getSuperclass() == Tuple.class;
    }

    private static @Nullable TypeInformation<?> orNull(Supplier<TypeInformation<?>> inference) {
        try {
            return inference.get();
        } catch (InvalidTypesException leftToJobTypes) {
            return null;
        }
    }
}
