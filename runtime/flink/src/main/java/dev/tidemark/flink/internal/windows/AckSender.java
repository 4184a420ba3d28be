package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.slices.WatermarkAcks;
import java.util.HashSet;
import java.util.Set;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;

/** Signs the tickets of the combiners that a keyed subtask waits for. A combiner sends its ticket until it has heard. */
final class AckSender {
    private final AbstractStreamOperator<?> operator;
    private final Set<Long> unsigned = new HashSet<>();
    private long signedAt = Long.MIN_VALUE / 2;

    AckSender(AbstractStreamOperator<?> operator) {
        this.operator = operator;
    }

    void sign(long ticket) {
        unsigned.add(ticket);
        if (Math.abs(now() - signedAt) < WatermarkAcks.PAUSE) {
            return;
        }
        TaskInfo task = operator.getRuntimeContext().getTaskInfo();
        int keyGroups = task.getMaxNumberOfParallelSubtasks();
        WatermarkAcks.sign(
                operator.getRuntimeContext().getGlobalAggregateManager(),
                unsigned.stream().mapToLong(Long::longValue).toArray(),
                KeyGroupRangeAssignment.computeKeyGroupRangeForOperatorIndex(
                        keyGroups, task.getNumberOfParallelSubtasks(), task.getIndexOfThisSubtask()),
                keyGroups);
        unsigned.clear();
        signedAt = now();
    }

    private long now() {
        return operator.getProcessingTimeService().getCurrentProcessingTime();
    }
}
