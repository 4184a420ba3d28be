package dev.tidemark.internal.codec;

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
 * The forms that have a tag of their own, by tag and by class. A subclass has none, as it may hold more. They come in
 * families that are set up on first use, since a JVM that has just started takes long to link all their lambdas.
 */
final class BuiltIn {
    private final @Nullable Form[] byTag = new Form[Form.FIRST_OWN];
    private final Map<Class<?>, Form> byClass = new HashMap<>();

    private BuiltIn(List<Form> forms) {
        for (Form form : forms) {
            byTag[form.tag] = form;
            byClass.put(form.type, form);
        }
    }

    static @Nullable Form withTag(int tag) {
        return familyOf(tag).byTag[tag];
    }

    private static BuiltIn familyOf(int tag) {
        if (tag < 42) {
            return tag < 26 ? OfScalars.FAMILY : OfTimes.FAMILY;
        }
        if (tag < 74) {
            return tag < 52 ? OfArrays.FAMILY : OfCollections.FAMILY;
        }
        return tag < 84 ? OfMaps.FAMILY : OfHolders.FAMILY;
    }

    static @Nullable Form of(Class<?> type) {
        if (!type.getPackageName().startsWith("java.") && type != WindowResult.class) {
            return null;
        }
        // Only the JDK can extend ZoneId and EnumSet.
        if (type.getPackageName().equals("java.time") || type == Date.class) {
            Form form = OfTimes.FAMILY.byClass.get(type);
            return form == null && ZoneId.class.isAssignableFrom(type) ? of(ZoneId.class) : form;
        }
        if (Collection.class.isAssignableFrom(type)) {
            return OfCollections.FAMILY.byClass.get(EnumSet.class.isAssignableFrom(type) ? EnumSet.class : type);
        }
        if (type.isArray() || Map.class.isAssignableFrom(type)) {
            return (type.isArray() ? OfArrays.FAMILY : OfMaps.FAMILY).byClass.get(type);
        }
        Form scalar = OfScalars.FAMILY.byClass.get(type);
        return scalar == null ? OfHolders.FAMILY.byClass.get(type) : scalar;
    }

    /** The JDK's immutable collections have no public class, so samples stand for them. */
    private BuiltIn with(int tag, Object... samples) {
        for (Object sample : samples) {
            byClass.put(sample.getClass(), Objects.requireNonNull(byTag[tag]));
        }
        return this;
    }

    private static final class OfScalars {
        static final BuiltIn FAMILY = new BuiltIn(Scalars.forms());
    }

    private static final class OfTimes {
        static final BuiltIn FAMILY = new BuiltIn(Times.forms());
    }

    private static final class OfArrays {
        static final BuiltIn FAMILY = new BuiltIn(PrimitiveArrays.forms());
    }

    private static final class OfCollections {
        @SuppressWarnings("JdkObsolete")
        static final BuiltIn FAMILY = new BuiltIn(CollectionForm.forms())
                .with(
                        CollectionForm.UNMODIFIABLE_LIST,
                        List.of(),
                        List.of(1),
                        List.of(1, 2, 3).subList(0, 1),
                        Collections.emptyList(),
                        Collections.singletonList(1),
                        Collections.nCopies(2, 1),
                        Collections.unmodifiableList(new LinkedList<>()))
                .with(
                        CollectionForm.UNMODIFIABLE_SET,
                        Set.of(),
                        Set.of(1),
                        Collections.emptySet(),
                        Collections.singleton(1))
                .with(
                        CollectionForm.UNMODIFIABLE_SORTED_SET,
                        Collections.emptySortedSet(),
                        Collections.unmodifiableSortedSet(new TreeSet<>()));
    }

    private static final class OfMaps {
        static final BuiltIn FAMILY = new BuiltIn(MapForm.forms())
                .with(
                        MapForm.UNMODIFIABLE_MAP,
                        Map.of(),
                        Map.of(1, 1),
                        Collections.emptyMap(),
                        Collections.singletonMap(1, 1))
                .with(
                        MapForm.UNMODIFIABLE_SORTED_MAP,
                        Collections.emptySortedMap(),
                        Collections.unmodifiableSortedMap(new TreeMap<>()));
    }

    private static final class OfHolders {
        static final BuiltIn FAMILY = new BuiltIn(Holders.forms()).with(Holders.IMMUTABLE_ENTRY, Map.entry(1, 1));
    }
}
