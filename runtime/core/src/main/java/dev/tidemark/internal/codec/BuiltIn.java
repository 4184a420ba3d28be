package dev.tidemark.internal.codec;

import java.time.ZoneId;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The forms that have a tag of their own, by tag and by class. A subclass has none, as it may hold more. */
final class BuiltIn {
    private static final @Nullable Form[] BY_TAG = new Form[Form.FIRST_OWN];
    private static final Map<Class<?>, Form> BY_CLASS = new HashMap<>();

    static {
        Stream.of(
                        Scalars.forms(),
                        Times.forms(),
                        PrimitiveArrays.forms(),
                        CollectionForm.forms(),
                        MapForm.forms(),
                        Holders.forms())
                .flatMap(List::stream)
                .forEach(form -> {
                    BY_TAG[form.tag] = form;
                    BY_CLASS.put(form.type, form);
                });
        nameHiddenClasses();
    }

    private BuiltIn() {}

    /** The JDK's immutable collections have no public class, so samples stand for them. */
    @SuppressWarnings("JdkObsolete")
    private static void nameHiddenClasses() {
        like(
                CollectionForm.UNMODIFIABLE_LIST,
                List.of(),
                List.of(1),
                List.of(1, 2, 3).subList(0, 1),
                Collections.emptyList(),
                Collections.singletonList(1),
                Collections.nCopies(2, 1),
                Collections.unmodifiableList(new LinkedList<>()));
        like(CollectionForm.UNMODIFIABLE_SET, Set.of(), Set.of(1), Collections.emptySet(), Collections.singleton(1));
        like(
                CollectionForm.UNMODIFIABLE_SORTED_SET,
                Collections.emptySortedSet(),
                Collections.unmodifiableSortedSet(new TreeSet<>()));
        like(MapForm.UNMODIFIABLE_MAP, Map.of(), Map.of(1, 1), Collections.emptyMap(), Collections.singletonMap(1, 1));
        like(
                MapForm.UNMODIFIABLE_SORTED_MAP,
                Collections.emptySortedMap(),
                Collections.unmodifiableSortedMap(new TreeMap<>()));
        like(Holders.IMMUTABLE_ENTRY, Map.entry(1, 1));
    }

    private static void like(int tag, Object... samples) {
        for (Object sample : samples) {
            BY_CLASS.put(sample.getClass(), Objects.requireNonNull(BY_TAG[tag]));
        }
    }

    static @Nullable Form withTag(int tag) {
        return BY_TAG[tag];
    }

    static @Nullable Form of(Class<?> type) {
        Form form = BY_CLASS.get(type);
        if (form != null) {
            return form;
        }
        // Only the JDK can extend these two.
        if (ZoneId.class.isAssignableFrom(type)) {
            return BY_CLASS.get(ZoneId.class);
        }
        return EnumSet.class.isAssignableFrom(type) ? BY_TAG[CollectionForm.ENUM_SET] : null;
    }
}
