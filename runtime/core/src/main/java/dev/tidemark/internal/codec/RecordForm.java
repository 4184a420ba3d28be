package dev.tidemark.internal.codec;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A record: the value of each component, from which its canonical constructor makes it again. */
final class RecordForm extends OwnForm {
    private interface Getter {
        @Nullable
        Object get(Object record) throws ReflectiveOperationException;
    }

    private final RecordComponent[] components;
    private final Constructor<?> constructor;
    private final List<Getter> getters = new ArrayList<>();
    private final boolean generic;

    /** The components' types, when the record is declared as {@link #resolvedFor}. */
    private Declared[] types;

    private Declared resolvedFor;

    private RecordForm(Class<?> type, int tag) throws ReflectiveOperationException {
        super(RECORD, tag, type, Sharing.OUTSIDE_KEYS);
        components = type.getRecordComponents();
        constructor = type.getDeclaredConstructor(
                Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
        if (!constructor.trySetAccessible()) {
            throw new IllegalAccessException("its package is not open");
        }
        for (RecordComponent component : components) {
            // The field where it can be had, since an accessor may give a copy or a view.
            Field field = type.getDeclaredField(component.getName());
            Method accessor = component.getAccessor();
            getters.add(field.trySetAccessible() ? field::get : accessor::invoke);
        }
        generic = type.getTypeParameters().length > 0;
        resolvedFor = Declared.of(type);
        types = resolvedFor.components().toArray(new Declared[0]);
    }

    static RecordForm forWriting(Class<?> type, int tag) {
        try {
            return new RecordForm(type, tag);
        } catch (ReflectiveOperationException e) {
            throw new Unstorable(outOfReach(type), open(type) + ", or " + Unstorable.addCodec(type), e);
        }
    }

    static RecordForm read(Class<?> type, int tag, ByteReader in) {
        List<String> stored = in.texts();
        List<String> now = signature(type.getRecordComponents());
        if (!stored.equals(now)) {
            throw new Unreadable("the record " + type.getName() + " has changed: " + Difference.between(stored, now));
        }
        try {
            return new RecordForm(type, tag);
        } catch (ReflectiveOperationException e) {
            throw new Unreadable(outOfReach(type) + ". " + open(type), e);
        }
    }

    private static String outOfReach(Class<?> type) {
        return "the constructor of the record " + type.getName() + " is out of reach";
    }

    private static String open(Class<?> type) {
        return "Add \"opens " + type.getPackageName() + ";\" to " + type.getModule();
    }

    private static List<String> signature(RecordComponent[] components) {
        return Arrays.stream(components)
                .map(component -> component.getGenericType().getTypeName() + " " + component.getName())
                .toList();
    }

    @SuppressWarnings("ReferenceEquality") // It is a cache, and equals would walk the whole type.
    private Declared[] typesIn(Declared declared) {
        if (generic && declared != resolvedFor) {
            resolvedFor = declared;
            types = (declared.raw() == type ? declared : Declared.of(type))
                    .components()
                    .toArray(new Declared[0]);
        }
        return types;
    }

    @Override
    void describe(ByteWriter out) {
        super.describe(out);
        out.count(components.length);
        signature(components).forEach(out::text);
    }

    @Override
    void write(Object value, Declared declared, ValueWriter out) {
        Declared[] declaredTypes = typesIn(declared);
        for (int i = 0; i < declaredTypes.length; i++) {
            try {
                out.value(getters.get(i).get(value), declaredTypes[i]);
            } catch (Unstorable e) {
                throw e.heldBy(nameOf(i));
            } catch (ReflectiveOperationException e) {
                throw new Unstorable(nameOf(i) + " could not be read", "Fix it, or " + Unstorable.addCodec(type), e);
            }
        }
    }

    private String nameOf(int component) {
        return type.getSimpleName() + "." + components[component].getName();
    }

    @Override
    Object read(Declared declared, ValueReader in) {
        Declared[] declaredTypes = typesIn(declared);
        @Nullable Object[] values = new Object[declaredTypes.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = in.value(declaredTypes[i]);
        }
        try {
            return constructor.newInstance(values);
        } catch (InvocationTargetException e) {
            throw new Unreadable("the constructor of " + type.getName() + " threw " + e.getCause(), e.getCause());
        } catch (ReflectiveOperationException | IllegalArgumentException e) {
            throw new Unreadable("it is damaged: the values of a " + type.getName() + " do not fit it", e);
        }
    }
}
