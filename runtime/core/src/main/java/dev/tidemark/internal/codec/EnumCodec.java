package dev.tidemark.internal.codec;

import dev.tidemark.internal.type.Declared;
import dev.tidemark.internal.type.ObjectGraph;
import dev.tidemark.internal.type.Unreadable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** An enum constant: its place among the names in the table, so that constants can be added and reordered. */
final class EnumCodec extends UserTypeCodec {
    /** Stands for the user's enum where generics need one, or where its values are skipped. */
    enum AnyEnum {}

    private final List<String> names = new ArrayList<>();
    private final Map<Object, Integer> places = new HashMap<>();

    EnumCodec(Class<?> type, int tag) {
        super(ENUM, tag, type, Sharing.NEVER);
    }

    /** Reads the constants that were stored under these names. */
    EnumCodec(Class<?> type, int tag, List<String> stored) {
        this(type, tag);
        names.addAll(stored);
    }

    @Override
    void describe(ByteWriter out) {
        super.describe(out);
        out.count(names.size());
        names.forEach(out::text);
    }

    @Override
    void write(Object value, Declared declared, ValueWriter out) {
        Integer place = places.get(value);
        if (place == null) {
            place = names.size();
            places.put(value, place);
            names.add(((Enum<?>) value).name());
        }
        out.unsigned(place);
    }

    @Override
    Object read(Declared declared, ValueReader in) {
        String name = names.get(in.below(names.size()));
        try {
            return Enum.valueOf(asEnum(type), name);
        } catch (IllegalArgumentException gone) {
            throw Unreadable.mismatch(
                    "it holds " + type.getName() + "." + name + ", which that enum no longer has",
                    "Keep the constant until no state holds it.");
        }
    }

    static void writeTypeOfSet(ValueWriter out, Collection<?> set, Declared element) {
        Collection<?> some = set.isEmpty() ? EnumSet.complementOf((EnumSet<?>) set) : set;
        out.enumType(some.isEmpty() ? element.raw() : typeOf(some), element);
    }

    static void writeTypeOfMap(ValueWriter out, Map<Object, Object> map, Declared key) {
        if (!map.isEmpty()) {
            out.enumType(typeOf(map.keySet()), key);
        } else {
            // No method gives the enum of an empty EnumMap, but its documented serialized form holds that class.
            Stream<Class<?>> classes =
                    key.raw().isEnum() ? Stream.of(key.raw()) : ObjectGraph.classes((EnumMap<?, ?>) map).stream();
            out.enumType(classes.filter(Class::isEnum).findFirst().orElseThrow(), key);
        }
    }

    private static Class<?> typeOf(Collection<?> constants) {
        return ((Enum<?>) constants.iterator().next()).getDeclaringClass();
    }

    @SuppressWarnings("unchecked") // The set checks each element itself.
    static Collection<Object> readEmptySet(ValueReader in, Declared element) {
        return (Collection<Object>) (Collection<?>) EnumSet.noneOf(asEnum(in.enumType(element)));
    }

    @SuppressWarnings("unchecked") // The map checks each key itself.
    static Map<Object, Object> readEmptyMap(ValueReader in, Declared key) {
        return (Map<Object, Object>) (Map<?, ?>) new EnumMap<AnyEnum, Object>(asEnum(in.enumType(key)));
    }

    @SuppressWarnings("unchecked") // Nothing is ever cast to it.
    private static Class<AnyEnum> asEnum(Class<?> type) {
        return (Class<AnyEnum>) type;
    }
}
