package dev.tidemark.kafka.consumer;

import dev.tidemark.pipeline.PipelineStatus;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** A {@link KafkaPipeline} at one moment. Counts go on across restarts. Immutable. */
public final class KafkaStatus {
    private final boolean running;
    private final String explanation;
    private final PipelineStatus pipeline;
    private final @Nullable TopicPartition heldBackBy;
    private final List<PartitionStatus> partitions;
    private final long tombstones;
    private final long unreadable;
    private final @Nullable Instant lastSnapshot;

    KafkaStatus(
            boolean running,
            String explanation,
            PipelineStatus pipeline,
            @Nullable TopicPartition heldBackBy,
            List<PartitionStatus> partitions,
            long tombstones,
            long unreadable,
            @Nullable Instant lastSnapshot) {
        this.running = running;
        this.explanation = explanation;
        this.pipeline = pipeline;
        this.heldBackBy = heldBackBy;
        this.partitions = partitions;
        this.tombstones = tombstones;
        this.unreadable = unreadable;
        this.lastSnapshot = lastSnapshot;
    }

    /** Returns false once the run has been closed or has failed. */
    public boolean running() {
        return running;
    }

    /** Returns what the run waits for, in words, as {@code toString} does. The wording may change between releases. */
    public String explanation() {
        return explanation;
    }

    /** Returns the watermark, the open windows and the counts of events. */
    public PipelineStatus pipeline() {
        return pipeline;
    }

    /** Returns the active partition with the lowest watermark. Empty if all are idle. */
    public Optional<TopicPartition> heldBackBy() {
        return Optional.ofNullable(heldBackBy);
    }

    /** Returns the partitions, by topic and number. It is empty until a snapshot or a broker has named them. */
    public List<PartitionStatus> partitions() {
        return partitions;
    }

    /** Returns the sum of the partitions' lags. Empty while one of them is unknown. */
    public OptionalLong lag() {
        return partitions.isEmpty()
                        || partitions.stream().anyMatch(each -> each.lag().isEmpty())
                ? OptionalLong.empty()
                : OptionalLong.of(partitions.stream()
                        .mapToLong(each -> each.lag().orElse(0))
                        .sum());
    }

    /** Returns the number of records that had no value. */
    public long tombstones() {
        return tombstones;
    }

    /** Returns the number of records that went to {@code onUnreadable}. */
    public long unreadable() {
        return unreadable;
    }

    /** Returns when this run last saved a snapshot. */
    public Optional<Instant> lastSnapshot() {
        return Optional.ofNullable(lastSnapshot);
    }

    @Override
    public String toString() {
        return explanation;
    }
}
