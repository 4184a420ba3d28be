package dev.tidemark.kafka.consumer;

import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.PartitionSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The partitions of a run, by Kafka's names and by the pipeline's numbers, and the clocks that their generators see. */
final class PartitionStates implements PartitionSource {
    final BurstGuard guard = new BurstGuard();

    private final Map<TopicPartition, PartitionState> byId =
            new TreeMap<>(Comparator.comparing(TopicPartition::topic).thenComparingInt(TopicPartition::partition));
    private final List<@Nullable PartitionState> byNumber = new ArrayList<>();
    private final Declaration declared;
    private final Set<String> rightTopics;
    private final boolean inEventTime;

    /** For the even partitions and the odd ones, which in a join have the policies of its two sides. */
    private final boolean[] followsWallClock = new boolean[2];

    private List<PartitionState> all = List.of();
    private boolean ticking;

    PartitionStates(Declaration declared, Set<String> rightTopics) {
        this.declared = declared;
        this.rightTopics = rightTopics;
        inEventTime = !declared.processingTime();
        for (int side = 0; side < 2; side++) {
            // Processing time stamps an event when it is read, so a backlog cannot be late.
            followsWallClock[side] =
                    declared.ofPartition(side).needs().contains(Declaration.Need.CLOCK_AT_TICKS) && inEventTime;
        }
    }

    /**
     * Returns whether the watermark may follow the wall clock. At a tick, such a generator sees the time up to which its
     * partition has been read. At an event it sees the true time, which {@code maxFuture} needs. So the pipeline must
     * keep the two apart, with a watermark interval.
     */
    boolean followsWallClock() {
        return followsWallClock[0] || followsWallClock[1];
    }

    void tick(Pipeline<?> pipeline) {
        ticking = true;
        try {
            pipeline.tick();
        } finally {
            ticking = false;
        }
    }

    List<PartitionState> all() {
        return all;
    }

    @Nullable
    PartitionState get(TopicPartition id) {
        return byId.get(id);
    }

    List<PartitionState> of(String topic) {
        return all.stream().filter(each -> each.id.topic().equals(topic)).toList();
    }

    boolean anyEndIsKnown() {
        return all.stream().anyMatch(PartitionState::endIsKnown);
    }

    int freeNumber(String topic) {
        return byNumber.size() + (fits(topic, byNumber.size()) ? 0 : 1);
    }

    /** In a join, the left side's partitions have even numbers and the right side's odd ones. */
    boolean fits(String topic, int number) {
        return !declared.isJoin() || rightTopics.contains(topic) == (number % 2 == 1);
    }

    /** Adds a partition. One that had its name keeps its number until it is removed. */
    PartitionState add(Positions.Position position, long now) {
        long idleAfterNanos = TimeUnit.MILLISECONDS.toNanos(
                declared.ofPartition(position.number()).idleAfter().orElse(0));
        PartitionState partition = new PartitionState(position, new PartitionClock(now, idleAfterNanos));
        byId.put(partition.id, partition);
        while (byNumber.size() <= partition.number) {
            byNumber.add(null);
        }
        byNumber.set(partition.number, partition);
        all = List.copyOf(byId.values());
        return partition;
    }

    void remove(PartitionState partition) {
        byId.remove(partition.id, partition);
        byNumber.set(partition.number, null);
        all = List.copyOf(byId.values());
    }

    @Override
    public String name(int number) {
        return numbered(number).id.toString();
    }

    /** The pipeline asks this each time that a generator calls its partition idle, which is how the run learns of that. */
    @Override
    public boolean hasUnread(int number) {
        return inEventTime
                ? guard.keepsActive(numbered(number))
                : numbered(number).hasUnread();
    }

    @Override
    public long elapsedNanos(int number, long pipelineNanos) {
        PartitionClock clock = numbered(number).clock;
        return ticking ? clock.elapsedNanosAtTick() : clock.elapsedNanos();
    }

    @Override
    public long epochMillis(int number, long pipelineMillis) {
        if (!ticking || !followsWallClock[number & 1]) {
            return pipelineMillis;
        }
        // A hand-written generator may subtract from the clock without a check.
        return numbered(number).clock.readThrough(declared.ofPartition(number).isHandWritten() ? 0 : Long.MIN_VALUE);
    }

    private PartitionState numbered(int number) {
        PartitionState partition = number < byNumber.size() ? byNumber.get(number) : null;
        if (partition == null) {
            throw new IllegalArgumentException("The snapshot has a partition " + number + " without a Kafka offset");
        }
        return partition;
    }
}
