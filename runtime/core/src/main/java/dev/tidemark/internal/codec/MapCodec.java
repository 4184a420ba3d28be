package dev.tidemark.internal.codec;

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

/** A map: its size, its {@link ContainerSetting}, and each key and value in the order of its iterator. */
final class MapCodec extends TypeCodec {
    static final int UNMODIFIABLE_MAP = 80;
    static final int UNMODIFIABLE_SORTED_MAP = 81;

    private static final ContainerSetting.Write<Map<Object, Object>> ORDER =
            (out, map, key) -> ContainerSetting.writeOrder(out, ((SortedMap<?, ?>) map).comparator());
    private static final ContainerSetting<Map<Object, Object>> SORTED =
            new ContainerSetting<>(ORDER, (in, size, key) -> new TreeMap<>(ContainerSetting.readOrder(in)));

    private final ContainerSetting<Map<Object, Object>> setting;
    private final UnaryOperator<Map<Object, Object>> wrap;

    private MapCodec(
            int tag,
            Class<?> type,
            ContainerSetting<Map<Object, Object>> setting,
            UnaryOperator<Map<Object, Object>> wrap) {
        super(tag, type, Sharing.OUTSIDE_KEYS);
        this.setting = setting;
        this.wrap = wrap;
    }

    static List<TypeCodec> all() {
        return List.of(
                of(
                        74,
                        HashMap.class,
                        new ContainerSetting<>(
                                (out, map, key) -> ContainerSetting.writeCapacity(out, map.keySet()),
                                (in, size, key) -> new HashMap<>(ContainerSetting.readCapacity(in, size)))),
                of(
                        75,
                        LinkedHashMap.class,
                        new ContainerSetting<>(
                                (out, map, key) -> out.flag(isInOrderOfAccess(map)),
                                (in, size, key) -> new LinkedHashMap<>(16, 0.75f, in.flag()))),
                of(76, TreeMap.class, SORTED),
                of(
                        77,
                        ConcurrentSkipListMap.class,
                        new ContainerSetting<>(
                                ORDER, (in, size, key) -> new ConcurrentSkipListMap<>(ContainerSetting.readOrder(in)))),
                of(78, ConcurrentHashMap.class, ContainerSetting.none((in, size, key) -> new ConcurrentHashMap<>())),
                of(
                        79,
                        EnumMap.class,
                        new ContainerSetting<>(
                                EnumCodec::writeTypeOfMap, (in, size, key) -> EnumCodec.readEmptyMap(in, key))),
                wrapped(
                        UNMODIFIABLE_MAP,
                        new ContainerSetting<>(
                                (out, map, key) -> ContainerSetting.writeHiddenOrder(out, map.keySet()),
                                (in, size, key) -> in.flag()
                                        ? new TreeMap<>(ContainerSetting.readOrder(in))
                                        : new LinkedHashMap<>()),
                        Collections::unmodifiableMap),
                wrapped(
                        UNMODIFIABLE_SORTED_MAP,
                        SORTED,
                        map -> Collections.unmodifiableNavigableMap((NavigableMap<Object, Object>) map)));
    }

    private static TypeCodec of(int tag, Class<?> type, ContainerSetting<Map<Object, Object>> setting) {
        return new MapCodec(tag, type, setting, UnaryOperator.identity());
    }

    private static TypeCodec wrapped(
            int tag, ContainerSetting<Map<Object, Object>> setting, UnaryOperator<Map<Object, Object>> wrap) {
        return new MapCodec(tag, wrap.apply(new TreeMap<>()).getClass(), setting, wrap);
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
        setting.write().to(out, map, declared.argument(0));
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
        Map<Object, Object> map = setting.create().from(in, size, declared.argument(0));
        for (int i = 0; i < size; i++) {
            map.put(in.key(declared.argument(0)), in.value(declared.argument(1)));
        }
        in.requireDistinct(map.size() == size);
        return wrap.apply(map);
    }
}
