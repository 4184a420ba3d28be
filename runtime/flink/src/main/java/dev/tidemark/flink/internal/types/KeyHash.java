package dev.tidemark.flink.internal.types;

import java.io.Serializable;
import java.lang.reflect.Field;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.CompositeType;
import org.apache.flink.api.java.tuple.Tuple;
import org.apache.flink.api.java.typeutils.ListTypeInfo;
import org.apache.flink.api.java.typeutils.PojoTypeInfo;
import org.apache.flink.api.java.typeutils.TypeExtractor;
import org.apache.flink.types.Row;
import org.jspecify.annotations.Nullable;

/**
 * Hashes keys the same in every JVM. The hash decides where a key's state lies in a savepoint, so these rules are part
 * of the state format and never change. They are listed in docs/contributing/flink-savepoint-format.md.
 */
public final class KeyHash implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A class's instance fields in order of name, which unlike the order of declaration the JVM cannot vary. */
    private static final ClassValue<Field[]> FIELDS = new ClassValue<>() {
        @Override
        protected Field[] computeValue(Class<?> type) {
            List<Field> fields = TypeExtractor.getAllDeclaredFields(type, /* ignoreDuplicates= */ true);
            fields.forEach(field -> field.setAccessible(true));
            return fields.stream().sorted(Comparator.comparing(Field::getName)).toArray(Field[]::new);
        }
    };

    /** The classes that Flink takes apart into fields. Others may have fields that are no part of their value. */
    private final HashSet<Class<?>> pojos = new HashSet<>();

    /** Throws an {@code InvalidTypesException} if no value of the type could be a key. */
    public KeyHash(TypeInformation<?> keyType) {
        findPojos(keyType);
        IdentityKeys.refuseType(keyType);
    }

    private void findPojos(TypeInformation<?> type) {
        if (type.getClass() == PojoTypeInfo.class) {
            pojos.add(type.getTypeClass());
        }
        if (type instanceof CompositeType<?> composite) {
            for (int i = 0; i < composite.getArity(); i++) {
                findPojos(composite.getTypeAt(i));
            }
        } else if (type instanceof ListTypeInfo<?> list) {
            findPojos(list.getElementTypeInfo());
        }
    }

    public int of(@Nullable Object value) {
        if (value == null || value instanceof String || value instanceof Long || value instanceof Integer) {
            return Objects.hashCode(value);
        }
        if (value instanceof Enum<?> constant) {
            return constant.name().hashCode();
        }
        IdentityKeys.refuseValue(value);
        if (value instanceof Record || pojos.contains(value.getClass())) {
            return ofFields(value);
        }
        if (value instanceof Tuple tuple) {
            return inOrder(tuple.getArity(), tuple::getField);
        }
        if (value instanceof Row row && row.getFieldNames(/* includeNamedPositions= */ false) == null) {
            return inOrder(row.getArity(), row::getField);
        }
        return ofContainer(value);
    }

    private int ofContainer(Object value) {
        if (value instanceof List<?> list) {
            return inOrder(list.size(), list::get);
        }
        if (value instanceof Set<?> set) {
            return set.stream().mapToInt(this::of).sum();
        }
        if (value instanceof Map<?, ?> map) {
            return of(map.entrySet());
        }
        if (value instanceof Map.Entry<?, ?> entry) {
            return of(entry.getKey()) ^ of(entry.getValue());
        }
        return value instanceof Optional<?> optional ? of(optional.orElse(null)) : value.hashCode();
    }

    private int ofFields(Object value) {
        Field[] fields = FIELDS.get(value.getClass());
        return inOrder(fields.length, i -> {
            try {
                return fields[i].get(value);
            } catch (IllegalAccessException e) {
                throw new LinkageError("The field was made accessible", e);
            }
        });
    }

    private int inOrder(int count, IntFunction<@Nullable Object> parts) {
        int hash = 1;
        for (int i = 0; i < count; i++) {
            hash = 31 * hash + of(parts.apply(i));
        }
        return hash;
    }
}
