package dev.tidemark.kafka.consumer;

import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A partition that no longer has the offset that was due: retention deleted it, the log was cut back, or the topic was
 * deleted. Immutable.
 */
public final class LostRecords {
    private final TopicPartition partition;
    private final long dueOffset;
    private final long nextOffset;
    private final String explanation;

    private LostRecords(PartitionState partition, long dueOffset, long nextOffset, String cause) {
        this.partition = partition.id;
        this.dueOffset = dueOffset;
        this.nextOffset = nextOffset;
        this.explanation = partition.id + " was to be read from offset " + dueOffset + ", but " + cause + ".";
    }

    static LostRecords deleted(PartitionState partition, long earliest) {
        return new LostRecords(
                partition,
                partition.fetched(),
                earliest,
                "now starts at " + earliest + ": retention or an administrator has deleted offsets "
                        + partition.fetched() + " to " + (earliest - 1) + " unread");
    }

    static LostRecords truncated(PartitionState partition, long end) {
        return new LostRecords(
                partition,
                partition.fetched(),
                end,
                "its log was cut back to offset " + end
                        + ", as after an unclean leader election. Records that were read from there on are gone from Kafka, and stay in their windows");
    }

    static LostRecords replaced(PartitionState partition) {
        return new LostRecords(
                partition,
                partition.offset(),
                0,
                "its topic has another id now: it was deleted and made again, or this is another cluster");
    }

    static LostRecords gone(PartitionState partition) {
        return new LostRecords(
                partition, partition.offset(), -1, "its topic was deleted, and may have had records from there on");
    }

    /** Returns the topic and partition. */
    public TopicPartition partition() {
        return partition;
    }

    /** Returns the offset that was to be read next. */
    public long dueOffset() {
        return dueOffset;
    }

    /** Returns the offset at which the run goes on, or -1 if the partition is gone. */
    public long nextOffset() {
        return nextOffset;
    }

    /** Returns what happened, in words. */
    @Override
    public String toString() {
        return explanation;
    }

    /** Tells the handler, or stops the run if there is none. */
    void report(@Nullable Consumer<? super LostRecords> handler) {
        String onward = nextOffset < 0 ? "without it" : "at offset " + nextOffset;
        if (handler == null) {
            throw KafkaPipelineException.betweenRecords(
                    explanation + " To accept that and go on " + onward + ", set onLostRecords.", null);
        }
        try {
            handler.accept(this);
        } catch (RuntimeException e) {
            throw KafkaPipelineException.betweenRecords(explanation + " The onLostRecords handler threw " + e, e);
        }
        Log.warn(explanation + " The run goes on " + onward + ".");
    }
}
