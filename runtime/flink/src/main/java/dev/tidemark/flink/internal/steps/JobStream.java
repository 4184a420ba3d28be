package dev.tidemark.flink.internal.steps;

import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.api.common.operators.SlotSharingGroup;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/**
 * The results of a job, whose state may be in several operators. It passes on the settings that would go wrong on the last
 * alone: windows and their gaps must have the same keys in each subtask, and a uid must stay with the first step's state
 * when the job gains gaps or steps.
 */
public final class JobStream<R> extends SingleOutputStreamOperator<R> {
    private final Consumer<String> rename;
    private final List<SingleOutputStreamOperator<?>> lastStep;

    /**
     * Wraps the last operator.
     *
     * @param rename gives the job another uid
     * @param lastStep the keyed operators of the last step
     */
    public JobStream(
            SingleOutputStreamOperator<R> last, Consumer<String> rename, List<SingleOutputStreamOperator<?>> lastStep) {
        super(last.getExecutionEnvironment(), last.getTransformation());
        this.rename = rename;
        this.lastStep = lastStep;
    }

    @Override
    public SingleOutputStreamOperator<R> uid(String uid) {
        rename.accept(uid);
        return this;
    }

    @Override
    public SingleOutputStreamOperator<R> setParallelism(int parallelism) {
        lastStep.forEach(operator -> operator.setParallelism(parallelism));
        return this;
    }

    @Override
    public SingleOutputStreamOperator<R> setMaxParallelism(int maxParallelism) {
        lastStep.forEach(operator -> operator.setMaxParallelism(maxParallelism));
        return this;
    }

    @Override
    public SingleOutputStreamOperator<R> slotSharingGroup(String group) {
        lastStep.forEach(operator -> operator.slotSharingGroup(group));
        return this;
    }

    @Override
    public SingleOutputStreamOperator<R> slotSharingGroup(SlotSharingGroup group) {
        lastStep.forEach(operator -> operator.slotSharingGroup(group));
        return this;
    }
}
