package dev.tidemark.internal.codec;

import dev.tidemark.internal.type.Declared;
import dev.tidemark.internal.type.Unstorable;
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

/** The codecs of lists, sets and queues. */
final class CollectionCodec extends ContainerCodec<Collection<Object>> {
    static final int UNMODIFIABLE_LIST = 62;
    static final int UNMODIFIABLE_SET = 68;
    static final int UNMODIFIABLE_SORTED_SET = 69;

    private static final Write<Collection<Object>> ORDER =
            (out, set, element) -> writeOrder(out, ((SortedSet<?>) set).comparator());
    private static final Create<Collection<Object>> SORTED = (in, size, element) -> new TreeSet<>(readOrder(in));

    private static final Set<Class<?>> OWN_SPLITERATORS = Set.of(
            new TreeSet<>().spliterator().getClass(),
            new ConcurrentSkipListSet<>().spliterator().getClass());

    private CollectionCodec(
            int tag,
            Class<?> type,
            Write<Collection<Object>> setting,
            Create<Collection<Object>> create,
            UnaryOperator<Collection<Object>> wrap) {
        super(tag, type, setting, create, wrap);
    }

    @SuppressWarnings("JdkObsolete") // A collection comes back as the class that the user chose.
    static List<TypeCodec> all() {
        return List.of(
                ofList(52, list -> list),
                plain(53, LinkedList::new),
                plain(54, ArrayDeque::new),
                plain(55, Vector::new),
                plain(56, Stack::new),
                plain(57, ConcurrentLinkedQueue::new),
                plain(58, ConcurrentLinkedDeque::new),
                ofList(59, CopyOnWriteArrayList::new),
                ofList(60, list -> Arrays.asList(list.toArray())),
                ofList(61, Collections::unmodifiableCollection),
                ofList(UNMODIFIABLE_LIST, list -> Collections.unmodifiableList((List<Object>) list)),
                of(
                        63,
                        HashSet.class,
                        (out, set, element) -> writeCapacity(out, set),
                        (in, size, element) -> new HashSet<>(readCapacity(in, size))),
                plain(64, LinkedHashSet::new),
                of(65, TreeSet.class, ORDER, SORTED),
                of(
                        66,
                        ConcurrentSkipListSet.class,
                        ORDER,
                        (in, size, element) -> new ConcurrentSkipListSet<>(readOrder(in))),
                // Added in the order of its array, no element moves, so even ties leave in the same order.
                of(
                        67,
                        PriorityQueue.class,
                        (out, queue, element) -> writeOrder(out, ((PriorityQueue<?>) queue).comparator()),
                        (in, size, element) -> new PriorityQueue<>(Math.max(1, size), readOrder(in))),
                new CollectionCodec(
                        UNMODIFIABLE_SET,
                        Collections.unmodifiableSet(new HashSet<>()).getClass(),
                        (out, set, element) -> writeHiddenOrder(out, set),
                        (in, size, element) -> in.flag() ? new TreeSet<>(readOrder(in)) : new LinkedHashSet<>(),
                        set -> Collections.unmodifiableSet((Set<Object>) set)),
                new CollectionCodec(
                        UNMODIFIABLE_SORTED_SET,
                        Collections.unmodifiableNavigableSet(new TreeSet<>()).getClass(),
                        ORDER,
                        SORTED,
                        set -> Collections.unmodifiableNavigableSet((NavigableSet<Object>) set)),
                of(70, EnumSet.class, EnumCodec::writeTypeOfSet, (in, size, type) -> EnumCodec.readEmptySet(in, type)),
                plain(71, ConcurrentHashMap::newKeySet));
    }

    private static TypeCodec of(
            int tag, Class<?> type, Write<Collection<Object>> setting, Create<Collection<Object>> create) {
        return new CollectionCodec(tag, type, setting, create, UnaryOperator.identity());
    }

    private static TypeCodec plain(int tag, Supplier<Collection<Object>> empty) {
        return of(tag, empty.get().getClass(), ContainerCodec::noSetting, (in, size, element) -> empty.get());
    }

    private static TypeCodec ofList(int tag, UnaryOperator<Collection<Object>> wrap) {
        Class<?> type = wrap.apply(new ArrayList<>()).getClass();
        return new CollectionCodec(
                tag, type, ContainerCodec::noSetting, (in, size, any) -> new ArrayList<>(size), wrap);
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
        setting.to(out, collection, element);
        int written = 0;
        for (Object each : collection) {
            if (keys) {
                out.key(each, element);
            } else {
                out.value(each, element);
            }
            written++;
        }
        out.requireUnchanged(value, written == size);
    }

    @Override
    Object read(Declared declared, ValueReader in) {
        Declared element = declared.argument(0);
        int size = in.count();
        Collection<Object> collection = create.from(in, size, element);
        boolean keys = collection instanceof Set;
        for (int i = 0; i < size; i++) {
            Object each = keys ? in.key(element) : in.value(element);
            if (!in.skipping) {
                collection.add(each);
            }
        }
        in.requireDistinct(collection.size() == size);
        return wrap.apply(collection);
    }
}
