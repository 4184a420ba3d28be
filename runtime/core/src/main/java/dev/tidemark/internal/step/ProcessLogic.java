package dev.tidemark.internal.step;

import dev.tidemark.internal.operator.KeyedLogic;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.spi.JobPlan;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Calls the user's {@link KeyedProcess}, and is its context. */
public final class ProcessLogic<K, T, S, R> implements KeyedLogic<T>, KeyedProcess.Context<K, S, R> {
    private final Value<S> state = new Value<>("tidemark-state", Content.STATE);
    private final KeyedProcess<K, ? super T, S, R> process;
    private final boolean inOrder;
    private final Runnable beforeCall;

    /** An operator always passes the same one. */
    private @Nullable Scope scope;

    private boolean inCall;
    private long timestamp;

    private ProcessLogic(KeyedProcess<K, ? super T, S, R> process, boolean inOrder, Runnable beforeCall) {
        this.process = process;
        this.inOrder = inOrder;
        this.beforeCall = beforeCall;
    }

    /** Returns the logic of a stage, for one operator. {@code beforeCall} runs before each call of a user's process. */
    @SuppressWarnings("unchecked") // A step only takes events, so one for a supertype will do.
    public static <T> KeyedLogic<T> of(JobPlan.Processed<T> stage, Runnable beforeCall) {
        return stage.process() instanceof KeyedStep<?, ?, ?, ?> own
                ? (KeyedLogic<T>) own.forOneOperator()
                : new ProcessLogic<>(stage.process(), stage.inOrder(), beforeCall);
    }

    /** As {@link #of}, for a pipeline. */
    @SuppressWarnings("unchecked") // Likewise.
    public static <T> KeyedLogic<T> inPipeline(JobPlan.Processed<T> stage, Runnable beforeCall) {
        return stage.process() instanceof KeyedStep<?, ?, ?, ?> own
                ? (KeyedLogic<T>) own.inPipeline()
                : of(stage, beforeCall);
    }

    /** Returns whether no event is ever late for a stage. */
    public static boolean takesEveryEvent(JobPlan.Stage<?> stage) {
        return stage instanceof JobPlan.Processed<?> processed
                && !processed.inOrder()
                && !(processed.process() instanceof KeyedStep<?, ?, ?, ?>);
    }

    @Override
    public List<State> states() {
        return List.of(state);
    }

    @Override
    public boolean isLate(T event, long time, long watermark) {
        return inOrder && time <= watermark;
    }

    @Override
    public void onEvent(T event, long time, Scope current) {
        enter(time, current);
        process.onEvent(event, this);
        inCall = false;
    }

    @Override
    public void onTimer(long time, Scope current) {
        enter(time, current);
        process.onTimer(time, this);
        inCall = false;
    }

    private void enter(long time, Scope current) {
        if (scope == null) {
            scope = current;
        }
        inCall = true;
        timestamp = time;
        beforeCall.run();
    }

    private Scope scope() {
        if (!inCall || scope == null) {
            throw new IllegalStateException("A process context is valid only inside onEvent and onTimer");
        }
        return scope;
    }

    @Override
    @SuppressWarnings("unchecked") // Job pairs the process with its key function.
    public K key() {
        return (K) scope().key();
    }

    @Override
    public long timestamp() {
        return timestamp;
    }

    @Override
    public long watermark() {
        return scope == null ? Long.MIN_VALUE : scope.watermark();
    }

    @Override
    public @Nullable S state() {
        return scope().get(state);
    }

    @Override
    public void setState(@Nullable S value) {
        scope().set(state, value);
    }

    @Override
    public void setTimer(long time) {
        scope().setTimer(time);
    }

    @Override
    public void cancelTimer(long time) {
        scope().cancelTimer(time);
    }

    @Override
    public void emit(R result) {
        scope().emit(Objects.requireNonNull(result, "A process emitted null"), timestamp);
    }
}
