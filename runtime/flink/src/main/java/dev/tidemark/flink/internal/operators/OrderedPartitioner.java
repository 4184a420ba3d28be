package dev.tidemark.flink.internal.operators;

import org.apache.flink.runtime.io.network.api.writer.SubtaskStateMapper;
import org.apache.flink.runtime.plugable.SerializationDelegate;
import org.apache.flink.streaming.runtime.partitioner.StreamPartitioner;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Sends all records of a subtask to one subtask behind it, at any two parallelisms. As for {@code rescale()}, Flink
 * connects each sender to receivers of its own, and this takes the first of them.
 */
final class OrderedPartitioner<T> extends StreamPartitioner<T> {
    private static final long serialVersionUID = 1L;

    @Override
    public int selectChannel(SerializationDelegate<StreamRecord<T>> record) {
        return 0;
    }

    @Override
    public boolean isPointwise() {
        return true;
    }

    /** Flink aligns checkpoints on a pointwise connection, so no record in flight is ever to be redistributed. */
    @Override
    public SubtaskStateMapper getDownstreamSubtaskStateMapper() {
        return SubtaskStateMapper.UNSUPPORTED;
    }

    @Override
    public SubtaskStateMapper getUpstreamSubtaskStateMapper() {
        return SubtaskStateMapper.UNSUPPORTED;
    }

    @Override
    public StreamPartitioner<T> copy() {
        return this;
    }

    /** Flink's web interface shows this on the connection. */
    @Override
    public String toString() {
        return "ORDERED";
    }
}
