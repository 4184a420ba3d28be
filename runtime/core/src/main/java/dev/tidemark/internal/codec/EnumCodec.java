package dev.tidemark.internal.codec;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An enum constant: its place among the names in the table, so that constants can be added and reordered. */
final class EnumCodec extends UserTypeCodec {
    /** Stands for the user's enum where generics need one. */
    private enum AnyEnum {}

    private final List<String> names = new ArrayList<>();
    private final Map<Object, Integer> places = new HashMap<>();

    EnumCodec(Class<?> type, int tag) {
        super(ENUM, tag, type, Sharing.NEVER);
    }

    static EnumCodec read(Class<?> type, int tag, ByteReader in) {
        // By its fields, since asking for the constants would initialise the class.
        Set<String> known = Arrays.stream(type.getDeclaredFields())
                .filter(Field::isEnumConstant)
                .map(Field::getName)
                .collect(Collectors.toSet());
        EnumCodec codec = new EnumCodec(type, tag);
        for (int left = in.count(); left > 0; left--) {
            String name = in.text();
            if (!known.contains(name)) {
                throw new Unreadable("it holds " + type.getName() + "." + name + ", which that enum no longer has");
            }
            codec.names.add(name);
        }
        return codec;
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
        return Enum.valueOf(asEnum(type), names.get(in.below(names.size())));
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
