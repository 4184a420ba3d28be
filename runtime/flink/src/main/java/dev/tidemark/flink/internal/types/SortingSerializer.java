package dev.tidemark.flink.internal.types;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.base.MapSerializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Flink's serializer of a set or map, writing the entries in the order of their bytes, unsigned. That order is part of
 * the state format. It is imposed here and not on the key, whose constructor may well copy a set into another order.
 */
final class SortingSerializer extends NestingSerializer<Object> {
    private static final long serialVersionUID = 1L;

    /** Flink 1.20 does not have it. */
    private static final String SET_SERIALIZER = "org.apache.flink.api.common.typeutils.base.SetSerializer";

    SortingSerializer(TypeSerializer<?>... setOrMap) {
        super(setOrMap);
    }

    static boolean canSort(Class<?> serializer) {
        return serializer == MapSerializer.class || serializer.getName().equals(SET_SERIALIZER);
    }

    @Override
    public void serialize(Object container, DataOutputView out) throws IOException {
        part(0).serialize(container instanceof Map<?, ?> map ? sorted(map) : sorted((Set<?>) container), out);
    }

    private Set<?> sorted(Set<?> set) throws IOException {
        if (set.size() < 2) {
            return set;
        }
        Map<byte[], Object> byBytes = new TreeMap<>(Arrays::compareUnsigned);
        for (Object element : set) {
            byBytes.put(bytesOf(Collections.singleton(element)), element);
        }
        return new LinkedHashSet<>(byBytes.values());
    }

    private Map<?, ?> sorted(Map<?, ?> map) throws IOException {
        if (map.size() < 2) {
            return map;
        }
        Map<byte[], Map<?, ?>> byBytes = new TreeMap<>(Arrays::compareUnsigned);
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            Map<?, ?> alone = Collections.singletonMap(entry.getKey(), entry.getValue());
            byBytes.put(bytesOf(alone), alone);
        }
        Map<Object, Object> sorted = new LinkedHashMap<>();
        byBytes.values().forEach(sorted::putAll);
        return sorted;
    }

    private byte[] bytesOf(Object oneEntry) throws IOException {
        DataOutputSerializer out = new DataOutputSerializer(32);
        part(0).serialize(oneEntry, out);
        return out.getCopyOfBuffer();
    }

    @Override
    public Object copy(Object container) {
        return part(0).copy(container);
    }

    @Override
    public Object deserialize(DataInputView in) throws IOException {
        return part(0).deserialize(in);
    }

    @Override
    public TypeSerializerSnapshot<Object> snapshotConfiguration() {
        return part(0).snapshotConfiguration();
    }
}
