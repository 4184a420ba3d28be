package dev.tidemark.flink.internal.steps;

import static org.apache.flink.util.function.FunctionUtils.uncheckedSupplier;
import static org.apache.flink.util.function.ThrowingRunnable.unchecked;

import dev.tidemark.internal.operator.TimeStore;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.api.common.typeutils.base.array.LongPrimitiveArraySerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.jspecify.annotations.Nullable;

/**
 * The current key's store, as a list for each time and an index of those times.
 *
 * <p>Flink's map state cannot seek, so finding the nearest time in it would read the whole store. The index is a radix
 * tree instead. Level 0 has the times in use, and each level above has the numbers below it without their last 8 bits. A
 * node is a sorted array of the numbers that differ only in those bits, so it has at most 256. The root has all of the top
 * level, one for each 50 days in use. A search goes up until a node has a neighbour, and down again: at most 9 nodes.
 */
final class KeyedTimeStore<V> extends TimeStore<V> {
    private static final int BITS = 8;
    private static final int ROOT = 4;

    private final ListsByTime<V> lists;
    private final MapState<Long, long[]> index;

    KeyedTimeStore(AbstractStreamOperator<?> operator, String name, TypeInformation<V> type) throws Exception {
        lists = new ListsByTime<>(operator, name, type);
        index = operator.getRuntimeContext()
                .getMapState(new MapStateDescriptor<>(
                        name + "-times", LongSerializer.INSTANCE, LongPrimitiveArraySerializer.INSTANCE));
    }

    @Override
    public void add(long time, V value) {
        unchecked(() -> {
                    lists.at(time).add(value);
                    mark(0, time, true);
                })
                .run();
    }

    @Override
    protected @Nullable Long nearest(long time, boolean later) {
        return uncheckedSupplier(() -> nearest(0, time, later)).get();
    }

    @Override
    protected Iterable<V> valuesAt(long time) {
        return uncheckedSupplier(() -> lists.valuesAt(time)).get();
    }

    @Override
    protected void dropAt(long time) {
        lists.at(time).clear();
        unchecked(() -> mark(0, time, false)).run();
    }

    private @Nullable Long nearest(int level, long number, boolean later) throws Exception {
        long[] node = node(level, number);
        int found = Arrays.binarySearch(node, number);
        int at = found >= 0 ? found : later ? -found - 1 : -found - 2;
        if (at >= 0 && at < node.length) {
            return node[at];
        }
        Long parent = level == ROOT ? null : nearest(level + 1, (number >> BITS) + (later ? 1 : -1), later);
        if (parent == null) {
            return null;
        }
        long[] neighbour = node(level, parent << BITS);
        return neighbour[later ? 0 : neighbour.length - 1];
    }

    private void mark(int level, long number, boolean used) throws Exception {
        long[] before = node(level, number);
        if ((Arrays.binarySearch(before, number) >= 0) == used) {
            return;
        }
        LongStream others = Arrays.stream(before).filter(other -> other != number);
        long[] after = (used ? LongStream.concat(others, LongStream.of(number)).sorted() : others).toArray();
        if (after.length == 0) {
            index.remove(nodeId(level, number));
        } else {
            index.put(nodeId(level, number), after);
        }
        if (level < ROOT && (before.length == 0 || after.length == 0)) {
            mark(level + 1, number >> BITS, used);
        }
    }

    private long[] node(int level, long number) throws Exception {
        long[] node = index.get(nodeId(level, number));
        return node == null ? new long[0] : node;
    }

    private static long nodeId(int level, long number) {
        return level == ROOT ? ROOT : ((number >> BITS) << BITS) | level;
    }
}
