package dev.tidemark.kafka.consumer;

import java.util.OptionalLong;
import org.apache.kafka.common.TopicPartition;

/** One partition of a {@link KafkaStatus}. Immutable. */
public final class PartitionStatus {
    private final TopicPartition partition;
    private final long offset;
    private final OptionalLong lag;
    private final long watermark;
    private final boolean paused;

    PartitionStatus(TopicPartition partition, long offset, OptionalLong lag, long watermark, boolean paused) {
        this.partition = partition;
        this.offset = offset;
        this.lag = lag;
        this.watermark = watermark;
        this.paused = paused;
    }

    /** Returns the topic and partition. */
    public TopicPartition partition() {
        return partition;
    }

    /** Returns the first offset that the job has not seen. */
    public long offset() {
        return offset;
    }

    /** Returns the offsets left to read, with those of open transactions. Empty if the broker has not said so lately. */
    public OptionalLong lag() {
        return lag;
    }

    /** Returns the partition's own watermark in epoch milliseconds, which is {@code Long.MIN_VALUE} before the first. */
    public long watermark() {
        return watermark;
    }

    /** Returns whether fetching is paused while other partitions catch up. */
    public boolean paused() {
        return paused;
    }

    @Override
    public String toString() {
        return partition + " at offset " + offset + ", lag " + (lag.isPresent() ? lag.getAsLong() : "unknown")
                + (paused ? ", paused" : "");
    }
}
