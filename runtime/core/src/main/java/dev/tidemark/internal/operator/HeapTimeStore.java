package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.OpenCount;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A key's store in a pipeline. Each value counts towards {@code maxOpenWindows}. */
final class HeapTimeStore<V> extends TimeStore<V> {
    private final NavigableMap<Long, List<V>> values = new TreeMap<>();
    private final OpenCount open;

    HeapTimeStore(OpenCount open) {
        this.open = open;
    }

    boolean isEmpty() {
        return values.isEmpty();
    }

    @Override
    public void add(long time, V value) {
        values.computeIfAbsent(time, absent -> new ArrayList<>(1)).add(value);
        open.value++;
    }

    @Override
    protected @Nullable Long nearest(long time, boolean later) {
        return later ? values.ceilingKey(time) : values.floorKey(time);
    }

    @Override
    protected List<V> valuesAt(long time) {
        return values.getOrDefault(time, List.of());
    }

    @Override
    protected void dropAt(long time) {
        open.value -= valuesAt(time).size();
        values.remove(time);
    }
}
