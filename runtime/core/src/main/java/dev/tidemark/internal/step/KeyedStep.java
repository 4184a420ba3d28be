package dev.tidemark.internal.step;

import dev.tidemark.internal.operator.KeyedLogic;
import dev.tidemark.pipeline.KeyedProcess;
import java.util.Map;

/**
 * A step of Tidemark's own. It goes into a job where a process does, since the kinds of stage in a plan are public and
 * sealed, and its key, event, state and result types are found as those of a process are. Like a job, it is immutable.
 */
public interface KeyedStep<K, T, S, R> extends KeyedLogic<T>, KeyedProcess<K, T, S, R> {
    /** Returns a noun for this kind of step. Snapshots and savepoints hold it. */
    String kind();

    /** Returns the named values that give its state a meaning, always under the same names. A restore compares them. */
    Map<String, String> settings();

    @Override
    default void onEvent(T event, Context<K, S, R> context) {
        throw new UnsupportedOperationException("A " + kind() + " takes its events as a KeyedLogic");
    }
}
