package dev.tidemark.flink.internal.slices;

import dev.tidemark.flink.internal.platform.FlinkLog;
import java.io.IOException;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.taskexecutor.GlobalAggregateManager;

/**
 * Tells a combiner which window subtasks wait for its watermark.
 *
 * <p>A combiner may hold an event only while the window subtask of its key cannot get ahead of the combiner's watermark,
 * or the event could turn late inside an accumulator, where {@code onLate} cannot have it. Flink waits for every input at
 * a fresh start. But it ignores an idle input, and after idleness or a restore it waits again only once that input has
 * caught up, without telling it. So towards each window subtask, a combiner is in one of three states:
 *
 * <ul>
 *   <li><b>Awaited.</b> It holds events. All start here, unless the job was restored. Idleness leads to the next.
 *   <li><b>Idle.</b> Events travel one by one. When the combiner is active again, it draws a random request id.
 *   <li><b>Requesting.</b> Events travel one by one, each with the request id and the combiner's watermark. A window
 *       subtask that is not ahead of that watermark will wait from then on, and acknowledges the id. Once the combiner
 *       has learnt of that, it is awaited.
 * </ul>
 *
 * <p>Records flow only one way, so acknowledgements go through a global aggregate at the job manager, which the combiner
 * polls. One that is lost or slow costs only speed, and one of an earlier request has another id. Flink's call blocks, so
 * each runs on a thread of its own. A subtask has one call under way at most, and none while all are awaited.
 */
public final class WatermarkAcks {
    public static final long NO_REQUEST = 0;

    /** A subtask makes at most one call in this many milliseconds. */
    public static final long PAUSE = 100;

    public static final String THREAD_NAME = "tidemark-watermark-acks";

    private static final String AGGREGATE_NAME = "tidemark-watermark-acks";
    private static final int MOST_REQUESTS = 1 << 14;

    private WatermarkAcks() {}

    public static CompletableFuture<?> acknowledge(
            GlobalAggregateManager manager, long[] requests, KeyGroupRange mine, int keyGroups) {
        return call(manager, new Acknowledge(requests, mine.getStartKeyGroup(), mine.getEndKeyGroup(), keyGroups));
    }

    /** Gives for each key group whether its subtask has acknowledged. The array is empty if none has. */
    public static CompletableFuture<boolean[]> poll(GlobalAggregateManager manager, long request) {
        return call(manager, new Poll(request));
    }

    /** Only the function may be of our classes: Flink reads it, and nothing else, with the job's class loader. */
    private static CompletableFuture<boolean[]> call(GlobalAggregateManager manager, Call call) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return manager.updateGlobalAggregate(AGGREGATE_NAME, AGGREGATE_NAME, call);
                    } catch (IOException e) {
                        FlinkLog.LOG.warn(
                                "The job manager did not answer. Until it does, events cross the shuffle uncombined.",
                                e);
                        return new boolean[0];
                    }
                },
                task -> {
                    Thread thread = new Thread(task, THREAD_NAME);
                    thread.setDaemon(true);
                    thread.start();
                });
    }

    private record Acks(int keyGroups, BitSet acknowledged) {}

    private interface Call extends AggregateFunction<Object, Map<Long, Acks>, boolean[]> {
        @Override
        default Map<Long, Acks> createAccumulator() {
            return new LinkedHashMap<>();
        }

        @Override
        default Map<Long, Acks> merge(Map<Long, Acks> first, Map<Long, Acks> second) {
            first.putAll(second);
            return first;
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Acknowledge(long[] requests, int firstGroup, int lastGroup, int keyGroups) implements Call {
        @Override
        public Map<Long, Acks> add(Object unused, Map<Long, Acks> all) {
            for (long request : requests) {
                all.computeIfAbsent(request, absent -> new Acks(keyGroups, new BitSet()))
                        .acknowledged()
                        .set(firstGroup, lastGroup + 1);
            }
            while (all.size() > MOST_REQUESTS) {
                all.remove(all.keySet().iterator().next());
            }
            return all;
        }

        @Override
        public boolean[] getResult(Map<Long, Acks> all) {
            return new boolean[0];
        }
    }

    private record Poll(long request) implements Call {
        @Override
        public Map<Long, Acks> add(Object unused, Map<Long, Acks> all) {
            return all;
        }

        @Override
        public boolean[] getResult(Map<Long, Acks> all) {
            Acks acks = all.getOrDefault(request, new Acks(0, new BitSet()));
            boolean[] byKeyGroup = new boolean[acks.keyGroups()];
            acks.acknowledged().stream().forEach(group -> byKeyGroup[group] = true);
            return byKeyGroup;
        }
    }
}
