package dev.tidemark.internal.codec;

import java.lang.reflect.Array;
import java.util.List;
import java.util.function.IntFunction;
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

    private interface Element<S, A> {
        void move(S stream, A array, int index);
    }

    static List<TypeCodec> ofPrimitives() {
        return List.of(
                ScalarCodecs.mutable(42, byte[].class, ByteWriter::bytes, ByteReader::bytes),
                ScalarCodecs.mutable(43, long[].class, ByteWriter::numbers, ByteReader::numbers),
                of(44, int[].class, int[]::new, (out, a, i) -> out.number(a[i]), (in, a, i) -> a[i] = in.integer()),
                of(
                        45,
                        short[].class,
                        short[]::new,
                        (out, a, i) -> out.fixed(a[i], 2),
                        (in, a, i) -> a[i] = (short) in.fixed(2)),
                of(
                        46,
                        char[].class,
                        char[]::new,
                        (out, a, i) -> out.fixed(a[i], 2),
                        (in, a, i) -> a[i] = (char) in.fixed(2)),
                of(47, boolean[].class, boolean[]::new, (out, a, i) -> out.flag(a[i]), (in, a, i) -> a[i] = in.flag()),
                of(
                        48,
                        double[].class,
                        double[]::new,
                        (out, a, i) -> ScalarCodecs.writeDouble(out, a[i]),
                        (in, a, i) -> a[i] = ScalarCodecs.readDouble(in)),
                of(
                        49,
                        float[].class,
                        float[]::new,
                        (out, a, i) -> ScalarCodecs.writeFloat(out, a[i]),
                        (in, a, i) -> a[i] = ScalarCodecs.readFloat(in)));
    }

    private static <A> TypeCodec of(
            int tag, Class<A> type, IntFunction<A> create, Element<ByteWriter, A> write, Element<ByteReader, A> read) {
        return ScalarCodecs.mutable(
                tag,
                type,
                (out, array) -> {
                    int length = Array.getLength(array);
                    out.count(length);
                    for (int i = 0; i < length; i++) {
                        write.move(out, array, i);
                    }
                },
                in -> {
                    int length = in.count();
                    A array = create.apply(length);
                    for (int i = 0; i < length; i++) {
                        read.move(in, array, i);
                    }
                    return array;
                });
    }
}
