package dev.tidemark.flink.internal.types;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes a record apart and puts it together, and looks inside the components that are optionals. */
final class RecordAccess {
    private static final List<Class<?>> OPTIONALS =
            List.of(Optional.class, OptionalInt.class, OptionalLong.class, OptionalDouble.class);

    private static final ClassValue<RecordAccess> ALL = new ClassValue<>() {
        @Override
        protected RecordAccess computeValue(Class<?> type) {
            try {
                return new RecordAccess(type);
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("A record has a field for each component, and a constructor for all", e);
            }
        }
    };

    private final Field[] fields;
    private final boolean[] optional;
    private final Constructor<?> constructor;

    private RecordAccess(Class<?> type) throws ReflectiveOperationException {
        RecordComponent[] components = type.getRecordComponents();
        fields = new Field[components.length];
        optional = new boolean[components.length];
        for (int i = 0; i < fields.length; i++) {
            // The field, since an accessor may give a copy or a view.
            fields[i] = type.getDeclaredField(components[i].getName());
            fields[i].setAccessible(true);
            optional[i] = OPTIONALS.contains(fields[i].getType());
        }
        constructor = type.getDeclaredConstructor(
                Stream.of(fields).map(Field::getType).toArray(Class<?>[]::new));
        constructor.setAccessible(true);
    }

    static RecordAccess of(Class<?> type) {
        return ALL.get(type);
    }

    /** Returns the class's name, and then each component. Savepoints are compared by these. */
    List<String> lines() {
        return Stream.concat(
                        Stream.of(constructor.getDeclaringClass().getName()),
                        Stream.of(fields).map(field -> field.getGenericType().getTypeName() + " " + field.getName()))
                .toList();
    }

    boolean isPrimitive(int component) {
        return fields[component].getType().isPrimitive();
    }

    boolean isOptional(int component) {
        return optional[component];
    }

    @Nullable
    Object get(Object record, int component) {
        try {
            return fields[component].get(record);
        } catch (IllegalAccessException e) {
            throw new LinkageError("The field was made accessible", e);
        }
    }

    /** Returns what a component's value holds if it is an optional, and otherwise that value. */
    static @Nullable Object contents(@Nullable Object value, boolean isOptional) {
        if (!isOptional || value == null) {
            return value;
        }
        if (value instanceof OptionalInt number) {
            return number.isPresent() ? number.getAsInt() : null;
        }
        if (value instanceof OptionalLong number) {
            return number.isPresent() ? number.getAsLong() : null;
        }
        if (value instanceof OptionalDouble number) {
            return number.isPresent() ? number.getAsDouble() : null;
        }
        return ((Optional<?>) value).orElse(null);
    }

    /** Undoes {@link #contents}. */
    @Nullable
    Object wrap(int component, @Nullable Object contents) {
        Class<?> type = fields[component].getType();
        if (type == OptionalInt.class) {
            return contents == null ? OptionalInt.empty() : OptionalInt.of((Integer) contents);
        }
        if (type == OptionalLong.class) {
            return contents == null ? OptionalLong.empty() : OptionalLong.of((Long) contents);
        }
        if (type == OptionalDouble.class) {
            return contents == null ? OptionalDouble.empty() : OptionalDouble.of((Double) contents);
        }
        return type == Optional.class ? Optional.ofNullable(contents) : contents;
    }

    Object create(@Nullable Object[] values) {
        try {
            return constructor.newInstance(values);
        } catch (InvocationTargetException e) {
            throw new IllegalStateException(
                    "The constructor of " + constructor.getName() + " refused the values of a record that it had made",
                    e.getCause());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("The constructor was made accessible", e);
        }
    }
}
