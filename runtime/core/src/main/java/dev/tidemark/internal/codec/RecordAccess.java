package dev.tidemark.internal.codec;

import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the components of a record class by reflection, and builds records from them. Any thread may use it. */
public final class RecordAccess implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Class<?> type;
    private final transient RecordComponent[] components;
    private final transient Field[] fields;
    private final transient Constructor<?> constructor;
    private final transient boolean open;
    private final transient boolean canCreate;

    /** Does not initialise the class. */
    public RecordAccess(Class<?> type) {
        this.type = type;
        components = type.getRecordComponents();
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
        open = Arrays.stream(fields).allMatch(Field::trySetAccessible);
        canCreate = constructor.trySetAccessible();
    }

    public Class<?> type() {
        return type;
    }

    /** Returns whether the fields can be read, which a module allows only if it opens the record's package. */
    public boolean isOpen() {
        return open;
    }

    /** Returns whether the record's module allows {@link #create}. */
    boolean canCreate() {
        return canCreate;
    }

    public int size() {
        return fields.length;
    }

    public Class<?> typeOf(int component) {
        return fields[component].getType();
    }

    /** Returns a component's name for a message, such as {@code Order.id}. */
    String nameOf(int component) {
        return type.getSimpleName() + "." + fields[component].getName();
    }

    /** Returns the generic type and the name of each component. Snapshots and savepoints store and compare these. */
    public List<String> signature() {
        return Arrays.stream(components)
                .map(component -> component.getGenericType().getTypeName() + " " + component.getName())
                .toList();
    }

    /** Reads a component. It takes the field where it can, since an accessor may give a copy or a view. */
    public @Nullable Object get(Object record, int component) {
        try {
            return open
                    ? fields[component].get(record)
                    : components[component].getAccessor().invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new Unstorable(
                    nameOf(component) + " could not be read", "Fix it, or " + Unstorable.addCodec(type), e);
        }
    }

    /** Calls the canonical constructor, and throws {@link Unreadable} if that refuses the values. */
    public Object create(@Nullable Object[] values) {
        try {
            return constructor.newInstance(values);
        } catch (InvocationTargetException e) {
            throw new Unreadable("the constructor of " + type.getName() + " threw " + e.getCause(), e.getCause());
        } catch (ReflectiveOperationException | IllegalArgumentException e) {
            throw new Unreadable("it is damaged: the values of a " + type.getName() + " do not fit it", e);
        }
    }

    private Object readResolve() {
        return new RecordAccess(type);
    }
}
