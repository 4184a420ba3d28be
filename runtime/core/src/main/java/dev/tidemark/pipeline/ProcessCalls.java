package dev.tidemark.pipeline;

import dev.tidemark.internal.operator.KeyedLogic;
import dev.tidemark.internal.progress.PipelineClock;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Calls the user's {@link KeyedProcess} for an operator. Time spent in it is not silence. */
final class ProcessCalls<K, T, S, R> implements KeyedLogic<T>, KeyedProcess.Context<K, S, R> {
    private final KeyedProcess<K, ? super T, S, R> process;
    private final PipelineClock clock;

    /** An operator always passes the same one. */
    private @Nullable Scope scope;

    private boolean inCall;
    private long timestamp;

    private ProcessCalls(KeyedProcess<K, ? super T, S, R> process, PipelineClock clock) {
        this.process = process;
        this.clock = clock;
    }

    static <K, T, S, R> KeyedLogic<T> of(KeyedProcess<K, ? super T, S, R> process, PipelineClock clock) {
        return new ProcessCalls<K, T, S, R>(process, clock);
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
        clock.beforeCallback();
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
    @SuppressWarnings("unchecked") // Only setState stores it.
    public @Nullable S state() {
        return (S) scope().state();
    }

    @Override
    public void setState(@Nullable S state) {
        scope().setState(state);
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
