package dev.tidemark.flink.internal.slices;

import java.io.IOException;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.taskexecutor.GlobalAggregateManager;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The way back from the keyed subtasks to a combiner, through the job manager. A keyed subtask signs the ticket of a
 * combiner whose watermark it waits for, and the combiner asks who has signed. A receipt that is lost costs only speed.
 */
public final class WatermarkAcks {
    public static final long NO_TICKET = 0;

    /** Each call waits for the job manager, so a subtask makes at most one in this many milliseconds. */
    public static final long PAUSE = 100;

    private static final String NAME = "tidemark-receipts";
    private static final int MOST_TICKETS = 1 << 14;
    private static final Logger LOG = LoggerFactory.getLogger(WatermarkAcks.class);

    private WatermarkAcks() {}

    public static void sign(GlobalAggregateManager manager, long[] tickets, KeyGroupRange mine, int keyGroups) {
        call(manager, new Signing(tickets, mine.getStartKeyGroup(), mine.getEndKeyGroup(), keyGroups));
    }

    /** Returns for each key group whether its subtask has signed. It is empty if none has. */
    public static boolean[] signed(GlobalAggregateManager manager, long ticket) {
        return call(manager, new Asking(ticket));
    }

    /** Only the function may be of our classes: Flink reads it, and nothing else, with the job's class loader. */
    private static boolean[] call(GlobalAggregateManager manager, Call call) {
        try {
            return manager.updateGlobalAggregate(NAME, NAME, call);
        } catch (IOException e) {
            LOG.warn("The job manager did not answer. Until it does, events cross the shuffle uncombined.", e);
            return new boolean[0];
        }
    }

    private record Signatures(int keyGroups, BitSet signed) {}

    private interface Call extends AggregateFunction<Object, Map<Long, Signatures>, boolean[]> {
        @Override
        default Map<Long, Signatures> createAccumulator() {
            return new LinkedHashMap<>();
        }

        @Override
        default Map<Long, Signatures> merge(Map<Long, Signatures> first, Map<Long, Signatures> second) {
            first.putAll(second);
            return first;
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Signing(long[] tickets, int firstGroup, int lastGroup, int keyGroups) implements Call {
        @Override
        public Map<Long, Signatures> add(Object unused, Map<Long, Signatures> all) {
            for (long ticket : tickets) {
                all.computeIfAbsent(ticket, absent -> new Signatures(keyGroups, new BitSet()))
                        .signed()
                        .set(firstGroup, lastGroup + 1);
            }
            while (all.size() > MOST_TICKETS) {
                all.remove(all.keySet().iterator().next());
            }
            return all;
        }

        @Override
        public boolean[] getResult(Map<Long, Signatures> all) {
            return new boolean[0];
        }
    }

    private record Asking(long ticket) implements Call {
        @Override
        public Map<Long, Signatures> add(Object unused, Map<Long, Signatures> all) {
            return all;
        }

        @Override
        public boolean[] getResult(Map<Long, Signatures> all) {
            Signatures signatures = all.getOrDefault(ticket, new Signatures(0, new BitSet()));
            boolean[] signed = new boolean[signatures.keyGroups()];
            signatures.signed().stream().forEach(group -> signed[group] = true);
            return signed;
        }
    }
}
