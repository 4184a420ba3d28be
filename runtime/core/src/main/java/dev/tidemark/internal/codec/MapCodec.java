package dev.tidemark.internal.codec;

import dev.tidemark.internal.type.Declared;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.UnaryOperator;

/** The codecs of maps. Each key comes before its value. */
final class MapCodec extends ContainerCodec<Map<Object, Object>> {
    static final int UNMODIFIABLE_MAP = 80;
    static final int UNMODIFIABLE_SORTED_MAP = 81;

    private static final Write<Map<Object, Object>> ORDER =
            (out, map, key) -> writeOrder(out, ((SortedMap<?, ?>) map).comparator());
    private static final Create<Map<Object, Object>> SORTED = (in, size, key) -> new TreeMap<>(readOrder(in));

    private MapCodec(
            int tag,
            Class<?> type,
            Write<Map<Object, Object>> setting,
            Create<Map<Object, Object>> create,
            UnaryOperator<Map<Object, Object>> wrap) {
        super(tag, type, setting, create, wrap);
    }

    static List<TypeCodec> all() {
        return List.of(
                of(
                        74,
                        HashMap.class,
                        (out, map, key) -> writeCapacity(out, map.keySet()),
                        (in, size, key) -> new HashMap<>(readCapacity(in, size))),
                of(
                        75,
                        LinkedHashMap.class,
                        (out, map, key) -> out.flag(isInOrderOfAccess(map)),
                        (in, size, key) -> new LinkedHashMap<>(16, 0.75f, in.flag())),
                of(76, TreeMap.class, ORDER, SORTED),
                of(
                        77,
                        ConcurrentSkipListMap.class,
                        ORDER,
                        (in, size, key) -> new ConcurrentSkipListMap<>(readOrder(in))),
                of(78, ConcurrentHashMap.class, MapCodec::noSetting, (in, size, key) -> new ConcurrentHashMap<>()),
                of(79, EnumMap.class, EnumCodec::writeTypeOfMap, (in, size, key) -> EnumCodec.readEmptyMap(in, key)),
                new MapCodec(
                        UNMODIFIABLE_MAP,
                        Collections.unmodifiableMap(new HashMap<>()).getClass(),
                        (out, map, key) -> writeHiddenOrder(out, map.keySet()),
                        (in, size, key) -> in.flag() ? new TreeMap<>(readOrder(in)) : new LinkedHashMap<>(),
                        Collections::unmodifiableMap),
                new MapCodec(
                        UNMODIFIABLE_SORTED_MAP,
                        Collections.unmodifiableNavigableMap(new TreeMap<>()).getClass(),
                        ORDER,
                        SORTED,
                        map -> Collections.unmodifiableNavigableMap((NavigableMap<Object, Object>) map)));
    }

    private static TypeCodec of(
            int tag, Class<?> type, Write<Map<Object, Object>> setting, Create<Map<Object, Object>> create) {
        return new MapCodec(tag, type, setting, create, UnaryOperator.identity());
    }

    /** No method tells whether a {@link LinkedHashMap} is in order of access, so this tries it out on an emptied clone. */
    @SuppressWarnings("unchecked") // The clone is emptied first.
    private static boolean isInOrderOfAccess(Map<?, ?> map) {
        Map<Integer, Integer> probe = (Map<Integer, Integer>) ((LinkedHashMap<?, ?>) map).clone();
        probe.clear();
        probe.put(1, 1);
        probe.put(2, 2);
        probe.put(1, 3);
        return probe.keySet().iterator().next() == 2;
    }

    @Override
    @SuppressWarnings("unchecked") // Its entries are only read.
    void write(Object value, Declared declared, ValueWriter out) {
        Map<Object, Object> map = (Map<Object, Object>) value;
        int size = map.size();
        out.count(size);
        setting.to(out, map, declared.argument(0));
        int written = 0;
        for (Map.Entry<Object, Object> entry : map.entrySet()) {
            out.key(entry.getKey(), declared.argument(0));
            out.value(entry.getValue(), declared.argument(1));
            written++;
        }
        out.requireUnchanged(value, written == size);
    }

    @Override
    Object read(Declared declared, ValueReader in) {
        int size = in.count();
        Map<Object, Object> map = create.from(in, size, declared.argument(0));
        for (int i = 0; i < size; i++) {
            Object key = in.key(declared.argument(0));
            Object value = in.value(declared.argument(1));
            if (!in.skipping) {
                map.put(key, value);
            }
        }
        in.requireDistinct(map.size() == size);
        return wrap.apply(map);
    }
}
