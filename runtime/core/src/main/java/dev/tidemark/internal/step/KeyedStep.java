package dev.tidemark.internal.step;

import dev.tidemark.internal.operator.KeyedLogic;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.window.Aggregate;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A step of Tidemark's own. It goes into a job where a process does, since the kinds of stage in a plan are public and
 * sealed, and its key, event, state and result types are found as those of a process are. Like a job, it is immutable.
 *
 * <p>In order, a timer fires after the events of its key up to its time, and on Flink perhaps after later ones too.
 */
public interface KeyedStep<K, T, S, R> extends KeyedLogic<T>, KeyedProcess<K, T, S, R> {
    /** Returns a noun for this kind of step. Snapshots and savepoints hold it. */
    String kind();

    /** Returns the named values that give its state a meaning, always under the same names. A restore compares them. */
    Map<String, String> settings();

    /** Returns the aggregate whose accumulators it stores, if any. That then gives the types of its state and value. */
    default @Nullable Aggregate<? super T, ?, ?> aggregate() {
        return null;
    }

    /** Returns the aggregate of any stage, if it has one. */
    static @Nullable Aggregate<?, ?, ?> aggregateOf(JobPlan.Stage<?> stage) {
        if (stage instanceof JobPlan.Windowed<?> windows) {
            return windows.aggregate();
        }
        return ((JobPlan.Processed<?>) stage).process() instanceof KeyedStep<?, ?, ?, ?> own ? own.aggregate() : null;
    }

    /** Returns the logic that one operator runs, which may keep things between calls. */
    default KeyedLogic<T> forOneOperator() {
        return this;
    }

    /** Returns the logic that a pipeline runs, and whose state a snapshot has. It gives the same results. */
    default KeyedLogic<T> inPipeline() {
        return forOneOperator();
    }

    @Override
    default String timerName() {
        return "expiry";
    }

    @Override
    default void onEvent(T event, Context<K, S, R> context) {
        throw new UnsupportedOperationException("A " + kind() + " takes its events as a KeyedLogic");
    }
}
