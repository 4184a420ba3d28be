package dev.tidemark.internal.codec;

import dev.tidemark.internal.type.Declared;
import dev.tidemark.join.Either;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import java.util.AbstractMap.SimpleEntry;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The codecs of the small classes that hold one or two other values, such as {@link Optional}. */
final class WrapperCodecs {
    static final int IMMUTABLE_ENTRY = 86;

    private static final List<Firing> FIRINGS = List.of(Firing.EARLY, Firing.ON_TIME, Firing.LATE);

    private WrapperCodecs() {}

    static List<TypeCodec> all() {
        return List.of(
                of(
                        84,
                        Optional.class,
                        (out, value, type) -> out.value(((Optional<?>) value).orElse(null), type.argument(0)),
                        (in, type) -> Optional.ofNullable(in.value(type.argument(0)))),
                of(
                        85,
                        SimpleEntry.class,
                        WrapperCodecs::writeEntry,
                        (in, type) -> new SimpleEntry<>(in.value(type.argument(0)), in.value(type.argument(1)))),
                of(
                        IMMUTABLE_ENTRY,
                        SimpleImmutableEntry.class,
                        WrapperCodecs::writeEntry,
                        (in, type) ->
                                new SimpleImmutableEntry<>(in.value(type.argument(0)), in.value(type.argument(1)))),
                of(
                        87,
                        String.CASE_INSENSITIVE_ORDER.reversed().getClass(),
                        (out, value, type) -> ContainerCodec.writeOrder(out, ((Comparator<?>) value).reversed()),
                        (in, type) -> Collections.reverseOrder(ContainerCodec.readOrder(in))),
                of(88, WindowResult.class, WrapperCodecs::writeResult, WrapperCodecs::readResult),
                of(89, Either.class, WrapperCodecs::writeEither, WrapperCodecs::readEither));
    }

    private static void writeEither(ValueWriter out, Object value, Declared type) {
        Either<?, ?> either = (Either<?, ?>) value;
        out.flag(either.isLeft());
        out.value(either.isLeft() ? either.left() : either.right(), type.argument(either.isLeft() ? 0 : 1));
    }

    private static Object readEither(ValueReader in, Declared type) {
        boolean isLeft = in.flag();
        Object read = in.value(type.argument(isLeft ? 0 : 1));
        Object event = in.skipping ? "skipped" : ValueReader.present(read);
        return isLeft ? Either.left(event) : Either.right(event);
    }

    private static void writeEntry(ValueWriter out, Object value, Declared type) {
        Map.Entry<?, ?> entry = (Map.Entry<?, ?>) value;
        out.value(entry.getKey(), type.argument(0));
        out.value(entry.getValue(), type.argument(1));
    }

    private static void writeResult(ValueWriter out, Object value, Declared type) {
        WindowResult<?, ?> result = (WindowResult<?, ?>) value;
        out.value(result.key(), type.argument(0));
        out.value(result.value(), type.argument(1));
        out.number(result.start());
        out.number(result.end() - result.start());
        out.number(result.watermark() - result.end());
        out.unsigned(FIRINGS.indexOf(result.firing()));
    }

    @SuppressWarnings("NullAway") // Before JDK 22, NullAway cannot see that a result's types admit null.
    private static Object readResult(ValueReader in, Declared type) {
        Object key = in.value(type.argument(0));
        Object value = in.value(type.argument(1));
        long start = in.number();
        long end = start + in.number();
        return WindowResult.of(key, start, end, value, end + in.number(), FIRINGS.get(in.below(FIRINGS.size())));
    }

    private static TypeCodec of(int tag, Class<?> type, TypeCodec.Write<Object> write, TypeCodec.Read read) {
        return TypeCodec.of(tag, type, TypeCodec.Sharing.OUTSIDE_KEYS, write, read);
    }
}
