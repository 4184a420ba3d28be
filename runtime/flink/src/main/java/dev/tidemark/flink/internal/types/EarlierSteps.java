package dev.tidemark.flink.internal.types;

import dev.tidemark.window.WindowResult;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple;
import org.apache.flink.api.java.typeutils.ListTypeInfo;
import org.apache.flink.types.Row;

/**
 * What a later step of a chain knows from the steps before it. Flink alone could not infer its types: it knows no
 * {@link WindowResult}, and not which types the user gave for those steps.
 *
 * @param count how many steps come before
 * @param types their types, the nearest step first
 * @param resultOf gives the type of a window's result from those of its key and value
 */
public record EarlierSteps(int count, List<TypeInformation<?>> types, BinaryOperator<TypeInformation<?>> resultOf) {
    /** Adds what a declared type stands for, and each of its arguments: for {@code List<V>}, also {@code V}. */
    static void bind(Type declared, TypeInformation<?> type, Map<Type, TypeInformation<?>> bound) {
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

    /** Builds a type from those that are bound and those of the earlier steps. {@code otherwise} gives any other part. */
    TypeInformation<?> resolve(
            Type declared, Map<Type, TypeInformation<?>> bound, Function<Type, TypeInformation<?>> otherwise) {
        TypeInformation<?> known = bound.get(declared);
        if (known != null) {
            return known;
        }
        if (declared instanceof ParameterizedType generic && isMadeOfItsArguments((Class<?>) generic.getRawType())) {
            Type raw = generic.getRawType();
            TypeInformation<?>[] parts = Stream.of(generic.getActualTypeArguments())
                    .map(argument -> resolve(argument, bound, otherwise))
                    .toArray(TypeInformation<?>[]::new);
            if (raw == WindowResult.class) {
                return resultOf.apply(parts[0], parts[1]);
            }
            if (raw == List.class) {
                return Types.LIST(parts[0]);
            }
            return raw == Map.class ? Types.MAP(parts[0], parts[1]) : Types.TUPLE(parts);
        }
        return types.stream()
                .filter(type -> declared instanceof Class<?> plain && isTheTypeOf(plain, type))
                .findFirst()
                .orElseGet(() -> otherwise.apply(declared));
    }

    /** Returns whether a type fits every use of a class. Two uses of a generic class, or of {@code Row}, can differ. */
    static boolean isTheTypeOf(Class<?> raw, TypeInformation<?> type) {
        return raw == type.getTypeClass() && raw.getTypeParameters().length == 0 && raw != Row.class;
    }

    private static boolean isMadeOfItsArguments(Class<?> raw) {
        return raw == WindowResult.class || raw == List.class || raw == Map.class || raw.getSuperclass() == Tuple.class;
    }
}
