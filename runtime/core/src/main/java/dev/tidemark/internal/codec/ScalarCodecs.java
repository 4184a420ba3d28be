package dev.tidemark.internal.codec;

import static dev.tidemark.internal.codec.TypeCodec.Sharing.ALWAYS;
import static dev.tidemark.internal.codec.TypeCodec.Sharing.NEVER;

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
                immutable(2, String.class, ByteWriter::text, ByteReader::text),
                immutable(3, Long.class, ByteWriter::number, ByteReader::number),
                immutable(4, Integer.class, (out, v) -> out.number(v), ByteReader::integer),
                immutable(5, Short.class, (out, v) -> out.fixed(v, 2), in -> (short) in.fixed(2)),
                immutable(6, Byte.class, (out, v) -> out.octet(v), in -> (byte) in.octet()),
                immutable(7, Character.class, (out, v) -> out.fixed(v, 2), in -> (char) in.fixed(2)),
                immutable(8, Boolean.class, ByteWriter::flag, ByteReader::flag),
                immutable(9, Double.class, ScalarCodecs::writeDouble, ScalarCodecs::readDouble),
                immutable(
                        10,
                        Float.class,
                        (out, v) -> out.fixed(Float.floatToRawIntBits(v), 4),
                        in -> Float.intBitsToFloat((int) in.fixed(4))),
                immutable(
                        11, BigInteger.class, (out, v) -> out.bytes(v.toByteArray()), in -> new BigInteger(in.bytes())),
                immutable(
                        12,
                        BigDecimal.class,
                        ScalarCodecs::writeDecimal,
                        in -> new BigDecimal(new BigInteger(in.bytes()), in.integer())),
                immutable(13, UUID.class, ScalarCodecs::writeUuid, in -> new UUID(in.fixed(8), in.fixed(8))),
                immutable(
                        14,
                        OptionalLong.class,
                        ScalarCodecs::writeOptional,
                        in -> in.flag() ? OptionalLong.of(in.number()) : OptionalLong.empty()),
                immutable(
                        15,
                        OptionalInt.class,
                        ScalarCodecs::writeOptional,
                        in -> in.flag() ? OptionalInt.of(in.integer()) : OptionalInt.empty()),
                immutable(
                        16,
                        OptionalDouble.class,
                        ScalarCodecs::writeOptional,
                        in -> in.flag() ? OptionalDouble.of(readDouble(in)) : OptionalDouble.empty()),
                mutable(
                        17,
                        StringBuilder.class,
                        (out, v) -> out.text(v.toString()),
                        in -> new StringBuilder(in.text())),
                mutable(18, BitSet.class, (out, v) -> out.bytes(v.toByteArray()), in -> BitSet.valueOf(in.bytes())),
                mutable(19, AtomicLong.class, (out, v) -> out.number(v.get()), in -> new AtomicLong(in.number())),
                mutable(
                        20,
                        AtomicInteger.class,
                        (out, v) -> out.number(v.get()),
                        in -> new AtomicInteger(in.integer())),
                mutable(21, AtomicBoolean.class, (out, v) -> out.flag(v.get()), in -> new AtomicBoolean(in.flag())),
                constant(22, Comparator.<String>naturalOrder()),
                constant(23, Collections.reverseOrder()),
                constant(24, String.CASE_INSENSITIVE_ORDER));
    }

    static <V> TypeCodec immutable(
            int tag, Class<V> type, BiConsumer<ByteWriter, V> write, Function<ByteReader, V> read) {
        return TypeCodec.<V>of(
                tag, type, NEVER, (out, value, any) -> write.accept(out, value), (in, any) -> read.apply(in));
    }

    static <V> TypeCodec mutable(
            int tag, Class<V> type, BiConsumer<ByteWriter, V> write, Function<ByteReader, V> read) {
        return TypeCodec.<V>of(
                tag, type, ALWAYS, (out, value, any) -> write.accept(out, value), (in, any) -> read.apply(in));
    }

    private static TypeCodec constant(int tag, Object only) {
        return TypeCodec.of(tag, only.getClass(), NEVER, (out, value, any) -> {}, (in, any) -> only);
    }

    private static void writeDouble(ByteWriter out, double value) {
        out.fixed(Double.doubleToRawLongBits(value), 8);
    }

    private static double readDouble(ByteReader in) {
        return Double.longBitsToDouble(in.fixed(8));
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
}
