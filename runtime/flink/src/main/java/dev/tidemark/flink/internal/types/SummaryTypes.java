package dev.tidemark.flink.internal.types;

import dev.tidemark.internal.step.Signature.Role;
import dev.tidemark.internal.type.Declared;
import dev.tidemark.internal.type.FieldAccess;
import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.BasicTypeInfo;
import org.apache.flink.api.common.typeinfo.LocalTimeTypeInfo;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.typeutils.TupleTypeInfo;

/**
 * The types of a summary and of {@code top}. Flink's own inference is the last resort: it takes only public records,
 * knows few of the JDK's classes, and differs between versions, which would keep a savepoint from opening on a later
 * Flink. Savepoints depend on which serializer a type gets here.
 */
final class SummaryTypes {

    private static final Map<Class<?>, Class<?>> PRIMITIVE_OPTIONALS =
            Map.of(OptionalInt.class, int.class, OptionalLong.class, long.class, OptionalDouble.class, double.class);

    private final RowFold<?, ?> fold;
    private final TypeInference inference;
    private final boolean keepWhatFits;
    private final List<TypeInformation<?>> given = new ArrayList<>();

    /** The records around the type that is being worked out. One that holds its own class is not taken apart again. */
    private final Set<Class<?>> enclosing = new HashSet<>();

    /** As the type of the state, the user may give that of a member which is not inferred, or a tuple of several. */
    SummaryTypes(RowFold<?, ?> fold, TypeInference inference, boolean keepWhatFits) {
        this.keepWhatFits = keepWhatFits;
        this.fold = fold;
        this.inference = inference;
        TypeInformation<?> members = inference.given().get(Role.STATE);
        if (members instanceof TupleTypeInfo<?> tuple) {
            given.addAll(List.of(tuple.getFieldTypes()));
        } else if (members != null) {
            given.add(members);
        }
    }

    /** Returns whether the fold is {@code top}, whose cells and result hold events. */
    private boolean holdsEvents() {
        return fold.objectCount() > 0 && fold.objectTypes() == null;
    }

    TypeInformation<Object> row() {
        Class<?> cells = fold.objectTypes();
        TypeInformation<?>[] columns = holdsEvents()
                ? new TypeInformation<?>[] {inference.event()}
                : Stream.of(cells == null ? new RecordComponent[0] : cells.getRecordComponents())
                        .map(cell -> of(cell.getGenericType(), summary().getSimpleName() + "." + cell.getName()))
                        .toArray(TypeInformation<?>[]::new);
        return new NestingType<>(Row.class, new FoldRowSerializer(fold.figures(), keepWhatFits), columns);
    }

    TypeInformation<?> value() {
        return holdsEvents() ? Types.LIST(inference.event()) : ofRecord(summary());
    }

    private Class<?> summary() {
        return Declared.of(fold.getClass()).as(RowFold.class).argument(1).raw();
    }

    private TypeInformation<?> of(Type type, String place) {
        if (type instanceof WildcardType wildcard) {
            return of(wildcard.getUpperBounds()[0], place);
        }
        Class<?> raw = Declared.erase(type);
        Optional<TypeInformation<?>> known = Stream.concat(
                        given.stream().filter(one -> one.getTypeClass() == raw),
                        Stream.<TypeInformation<?>>of(
                                // Each gives null for other classes.
                                BasicTypeInfo.getInfoFor(raw),
                                LocalTimeTypeInfo.getInfoFor(raw),
                                raw.isArray() ? PrimitiveArrayTypeInfo.getInfoFor(raw) : null))
                .filter(Objects::nonNull)
                .findFirst();
        if (known.isPresent()) {
            return known.get();
        }
        if (!raw.isAnnotationPresent(TypeInfo.class) && !raw.isEnum()) {
            if (raw.isRecord() && raw.getTypeParameters().length == 0 && !enclosing.contains(raw)) {
                return ofRecord(raw);
            }
            if (isPlain(type, new HashSet<>())) {
                return new NestingType<>(raw, new PlainSerializer(type.getTypeName()));
            }
            if (raw == List.class) {
                return Types.LIST(of(argument(type, 0), place));
            }
            if (raw == Map.class) {
                return Types.MAP(of(argument(type, 0), place), of(argument(type, 1), place));
            }
        }
        return inference.extracted(type, Role.STATE, place);
    }

    private TypeInformation<?> ofRecord(Class<?> type) {
        enclosing.add(type);
        TypeInformation<?>[] components = Stream.of(type.getRecordComponents())
                .map(component -> of(
                        component.getType() == Optional.class
                                ? argument(component.getGenericType(), 0)
                                : Objects.requireNonNullElse(
                                        PRIMITIVE_OPTIONALS.get(component.getType()), component.getGenericType()),
                        type.getSimpleName() + "." + component.getName()))
                .toArray(TypeInformation<?>[]::new);
        enclosing.remove(type);
        return new NestingType<>(
                type, new RecordSerializer(new FieldAccess(type), keepWhatFits || type != summary()), components);
    }

    /** Returns whether {@link PlainSerializer} can write the type's values. An interface that is not sealed counts. */
    private static boolean isPlain(Type type, Set<Type> seen) {
        if (!seen.add(type) || type instanceof TypeVariable<?>) {
            return true;
        }
        if (type instanceof WildcardType wildcard) {
            return isPlain(wildcard.getUpperBounds()[0], seen);
        }
        Class<?> raw = Declared.erase(type);
        Stream<? extends Type> inside = Stream.of();
        if (raw.isArray()) {
            inside = Stream.of(
                    type instanceof GenericArrayType array ? array.getGenericComponentType() : raw.getComponentType());
        } else if (raw.isRecord()) {
            inside = Stream.of(raw.getRecordComponents()).map(RecordComponent::getGenericType);
        } else if (raw.isInterface() && raw.isSealed()) {
            inside = Stream.of(raw.getPermittedSubclasses());
        } else if (!raw.isEnum() && !raw.isInterface() && !isPlainInTheJdk(raw)) {
            return false;
        }
        Type[] arguments = type instanceof ParameterizedType generic ? generic.getActualTypeArguments() : new Type[0];
        return Stream.concat(inside, Stream.of(arguments)).allMatch(part -> isPlain(part, seen));
    }

    private static boolean isPlainInTheJdk(Class<?> type) {
        return BasicTypeInfo.getInfoFor(type) != null
                || PlainSerializer.isScalar(type.getName())
                || PRIMITIVE_OPTIONALS.containsKey(type)
                || List.of(Object.class, Number.class, Enum.class, Record.class, Optional.class)
                        .contains(type)
                || (type.getName().startsWith("java.util.")
                        && (Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type)));
    }

    private static Type argument(Type type, int index) {
        return type instanceof ParameterizedType generic ? generic.getActualTypeArguments()[index] : Object.class;
    }
}
