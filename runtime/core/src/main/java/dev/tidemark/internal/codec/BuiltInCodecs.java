package dev.tidemark.internal.codec;

import dev.tidemark.join.Either;
import dev.tidemark.window.WindowResult;
import java.time.ZoneId;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the codec of a JDK class, of {@link WindowResult} or of {@link Either}, by its class or by its fixed tag. A subclass has none,
 * since it may have more fields. The codecs come in families that are set up on first use, since a JVM that has just
 * started takes long to link all their lambdas.
 */
final class BuiltInCodecs {
    private final @Nullable TypeCodec[] byTag = new TypeCodec[TypeCodec.FIRST_USER_TAG];
    private final Map<Class<?>, TypeCodec> byClass = new HashMap<>();

    private BuiltInCodecs(List<TypeCodec> codecs) {
        for (TypeCodec codec : codecs) {
            byTag[codec.tag] = codec;
            byClass.put(codec.type, codec);
        }
    }

    static @Nullable TypeCodec withTag(int tag) {
        return familyOf(tag).byTag[tag];
    }

    private static BuiltInCodecs familyOf(int tag) {
        if (tag < 42) {
            return tag < 26 ? OfScalars.FAMILY : OfTimes.FAMILY;
        }
        if (tag < 74) {
            return tag < 52 ? OfArrays.FAMILY : OfCollections.FAMILY;
        }
        return tag < 84 ? OfMaps.FAMILY : OfWrappers.FAMILY;
    }

    static @Nullable TypeCodec of(Class<?> type) {
        if (!type.getPackageName().startsWith("java.") && type != WindowResult.class && type != Either.class) {
            // What Kotlin's listOf(), setOf() and mapOf() give when they are empty.
            return switch (type.getName()) {
                case "kotlin.collections.EmptyList" -> withTag(CollectionCodec.UNMODIFIABLE_LIST);
                case "kotlin.collections.EmptySet" -> withTag(CollectionCodec.UNMODIFIABLE_SET);
                case "kotlin.collections.EmptyMap" -> withTag(MapCodec.UNMODIFIABLE_MAP);
                default -> null;
            };
        }
        // Only the JDK can extend ZoneId and EnumSet.
        if (type.getPackageName().equals("java.time") || type == Date.class) {
            TypeCodec codec = OfTimes.FAMILY.byClass.get(type);
            return codec == null && ZoneId.class.isAssignableFrom(type) ? of(ZoneId.class) : codec;
        }
        if (Collection.class.isAssignableFrom(type)) {
            return OfCollections.FAMILY.byClass.get(EnumSet.class.isAssignableFrom(type) ? EnumSet.class : type);
        }
        if (type.isArray() || Map.class.isAssignableFrom(type)) {
            return (type.isArray() ? OfArrays.FAMILY : OfMaps.FAMILY).byClass.get(type);
        }
        TypeCodec scalar = OfScalars.FAMILY.byClass.get(type);
        return scalar == null ? OfWrappers.FAMILY.byClass.get(type) : scalar;
    }

    /** The JDK's immutable collections have no public class, so samples stand for them. */
    private BuiltInCodecs with(int tag, Object... samples) {
        for (Object sample : samples) {
            byClass.put(sample.getClass(), Objects.requireNonNull(byTag[tag]));
        }
        return this;
    }

    private static final class OfScalars {
        static final BuiltInCodecs FAMILY = new BuiltInCodecs(ScalarCodecs.all());
    }

    private static final class OfTimes {
        static final BuiltInCodecs FAMILY = new BuiltInCodecs(TimeCodecs.all());
    }

    private static final class OfArrays {
        static final BuiltInCodecs FAMILY = new BuiltInCodecs(ArrayCodec.ofPrimitives());
    }

    private static final class OfCollections {
        @SuppressWarnings("JdkObsolete")
        static final BuiltInCodecs FAMILY = new BuiltInCodecs(CollectionCodec.all())
                .with(
                        CollectionCodec.UNMODIFIABLE_LIST,
                        List.of(),
                        List.of(1),
                        List.of(1, 2, 3).subList(0, 1),
                        Collections.emptyList(),
                        Collections.singletonList(1),
                        Collections.nCopies(2, 1),
                        Collections.unmodifiableList(new LinkedList<>()))
                .with(
                        CollectionCodec.UNMODIFIABLE_SET,
                        Set.of(),
                        Set.of(1),
                        Collections.emptySet(),
                        Collections.singleton(1))
                .with(
                        CollectionCodec.UNMODIFIABLE_SORTED_SET,
                        Collections.emptySortedSet(),
                        Collections.unmodifiableSortedSet(new TreeSet<>()));
    }

    private static final class OfMaps {
        static final BuiltInCodecs FAMILY = new BuiltInCodecs(MapCodec.all())
                .with(
                        MapCodec.UNMODIFIABLE_MAP,
                        Map.of(),
                        Map.of(1, 1),
                        Collections.emptyMap(),
                        Collections.singletonMap(1, 1))
                .with(
                        MapCodec.UNMODIFIABLE_SORTED_MAP,
                        Collections.emptySortedMap(),
                        Collections.unmodifiableSortedMap(new TreeMap<>()));
    }

    private static final class OfWrappers {
        static final BuiltInCodecs FAMILY =
                new BuiltInCodecs(WrapperCodecs.all()).with(WrapperCodecs.IMMUTABLE_ENTRY, Map.entry(1, 1));
    }
}
