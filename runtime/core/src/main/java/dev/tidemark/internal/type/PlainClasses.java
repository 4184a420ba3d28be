package dev.tidemark.internal.type;

import java.io.Externalizable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which classes, other than records, can be stored field by field, and with which fields and constructor. */
public final class PlainClasses {
    private static final Set<String> SERIALIZATION_METHODS =
            Set.of("writeObject", "readObject", "writeReplace", "readResolve");

    private PlainClasses() {}

    /** Returns a clause that says why a class cannot be stored field by field, or null if it can. */
    public static @Nullable String whyNot(Class<?> type) {
        if (type.isHidden() || type.isAnonymousClass()) {
            return "it has no name";
        }
        for (Class<?> level = type; level != Object.class && level != null; level = level.getSuperclass()) {
            if (isOfTheJdk(level)) {
                return level == type ? "its fields belong to the JDK" : "it extends " + level.getName();
            }
            // Such a class keeps part of its value in transient fields, or must not be copied.
            if (Externalizable.class.isAssignableFrom(level)
                    || Stream.of(level.getDeclaredMethods())
                            .map(Method::getName)
                            .anyMatch(SERIALIZATION_METHODS::contains)) {
                return "it has a serialized form of its own";
            }
        }
        List<Field> fields = fields(type);
        if (fields.stream().anyMatch(Field::isSynthetic)) {
            return "it is an inner class that is not static";
        }
        if (fields.stream().map(Field::getName).distinct().count() < fields.size()) {
            return "one of its fields hides an inherited one";
        }
        Constructor<?> constructor = constructor(type, fields);
        if (constructor == null) {
            return "it has no constructor without parameters, and none that takes its fields";
        }
        return constructor.trySetAccessible() && fields.stream().allMatch(Field::trySetAccessible)
                ? null
                : "its module does not open it";
    }

    /** Returns whether a class leaves {@code equals} or {@code hashCode} as {@code Object} has it, by identity. */
    public static boolean inheritsFromObject(Class<?> type, String method, Class<?>... parameters) {
        try {
            return type.getMethod(method, parameters).getDeclaringClass() == Object.class;
        } catch (NoSuchMethodException e) {
            throw new LinkageError("Every class has the methods of Object", e);
        }
    }

    static boolean isOfTheJdk(Class<?> type) {
        return type.getClassLoader() == null || type.getClassLoader() == ClassLoader.getPlatformClassLoader();
    }

    /** Returns the fields that are neither static nor transient, inherited ones first. */
    static List<Field> fields(Class<?> type) {
        Class<?> parent = type.getSuperclass();
        return Stream.concat(
                        parent == null ? Stream.empty() : fields(parent).stream(),
                        Stream.of(type.getDeclaredFields())
                                .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0))
                .toList();
    }

    /** Returns the constructor without parameters, or else the one that takes the most fields and nothing else. */
    static @Nullable Constructor<?> constructor(Class<?> type, List<Field> fields) {
        return Stream.of(type.getDeclaredConstructors())
                .filter(each -> !each.isSynthetic()
                        && IntStream.of(fieldsTaken(each, fields)).allMatch(field -> field >= 0))
                .max(Comparator.comparingInt(
                        each -> each.getParameterCount() == 0 ? Integer.MAX_VALUE : each.getParameterCount()))
                .orElse(null);
    }

    /**
     * Returns the field of each parameter, or -1 if it has none. That is the field of its name, if the class file has
     * names, and otherwise the next field of its type.
     */
    static int[] fieldsTaken(Constructor<?> constructor, List<Field> fields) {
        List<Field> left = new ArrayList<>(fields);
        Parameter[] parameters = constructor.getParameters();
        int[] taken = new int[parameters.length];
        for (int i = 0; i < taken.length; i++) {
            Parameter parameter = parameters[i];
            Field field = left.stream()
                    .filter(each -> each.getType() == parameter.getType())
                    .min(Comparator.comparing(each -> !each.getName().equals(parameter.getName())))
                    .orElse(null);
            taken[i] = field == null ? -1 : fields.indexOf(field);
            left.remove(field);
        }
        return taken;
    }
}
