package dev.tidemark.internal.codec;

import dev.tidemark.internal.type.Declared;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.Consumer;

/** Writes and reads single values, with their table of types. */
final class Values {
    static final Vocabulary PLAIN = with();

    private Values() {}

    static Vocabulary with(Vocabulary.Codec... codecs) {
        return new Vocabulary(List.of(codecs), List.of(Values.class.getClassLoader()));
    }

    @SuppressWarnings("unchecked")
    static <V> V copy(V value) {
        return (V) read(write(value));
    }

    static byte[] write(Object value) {
        return write(value, PLAIN);
    }

    static byte[] write(Object value, Vocabulary vocabulary) {
        ValueWriter values = new ValueWriter(vocabulary);
        values.value(value, Declared.ANY);
        return concat(bytes(values::describeTypes), join(values.chunks()));
    }

    static Object read(byte[] bytes) {
        return read(bytes, PLAIN, Declared.ANY);
    }

    static Object read(byte[] bytes, Vocabulary vocabulary, Declared declared) {
        ValueReader in = new ValueReader(List.of(bytes));
        in.readTypes(vocabulary);
        Object value = in.value(declared);
        in.require(in.remaining() == 0, "bytes are left");
        return value;
    }

    static byte[] bytes(Consumer<ByteWriter> write) {
        ByteWriter out = new ByteWriter();
        write.accept(out);
        return join(out.chunks());
    }

    static byte[] concat(byte[]... parts) {
        return join(List.of(parts));
    }

    private static byte[] join(List<byte[]> chunks) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        chunks.forEach(all::writeBytes);
        return all.toByteArray();
    }
}
