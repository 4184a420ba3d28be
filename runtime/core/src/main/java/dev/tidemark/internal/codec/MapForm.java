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

/** A map: its size, its {@link Setting}, and each key and value in the order of its iterator. */
final class MapForm extends Form {
    static final int UNMODIFIABLE_MAP = 80;
    static final int UNMODIFIABLE_SORTED_MAP = 81;

    private static final Setting.Write<Map<Object, Object>> ORDER =
            (out, map, key) -> Setting.writeOrder(out, ((SortedMap<?, ?>) map).comparator());
    private static final Setting<Map<Object, Object>> SORTED =
            new Setting<>(ORDER, (in, size, key) -> new TreeMap<>(Setting.readOrder(in)));

    private final Setting<Map<Object, Object>> setting;
    private final UnaryOperator<Map<Object, Object>> wrap;

    private MapForm(
            int tag, Class<?> type, Setting<Map<Object, Object>> setting, UnaryOperator<Map<Object, Object>> wrap) {
        super(tag, type, Sharing.OUTSIDE_KEYS);
        this.setting = setting;
        this.wrap = wrap;
    }

    static List<Form> forms() {
        return List.of(
                of(
                        74,
                        HashMap.class,
                        new Setting<>(
                                (out, map, key) -> Setting.writeCapacity(out, map.keySet()),
                                (in, size, key) -> new HashMap<>(Setting.readCapacity(in, size)))),
                of(
                        75,
                        LinkedHashMap.class,
                        new Setting<>(
                                (out, map, key) -> out.flag(isInOrderOfAccess(map)),
                                (in, size, key) -> new LinkedHashMap<>(16, 0.75f, in.flag()))),
                of(76, TreeMap.class, SORTED),
                of(
                        77,
                        ConcurrentSkipListMap.class,
                        new Setting<>(ORDER, (in, size, key) -> new ConcurrentSkipListMap<>(Setting.readOrder(in)))),
                of(78, ConcurrentHashMap.class, Setting.none((in, size, key) -> new ConcurrentHashMap<>())),
                of(
                        79,
                        EnumMap.class,
                        new Setting<>(EnumForm::writeTypeOfMap, (in, size, key) -> EnumForm.readEmptyMap(in, key))),
                wrapped(
                        UNMODIFIABLE_MAP,
                        new Setting<>(
                                (out, map, key) -> Setting.writeHiddenOrder(out, map.keySet()),
                                (in, size, key) ->
                                        in.flag() ? new TreeMap<>(Setting.readOrder(in)) : new LinkedHashMap<>()),
                        Collections::unmodifiableMap),
                wrapped(
                        UNMODIFIABLE_SORTED_MAP,
                        SORTED,
                        map -> Collections.unmodifiableNavigableMap((NavigableMap<Object, Object>) map)));
    }

    private static Form of(int tag, Class<?> type, Setting<Map<Object, Object>> setting) {
        return new MapForm(tag, type, setting, UnaryOperator.identity());
    }

    private static Form wrapped(
            int tag, Setting<Map<Object, Object>> setting, UnaryOperator<Map<Object, Object>> wrap) {
        return new MapForm(tag, wrap.apply(new TreeMap<>()).getClass(), setting, wrap);
    }

    /** No method tells, but a clone keeps the mode. */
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
