package dev.tidemark.internal.codec;

import dev.tidemark.internal.codec.TypeCodec.Sharing;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The codecs of text, numbers and other values that hold no further value. */
final class ScalarCodecs {
    private ScalarCodecs() {}

    static List<TypeCodec> all() {
        return List.of(
                of(2, String.class, ByteWriter::text, ByteReader::text),
                of(3, Long.class, ByteWriter::number, ByteReader::number),
                of(4, Integer.class, (out, value) -> out.number(value), ByteReader::integer),
                of(5, Short.class, (out, value) -> out.fixed(value, 2), in -> (short) in.fixed(2)),
                of(6, Byte.class, (out, value) -> out.octet(value), in -> (byte) in.octet()),
                of(7, Character.class, (out, value) -> out.fixed(value, 2), in -> (char) in.fixed(2)),
                of(8, Boolean.class, ByteWriter::flag, ByteReader::flag),
                of(9, Double.class, ScalarCodecs::writeDouble, ScalarCodecs::readDouble),
                of(10, Float.class, ScalarCodecs::writeFloat, ScalarCodecs::readFloat),
                of(
                        11,
                        BigInteger.class,
                        (out, value) -> out.bytes(value.toByteArray()),
                        in -> new BigInteger(in.bytes())),
                of(
                        12,
                        BigDecimal.class,
                        ScalarCodecs::writeDecimal,
                        in -> new BigDecimal(new BigInteger(in.bytes()), in.integer())),
                of(13, UUID.class, ScalarCodecs::writeUuid, in -> new UUID(in.fixed(8), in.fixed(8))),
                of(
                        14,
                        OptionalLong.class,
                        ScalarCodecs::writeOptional,
                        in -> in.flag() ? OptionalLong.of(in.number()) : OptionalLong.empty()),
                of(
                        15,
                        OptionalInt.class,
                        ScalarCodecs::writeOptional,
                        in -> in.flag() ? OptionalInt.of(in.integer()) : OptionalInt.empty()),
                of(
                        16,
                        OptionalDouble.class,
                        ScalarCodecs::writeOptional,
                        in -> in.flag() ? OptionalDouble.of(readDouble(in)) : OptionalDouble.empty()),
                mutable(
                        17,
                        StringBuilder.class,
                        (out, value) -> out.text(value.toString()),
                        in -> new StringBuilder(in.text())),
                mutable(
                        18,
                        BitSet.class,
                        (out, value) -> out.bytes(value.toByteArray()),
                        in -> BitSet.valueOf(in.bytes())),
                mutable(
                        19,
                        AtomicLong.class,
                        (out, value) -> out.number(value.get()),
                        in -> new AtomicLong(in.number())),
                mutable(
                        20,
                        AtomicInteger.class,
                        (out, value) -> out.number(value.get()),
                        in -> new AtomicInteger(in.integer())),
                mutable(
                        21,
                        AtomicBoolean.class,
                        (out, value) -> out.flag(value.get()),
                        in -> new AtomicBoolean(in.flag())),
                constant(22, Comparator.<String>naturalOrder()),
                constant(23, Collections.reverseOrder()),
                constant(24, String.CASE_INSENSITIVE_ORDER));
    }

    static <V> TypeCodec of(int tag, Class<V> type, BiConsumer<ByteWriter, V> write, Function<ByteReader, V> read) {
        return scalar(tag, type, Sharing.NEVER, write, read);
    }

    static <V> TypeCodec mutable(
            int tag, Class<V> type, BiConsumer<ByteWriter, V> write, Function<ByteReader, V> read) {
        return scalar(tag, type, Sharing.ALWAYS, write, read);
    }

    private static TypeCodec constant(int tag, Object only) {
        return scalar(tag, only.getClass(), Sharing.NEVER, (out, value) -> {}, in -> only);
    }

    static void writeDouble(ByteWriter out, double value) {
        out.fixed(Double.doubleToRawLongBits(value), 8);
    }

    static double readDouble(ByteReader in) {
        return Double.longBitsToDouble(in.fixed(8));
    }

    static void writeFloat(ByteWriter out, float value) {
        out.fixed(Float.floatToRawIntBits(value), 4);
    }

    static float readFloat(ByteReader in) {
        return Float.intBitsToFloat((int) in.fixed(4));
    }

    private static void writeDecimal(ByteWriter out, BigDecimal value) {
        out.bytes(value.unscaledValue().toByteArray());
        out.number(value.scale());
    }

    private static void writeUuid(ByteWriter out, UUID value) {
        out.fixed(value.getMostSignificantBits(), 8);
        out.fixed(value.getLeastSignificantBits(), 8);
    }

    private static void writeOptional(ByteWriter out, OptionalLong value) {
        out.flag(value.isPresent());
        value.ifPresent(out::number);
    }

    private static void writeOptional(ByteWriter out, OptionalInt value) {
        out.flag(value.isPresent());
        value.ifPresent(out::number);
    }

    private static void writeOptional(ByteWriter out, OptionalDouble value) {
        out.flag(value.isPresent());
        value.ifPresent(number -> writeDouble(out, number));
    }

    private static <V> TypeCodec scalar(
            int tag,
            Class<? extends V> type,
            Sharing sharing,
            BiConsumer<ByteWriter, V> write,
            Function<ByteReader, V> read) {
        return new TypeCodec(tag, type, sharing) {
            @Override
            @SuppressWarnings("unchecked") // A codec is chosen by the value's class.
            void write(Object value, Declared declared, ValueWriter out) {
                write.accept(out, (V) value);
            }

            @Override
            Object read(Declared declared, ValueReader in) {
                return read.apply(in);
            }
        };
    }
}
