package dev.tidemark.internal.type;

import java.io.Serializable;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the fields of a record or of a {@linkplain PlainClasses plain class} by reflection, and builds objects from
 * them. Any thread may use it.
 */
public final class FieldAccess implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final Map<Class<?>, Object> EMPTY_OPTIONALS = Map.of(
            Optional.class, Optional.empty(),
            OptionalInt.class, OptionalInt.empty(),
            OptionalLong.class, OptionalLong.empty(),
            OptionalDouble.class, OptionalDouble.empty());

    private final Class<?> type;
    private final transient Field[] fields;
    private final transient Constructor<?> constructor;
    private final transient int[] fieldOfParameter;
    private final transient boolean open;
    private final transient boolean canCreate;

    /** Does not initialise the class. */
    public FieldAccess(Class<?> type) {
        this.type = type;
        if (type.isRecord()) {
            RecordComponent[] components = type.getRecordComponents();
            fields = new Field[components.length];
            try {
                for (int i = 0; i < fields.length; i++) {
                    fields[i] = type.getDeclaredField(components[i].getName());
                }
                constructor = type.getDeclaredConstructor(
                        Arrays.stream(fields).map(Field::getType).toArray(Class<?>[]::new));
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("A record has a field for each component, and a constructor for all", e);
            }
            fieldOfParameter = IntStream.range(0, fields.length).toArray();
        } else {
            fields = PlainClasses.fields(type).toArray(Field[]::new);
            constructor = Objects.requireNonNull(PlainClasses.constructor(type, List.of(fields)));
            fieldOfParameter = PlainClasses.fieldsTaken(constructor, List.of(fields));
        }
        open = Arrays.stream(fields).allMatch(Field::trySetAccessible);
        canCreate = constructor.trySetAccessible();
    }

    public Class<?> type() {
        return type;
    }

    /** Returns whether the fields can be read, which a module allows only if it opens the class's package. */
    public boolean isOpen() {
        return open;
    }

    /** Returns whether the class's module allows {@link #create}. */
    public boolean canCreate() {
        return canCreate;
    }

    public int size() {
        return fields.length;
    }

    public Class<?> typeOf(int field) {
        return fields[field].getType();
    }

    /** Returns the types of the fields, where an object is declared with this type. */
    public List<Declared> typesIn(Declared declared) {
        Declared owner = declared.raw() == type ? declared : Declared.of(type);
        return Arrays.stream(fields)
                .map(field -> owner.as(field.getDeclaringClass()).resolve(field.getGenericType()))
                .toList();
    }

    /** Returns a field's name for a message, such as {@code Order.id}. */
    public String nameOf(int field) {
        return type.getSimpleName() + "." + fields[field].getName();
    }

    /** Returns the generic type and the name of each field. Snapshots and savepoints store these. */
    public List<String> signature() {
        return Arrays.stream(fields)
                .map(field -> field.getGenericType().getTypeName() + " " + field.getName())
                .toList();
    }

    /** Returns what a field is without a stored value: null, zero, false or an empty optional. */
    public @Nullable Object defaultOf(int field) {
        Class<?> declared = typeOf(field);
        return declared.isPrimitive() ? Array.get(Array.newInstance(declared, 1), 0) : EMPTY_OPTIONALS.get(declared);
    }

    /** Reads a field. Only for a record in a closed module does it call the accessor, which may give a copy or a view. */
    public @Nullable Object get(Object owner, int field) {
        try {
            return open
                    ? fields[field].get(owner)
                    : type.getMethod(fields[field].getName()).invoke(owner);
        } catch (ReflectiveOperationException e) {
            throw new Unstorable(nameOf(field) + " could not be read", "Fix it, or " + Unstorable.addCodec(type), e);
        }
    }

    /** Builds an object from the value of each field, and throws {@link Unreadable} if its constructor refuses them. */
    public Object create(@Nullable Object[] values) {
        return create(values, List.of());
    }

    /** As {@link #create(Object[])}. A plain class keeps what its constructor gives to the fields that were added. */
    Object create(@Nullable Object[] values, List<Integer> added) {
        try {
            return type.isRecord() ? constructor.newInstance(values) : createPlain(values, added);
        } catch (InvocationTargetException e) {
            String given = added.stream()
                    .map(field -> values[field] + " for the new field " + nameOf(field))
                    .collect(Collectors.joining(" and "));
            throw new Unreadable(
                    "the constructor of " + type.getName() + " threw " + e.getCause()
                            + (added.isEmpty() ? "" : " when it was given " + given),
                    "Let it accept that for as long as stored objects need it.",
                    e.getCause());
        } catch (ReflectiveOperationException | IllegalArgumentException e) {
            throw Unreadable.damaged("the values of a " + type.getName() + " do not fit it");
        }
    }

    private Object createPlain(@Nullable Object[] values, List<Integer> added) throws ReflectiveOperationException {
        @Nullable Object[] arguments = new Object[fieldOfParameter.length];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = values[fieldOfParameter[i]];
        }
        Object object = constructor.newInstance(arguments);
        // Also those that the constructor took, since it may have changed them or have them in another order.
        for (int i = 0; i < fields.length; i++) {
            if (!added.contains(i) || fields[i].get(object) == null) {
                fields[i].set(object, values[i]);
            }
        }
        return object;
    }

    private Object readResolve() {
        return new FieldAccess(type);
    }
}
