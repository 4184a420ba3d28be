package dev.tidemark.internal.type;

import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The changes of a number's type that lose nothing, such as from {@code int} to {@code long}. */
public final class Widening {
    /** For each type, those that hold all its values. */
    private static final Map<Class<?>, List<Class<?>>> WIDER = Map.of(
            Byte.class,
                    List.of(
                            Short.class,
                            Integer.class,
                            Long.class,
                            Float.class,
                            Double.class,
                            BigInteger.class,
                            BigDecimal.class),
            Short.class,
                    List.of(Integer.class, Long.class, Float.class, Double.class, BigInteger.class, BigDecimal.class),
            Integer.class, List.of(Long.class, Double.class, BigInteger.class, BigDecimal.class),
            Long.class, List.of(BigInteger.class, BigDecimal.class),
            Float.class, List.of(Double.class),
            Double.class, List.of(),
            BigInteger.class, List.of(BigDecimal.class),
            BigDecimal.class, List.of(),
            OptionalInt.class, List.of(OptionalLong.class, OptionalDouble.class));

    private Widening() {}

    /** Takes boxed classes. */
    public static boolean isLossless(@Nullable Class<?> from, @Nullable Class<?> to) {
        return from != null && to != null && WIDER.getOrDefault(from, List.of()).contains(to);
    }

    /** Returns the boxed class of a number type that is named as in source code, or null for any other type. */
    public static @Nullable Class<?> numberNamed(String name) {
        return WIDER.keySet().stream()
                .filter(type -> type.getName().equals(name)
                        || MethodType.methodType(type)
                                .unwrap()
                                .returnType()
                                .getName()
                                .equals(name))
                .findAny()
                .orElse(null);
    }

    /** Returns a value as a wider type, or as it is if that type is not wider. */
    public static Object widen(Object value, @Nullable Class<?> to) {
        if (!isLossless(value.getClass(), to)) {
            return value;
        }
        if (value instanceof OptionalInt optional) {
            return to == OptionalLong.class
                    ? optional.stream().asLongStream().findAny()
                    : optional.stream().asDoubleStream().findAny();
        }
        Number number = (Number) value;
        if (to == BigInteger.class || to == BigDecimal.class) {
            BigInteger whole = number instanceof BigInteger big ? big : BigInteger.valueOf(number.longValue());
            return to == BigInteger.class ? whole : new BigDecimal(whole);
        }
        if (to == Short.class) {
            return number.shortValue();
        }
        if (to == Integer.class) {
            return number.intValue();
        }
        if (to == Long.class) {
            return number.longValue();
        }
        if (to == Float.class) {
            return number.floatValue();
        }
        return number.doubleValue();
    }
}
