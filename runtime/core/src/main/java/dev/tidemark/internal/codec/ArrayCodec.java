package dev.tidemark.internal.codec;

import dev.tidemark.internal.type.Declared;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An array: its length and its elements. An instance is for an array of objects, whose elements have tags. */
final class ArrayCodec extends UserTypeCodec {
    private final Declared component;

    ArrayCodec(Class<?> type, int tag) {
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

    static List<TypeCodec> ofPrimitives() {
        return List.of(
                ScalarCodecs.mutable(42, byte[].class, ByteWriter::bytes, ByteReader::bytes),
                ScalarCodecs.mutable(43, long[].class, ByteWriter::numbers, ByteReader::numbers),
                ofPrimitive(44, int.class),
                ofPrimitive(45, short.class),
                ofPrimitive(46, char.class),
                ofPrimitive(47, boolean.class),
                ofPrimitive(48, double.class),
                ofPrimitive(49, float.class));
    }

    /** Each element is written as its boxed value would be, but without a tag. */
    private static TypeCodec ofPrimitive(int tag, Class<?> primitive) {
        TypeCodec scalar =
                Objects.requireNonNull(BuiltInCodecs.of(Declared.of(primitive).raw()));
        VarHandle elements = MethodHandles.arrayElementVarHandle(primitive.arrayType());
        Write<Object> write = (out, array, any) -> {
            int length = Array.getLength(array);
            out.count(length);
            for (int i = 0; i < length; i++) {
                scalar.write(elements.get(array, i), any, out);
            }
        };
        return of(tag, primitive.arrayType(), Sharing.ALWAYS, write, (in, any) -> {
            int length = in.count();
            Object array = Array.newInstance(primitive, length);
            for (int i = 0; i < length; i++) {
                elements.set(array, i, scalar.read(any, in));
            }
            return array;
        });
    }
}
