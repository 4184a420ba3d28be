package dev.tidemark.kafka.consumer;

import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A partition that no longer has the offset that was due: retention deleted it, the log was cut back, or the topic was
 * deleted and made again. Immutable.
 */
public final class LostRecords {
    private final TopicPartition partition;
    private final long dueOffset;
    private final long nextOffset;
    private final String explanation;

    private LostRecords(Partition partition, long nextOffset, String cause) {
        this.partition = partition.id;
        this.dueOffset = partition.fetched();
        this.nextOffset = nextOffset;
        this.explanation = partition.id + " was to be read from offset " + dueOffset + ", but " + cause + ".";
    }

    static LostRecords deleted(Partition partition, long earliest) {
        return new LostRecords(
                partition,
                earliest,
                "now starts at " + earliest + ": retention or an administrator has deleted offsets "
                        + partition.fetched() + " to " + (earliest - 1) + " unread");
    }

    static LostRecords truncated(Partition partition, long end) {
        return new LostRecords(
                partition,
                end,
                "its log was cut back to offset " + end
                        + ", as after an unclean leader election. Records that were read from there on are gone from Kafka, and stay in their windows");
    }

    static LostRecords replaced(Partition partition) {
        return new LostRecords(
                partition,
                0,
                "its topic has another id now: it was deleted and made again, or this is another cluster");
    }

    /** Returns the topic and partition. */
    public TopicPartition partition() {
        return partition;
    }

    /** Returns the offset that was to be read next. */
    public long dueOffset() {
        return dueOffset;
    }

    /** Returns the offset at which the run goes on. */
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
        if (handler == null) {
            throw KafkaPipelineException.betweenRecords(
                    explanation + " To accept that and go on at offset " + nextOffset + ", set onLostRecords.", null);
        }
        try {
            handler.accept(this);
        } catch (RuntimeException e) {
            throw KafkaPipelineException.betweenRecords(explanation + " The onLostRecords handler threw " + e, e);
        }
        Log.warn(explanation + " The run goes on at offset " + nextOffset + ".");
    }
}
