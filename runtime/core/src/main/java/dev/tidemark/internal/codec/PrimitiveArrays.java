package dev.tidemark.internal.codec;

import java.lang.reflect.Array;
import java.util.List;
import java.util.function.IntFunction;

/** The forms of arrays of primitives. */
final class PrimitiveArrays {
    private PrimitiveArrays() {}

    private interface Element<S, A> {
        void move(S stream, A array, int index);
    }

    static List<Form> forms() {
        return List.of(
                Scalars.mutable(42, byte[].class, ByteWriter::bytes, ByteReader::bytes),
                Scalars.mutable(43, long[].class, ByteWriter::numbers, ByteReader::numbers),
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
                        (out, a, i) -> Scalars.writeDouble(out, a[i]),
                        (in, a, i) -> a[i] = Scalars.readDouble(in)),
                of(
                        49,
                        float[].class,
                        float[]::new,
                        (out, a, i) -> Scalars.writeFloat(out, a[i]),
                        (in, a, i) -> a[i] = Scalars.readFloat(in)));
    }

    private static <A> Form of(
            int tag, Class<A> type, IntFunction<A> create, Element<ByteWriter, A> write, Element<ByteReader, A> read) {
        return Scalars.mutable(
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
