package dev.tidemark.pipeline;

import dev.tidemark.internal.operator.Refusals;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.RandomAccess;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the parts of a key that are equal only to themselves, which would give each event a key of its own. An array is
 * refused. Any other class draws a warning, since a program may use one object for each key.
 *
 * <p>Most classes need to be looked at only once. A key that can hold anything, such as a list, is searched each time.
 */
final class KeyCheck {
    private final Notices notices;

    /** The classes whose values need no further look. */
    private final Set<Class<?>> accepted = new HashSet<>(Set.of(Class.class));

    private final Map<Class<?>, Field[]> fieldsOfRecords = new HashMap<>();
    private Class<?> lastAccepted = String.class;

    KeyCheck(Notices notices) {
        this.notices = notices;
    }

    void check(Object key) {
        if (key.getClass() != lastAccepted) {
            search(key);
        }
    }

    private void search(Object key) {
        for (Class<?> found = find(key); found != null; found = find(key)) {
            if (found.isArray()) {
                throw new IllegalArgumentException(Refusals.identityKey(found));
            }
            notices.keyWithoutEquals(found);
            accepted.add(found);
        }
        if (accepted.contains(key.getClass())) {
            lastAccepted = key.getClass();
        }
    }

    /** Returns the class of the first part that has no {@code equals}, or null. */
    private @Nullable Class<?> find(@Nullable Object part) {
        if (part == null || accepted.contains(part.getClass())) {
            return null;
        }
        if (part instanceof Record) {
            return findInRecord(part);
        }
        if (part instanceof List<?> || part instanceof Set<?>) {
            return findAmong((Collection<?>) part);
        }
        if (part instanceof Map<?, ?> map) {
            return findAmong(map.entrySet());
        }
        if (part instanceof Map.Entry<?, ?> entry) {
            Class<?> found = find(entry.getKey());
            return found != null ? found : find(entry.getValue());
        }
        if (part instanceof Optional<?> optional) {
            return find(optional.orElse(null));
        }
        if (lacksEquals(part.getClass())) {
            return part.getClass();
        }
        accepted.add(part.getClass());
        return null;
    }

    private @Nullable Class<?> findAmong(Collection<?> parts) {
        Class<?> found = null;
        if (parts instanceof List<?> list && parts instanceof RandomAccess) {
            // An iterator would be an allocation for each event.
            for (int i = 0; found == null && i < list.size(); i++) {
                found = find(list.get(i));
            }
        } else {
            for (var each = parts.iterator(); found == null && each.hasNext(); ) {
                found = find(each.next());
            }
        }
        return found;
    }

    private @Nullable Class<?> findInRecord(Object record) {
        Field[] fields = fieldsOfRecords.computeIfAbsent(record.getClass(), KeyCheck::readableFields);
        boolean allAccepted = true;
        for (Field field : fields) {
            Class<?> declared = field.getType();
            Class<?> found = declared.isPrimitive() ? null : find(read(field, record));
            if (found != null && hasGeneratedHash(record, fields)) {
                return found;
            } else if (found != null) {
                // Its author has written hashCode, and so has seen to that part.
                allAccepted = true;
                break;
            }
            allAccepted &= declared.isPrimitive() || declared.isEnum() || accepted.contains(declared);
        }
        if (allAccepted) {
            accepted.add(record.getClass());
        }
        return null;
    }

    /** Reflection does not tell who wrote a method, so this compares with the hash that the JDK gives a record. */
    private static boolean hasGeneratedHash(Object record, Field[] fields) {
        int hash = 0;
        for (Field field : fields) {
            hash = 31 * hash + Objects.hashCode(read(field, record));
        }
        return hash == record.hashCode();
    }

    /** Returns the fields in the order of the components. A module that does not open the record's package hides them. */
    private static Field[] readableFields(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        for (RecordComponent component : type.getRecordComponents()) {
            try {
                fields.add(type.getDeclaredField(component.getName()));
            } catch (NoSuchFieldException e) {
                throw new LinkageError("Every component has a field", e);
            }
        }
        return fields.stream().filter(Field::trySetAccessible).toArray(Field[]::new);
    }

    private static @Nullable Object read(Field field, Object record) {
        try {
            return field.get(record);
        } catch (IllegalAccessException e) {
            throw new LinkageError("The field was made accessible", e);
        }
    }

    private static boolean lacksEquals(Class<?> type) {
        try {
            return type.getMethod("equals", Object.class).getDeclaringClass() == Object.class
                    || type.getMethod("hashCode").getDeclaringClass() == Object.class;
        } catch (NoSuchMethodException e) {
            throw new LinkageError("Every class has equals and hashCode", e);
        }
    }
}
