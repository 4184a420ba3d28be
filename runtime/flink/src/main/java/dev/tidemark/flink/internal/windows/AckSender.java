package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.slices.WatermarkAcks;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;

/** A window subtask's side of {@link WatermarkAcks}. A combiner repeats its request until it has heard, so none is lost. */
final class AckSender {
    private final AbstractStreamOperator<?> operator;
    private final Set<Long> pending = new HashSet<>();
    private Future<?> call = CompletableFuture.completedFuture(null);
    private long calledAt = Long.MIN_VALUE / 2;

    AckSender(AbstractStreamOperator<?> operator) {
        this.operator = operator;
    }

    void acknowledge(long request) {
        pending.add(request);
        if (Math.abs(now() - calledAt) < WatermarkAcks.PAUSE || !call.isDone()) {
            return;
        }
        TaskInfo task = operator.getRuntimeContext().getTaskInfo();
        int keyGroups = task.getMaxNumberOfParallelSubtasks();
        call = WatermarkAcks.acknowledge(
                operator.getRuntimeContext().getGlobalAggregateManager(),
                pending.stream().mapToLong(Long::longValue).toArray(),
                KeyGroupRangeAssignment.computeKeyGroupRangeForOperatorIndex(
                        keyGroups, task.getNumberOfParallelSubtasks(), task.getIndexOfThisSubtask()),
                keyGroups);
        pending.clear();
        calledAt = now();
    }

    private long now() {
        return operator.getProcessingTimeService().getCurrentProcessingTime();
    }
}
