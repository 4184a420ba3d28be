package dev.tidemark.pipeline;

import dev.tidemark.internal.operator.Refusals;
import dev.tidemark.internal.type.FieldAccess;
import dev.tidemark.internal.type.PlainClasses;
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

    private final Map<Class<?>, FieldAccess> records = new HashMap<>();
    private Class<?> lastAccepted = String.class;

    KeyCheck(Notices notices) {
        this.notices = notices;
    }

    void check(Object key) {
        // The test for a String takes one read where the other takes four.
        if (!(key instanceof String) && key.getClass() != lastAccepted) {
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
        if (PlainClasses.inheritsFromObject(part.getClass(), "equals", Object.class)
                || PlainClasses.inheritsFromObject(part.getClass(), "hashCode")) {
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
        FieldAccess access = records.computeIfAbsent(record.getClass(), FieldAccess::new);
        boolean allAccepted = true;
        for (int i = 0; access.isOpen() && i < access.size(); i++) {
            Class<?> declared = access.typeOf(i);
            Class<?> found = declared.isPrimitive() ? null : find(access.get(record, i));
            if (found != null && hasGeneratedHash(record, access)) {
                return found;
            } else if (found != null) {
                // The record has a hashCode of its own, which is trusted to handle that component.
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
    private static boolean hasGeneratedHash(Object record, FieldAccess access) {
        int hash = 0;
        for (int i = 0; i < access.size(); i++) {
            hash = 31 * hash + Objects.hashCode(access.get(record, i));
        }
        return hash == record.hashCode();
    }
}
