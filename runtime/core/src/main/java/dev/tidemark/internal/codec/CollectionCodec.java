package dev.tidemark.internal.codec;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.NavigableSet;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedSet;
import java.util.Stack;
import java.util.TreeSet;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A collection: its size, its {@link ContainerSetting}, and its elements in the order of its iterator. */
final class CollectionCodec extends TypeCodec {
    static final int UNMODIFIABLE_LIST = 62;
    static final int UNMODIFIABLE_SET = 68;
    static final int UNMODIFIABLE_SORTED_SET = 69;

    private static final ContainerSetting<Collection<Object>> LIST =
            ContainerSetting.none((in, size, element) -> new ArrayList<>(size));
    private static final ContainerSetting.Write<Collection<Object>> ORDER =
            (out, set, element) -> ContainerSetting.writeOrder(out, ((SortedSet<?>) set).comparator());
    private static final ContainerSetting<Collection<Object>> SORTED =
            new ContainerSetting<>(ORDER, (in, size, element) -> new TreeSet<>(ContainerSetting.readOrder(in)));

    private static final Set<Class<?>> OWN_SPLITERATORS = Set.of(
            new TreeSet<>().spliterator().getClass(),
            new ConcurrentSkipListSet<>().spliterator().getClass());

    private final ContainerSetting<Collection<Object>> setting;
    private final UnaryOperator<Collection<Object>> wrap;

    private CollectionCodec(
            int tag,
            Class<?> type,
            ContainerSetting<Collection<Object>> setting,
            UnaryOperator<Collection<Object>> wrap) {
        super(tag, type, Sharing.OUTSIDE_KEYS);
        this.setting = setting;
        this.wrap = wrap;
    }

    @SuppressWarnings("JdkObsolete") // A collection comes back as the class that the user chose.
    static List<TypeCodec> all() {
        return List.of(
                of(52, ArrayList.class, LIST),
                plain(53, LinkedList::new),
                plain(54, ArrayDeque::new),
                plain(55, Vector::new),
                plain(56, Stack::new),
                plain(57, ConcurrentLinkedQueue::new),
                plain(58, ConcurrentLinkedDeque::new),
                wrapped(59, LIST, new ArrayList<>(), CopyOnWriteArrayList::new),
                wrapped(60, LIST, new ArrayList<>(), list -> Arrays.asList(list.toArray())),
                wrapped(61, LIST, new ArrayList<>(), Collections::unmodifiableCollection),
                wrapped(
                        UNMODIFIABLE_LIST,
                        LIST,
                        new ArrayList<>(),
                        list -> Collections.unmodifiableList((List<Object>) list)),
                of(
                        63,
                        HashSet.class,
                        new ContainerSetting<>(
                                (out, set, element) -> ContainerSetting.writeCapacity(out, set),
                                (in, size, element) -> new HashSet<>(ContainerSetting.readCapacity(in, size)))),
                plain(64, LinkedHashSet::new),
                of(65, TreeSet.class, SORTED),
                of(
                        66,
                        ConcurrentSkipListSet.class,
                        new ContainerSetting<>(
                                ORDER,
                                (in, size, element) -> new ConcurrentSkipListSet<>(ContainerSetting.readOrder(in)))),
                // Added in the order of its array, no element moves, so even ties leave in the same order.
                of(
                        67,
                        PriorityQueue.class,
                        new ContainerSetting<>(
                                (out, queue, element) ->
                                        ContainerSetting.writeOrder(out, ((PriorityQueue<?>) queue).comparator()),
                                (in, size, element) ->
                                        new PriorityQueue<>(Math.max(1, size), ContainerSetting.readOrder(in)))),
                wrapped(
                        UNMODIFIABLE_SET,
                        new ContainerSetting<>(
                                (out, set, element) -> ContainerSetting.writeHiddenOrder(out, set),
                                (in, size, element) -> in.flag()
                                        ? new TreeSet<>(ContainerSetting.readOrder(in))
                                        : new LinkedHashSet<>()),
                        new HashSet<>(),
                        set -> Collections.unmodifiableSet((Set<Object>) set)),
                wrapped(
                        UNMODIFIABLE_SORTED_SET,
                        SORTED,
                        new TreeSet<>(),
                        set -> Collections.unmodifiableNavigableSet((NavigableSet<Object>) set)),
                of(
                        70,
                        EnumSet.class,
                        new ContainerSetting<>(
                                EnumCodec::writeTypeOfSet, (in, size, element) -> EnumCodec.readEmptySet(in, element))),
                plain(71, ConcurrentHashMap::newKeySet));
    }

    private static TypeCodec of(int tag, Class<?> type, ContainerSetting<Collection<Object>> setting) {
        return new CollectionCodec(tag, type, setting, UnaryOperator.identity());
    }

    private static TypeCodec plain(int tag, Supplier<Collection<Object>> empty) {
        return of(tag, empty.get().getClass(), ContainerSetting.none((in, size, element) -> empty.get()));
    }

    private static TypeCodec wrapped(
            int tag,
            ContainerSetting<Collection<Object>> setting,
            Collection<Object> sample,
            UnaryOperator<Collection<Object>> wrap) {
        return new CollectionCodec(tag, wrap.apply(sample).getClass(), setting, wrap);
    }

    /**
     * Finds the views that have the same class as a set of its own, such as a {@code descendingSet()} or a {@code
     * headSet}. No method tells a sorted set from its views, but their spliterators are of other classes.
     */
    private static boolean isView(Collection<?> collection) {
        if (collection instanceof ConcurrentHashMap.KeySetView<?, ?> keys) {
            return !Boolean.TRUE.equals(keys.getMappedValue());
        }
        return (collection instanceof TreeSet<?> || collection instanceof ConcurrentSkipListSet<?>)
                && !OWN_SPLITERATORS.contains(collection.spliterator().getClass());
    }

    @Override
    @SuppressWarnings("unchecked") // Its elements are only read.
    void write(Object value, Declared declared, ValueWriter out) {
        Collection<Object> collection = (Collection<Object>) value;
        if (!out.copiesViews() && isView(collection)) {
            throw Unstorable.view("this " + value.getClass().getName());
        }
        Declared element = declared.argument(0);
        boolean keys = value instanceof Set;
        int size = collection.size();
        out.count(size);
        setting.write().to(out, collection, element);
        int written = 0;
        for (Object each : collection) {
            out.element(each, element, keys);
            written++;
        }
        out.requireUnchanged(value, written == size);
    }

    @Override
    Object read(Declared declared, ValueReader in) {
        Declared element = declared.argument(0);
        int size = in.count();
        Collection<Object> collection = setting.create().from(in, size, element);
        boolean keys = collection instanceof Set;
        for (int i = 0; i < size; i++) {
            collection.add(in.element(element, keys));
        }
        in.requireDistinct(collection.size() == size);
        return wrap.apply(collection);
    }
}
