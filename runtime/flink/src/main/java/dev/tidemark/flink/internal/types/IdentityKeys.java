package dev.tidemark.flink.internal.types;

import dev.tidemark.internal.operator.Refusals;
import dev.tidemark.internal.type.PlainClasses;
import java.lang.reflect.Modifier;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.api.common.functions.InvalidTypesException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.CompositeType;
import org.apache.flink.api.java.tuple.Tuple;
import org.apache.flink.api.java.typeutils.ListTypeInfo;
import org.apache.flink.api.java.typeutils.MapTypeInfo;
import org.apache.flink.api.java.typeutils.PojoTypeInfo;
import org.apache.flink.types.Row;

/** Refuses keys that are equal only to themselves, such as arrays: by their type where it tells, or else by value. */
final class IdentityKeys {
    private static final ClassValue<Boolean> HASHES_BY_IDENTITY = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return PlainClasses.inheritsFromObject(type, "hashCode");
        }
    };

    private IdentityKeys() {}

    static void refuseValue(Object part) {
        if (HASHES_BY_IDENTITY.get(part.getClass())) {
            throw new IllegalArgumentException(Refusals.identityKey(part.getClass()));
        }
    }

    static void refuseType(TypeInformation<?> key) {
        refuse(key, key, /* byFields= */ true);
    }

    /** Visits the parts that {@link KeyHash} hashes. Within a set or map a POJO hashes itself, and may hold an array. */
    private static void refuse(TypeInformation<?> type, TypeInformation<?> key, boolean byFields) {
        Class<?> raw = type.getTypeClass();
        boolean pojo = type.getClass() == PojoTypeInfo.class;
        int modifiers = raw.getModifiers();
        boolean exact = raw.isArray() || Modifier.isFinal(modifiers) || (pojo && !Modifier.isAbstract(modifiers));
        if (exact && raw != Void.class && HASHES_BY_IDENTITY.get(raw)) {
            throw new InvalidTypesException("The type of the key is " + key + ". " + Refusals.identityKey(raw));
        }
        if (type instanceof CompositeType<?> composite) {
            boolean takenApart = raw.isRecord() || raw == Row.class || Tuple.class.isAssignableFrom(raw);
            for (int i = 0; (takenApart || (pojo && byFields)) && i < composite.getArity(); i++) {
                refuse(composite.getTypeAt(i), key, byFields);
            }
        } else if (type instanceof ListTypeInfo<?> list) {
            refuse(list.getElementTypeInfo(), key, byFields);
        } else if (type instanceof MapTypeInfo<?, ?> map) {
            refuse(map.getKeyTypeInfo(), key, /* byFields= */ false);
            refuse(map.getValueTypeInfo(), key, /* byFields= */ false);
        } else if (raw == Set.class) {
            elementOfSet(type).ifPresent(element -> refuse(element, key, /* byFields= */ false));
        }
    }

    /** Flink 1.20 has no type for sets to compile against. */
    private static Optional<TypeInformation<?>> elementOfSet(TypeInformation<?> set) {
        try {
            return Optional.of((TypeInformation<?>)
                    set.getClass().getMethod("getElementTypeInfo").invoke(set));
        } catch (ReflectiveOperationException leftToKryo) {
            return Optional.empty();
        }
    }
}
