package dev.tidemark.internal.codec;

import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/** An array of objects: its length and its elements. */
final class ArrayForm extends OwnForm {
    private final Declared component;

    ArrayForm(Class<?> type, int tag) {
        super(ARRAY, tag, type, Sharing.OUTSIDE_KEYS);
        this.component = Declared.of(type.getComponentType());
    }

    @Override
    void write(Object value, Declared declared, ValueWriter out) {
        Object[] array = (Object[]) value;
        Declared element = element(declared);
        out.count(array.length);
        for (Object each : array) {
            out.value(each, element);
        }
    }

    @Override
    Object read(Declared declared, ValueReader in) {
        @Nullable Object[] array = (Object[]) Array.newInstance(component.raw(), in.count());
        Declared element = element(declared);
        for (int i = 0; i < array.length; i++) {
            array[i] = in.value(element);
        }
        return array;
    }

    private Declared element(Declared declared) {
        boolean narrower = declared.raw().isArray()
                && component.admits(declared.argument(0).raw());
        return narrower ? declared.argument(0) : component;
    }
}
