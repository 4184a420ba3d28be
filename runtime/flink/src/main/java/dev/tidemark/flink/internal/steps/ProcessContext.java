package dev.tidemark.flink.internal.steps;

import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.internal.operator.EndlessTimers;
import dev.tidemark.pipeline.KeyedProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.jspecify.annotations.Nullable;

/** Calls the user's {@link KeyedProcess} for the operator's current key, and is its context. */
final class ProcessContext<T> implements KeyedProcess.Context<Object, Object, Object> {
    private final KeyedProcess<Object, T, Object, Object> process;
    private final ProcessOperator<?, T> operator;
    private final ValueState<Object> state;
    private EndlessTimers endless = new EndlessTimers();
    private boolean inCall;
    private boolean inTimer;
    private long timestamp;

    ProcessContext(
            KeyedProcess<Object, T, Object, Object> process, ProcessOperator<?, T> operator, ValueState<Object> state) {
        this.process = process;
        this.operator = operator;
        this.state = state;
    }

    void onEvent(T event, long time) {
        enter(time, /* timer= */ false);
        process.onEvent(event, this);
        inCall = false;
    }

    void onTimer(long time) {
        enter(time, /* timer= */ true);
        process.onTimer(time, this);
        inCall = false;
    }

    /** Where keys come one after another, those that have ended must not use up the allowance of the next. */
    void renewTimerAllowance() {
        endless = new EndlessTimers();
    }

    private void enter(long time, boolean timer) {
        inCall = true;
        inTimer = timer;
        timestamp = time;
    }

    private void checkInCall() {
        if (!inCall) {
            throw new IllegalStateException("A process context is valid only inside onEvent and onTimer");
        }
    }

    @Override
    public Object key() {
        checkInCall();
        return Objects.requireNonNull(((StableKey) operator.getCurrentKey()).value());
    }

    @Override
    public long timestamp() {
        checkInCall();
        return timestamp;
    }

    @Override
    public long watermark() {
        checkInCall();
        return operator.watermark;
    }

    @Override
    public @Nullable Object state() {
        checkInCall();
        try {
            return state.value();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void setState(@Nullable Object value) {
        checkInCall();
        try {
            if (value == null) {
                state.clear();
            } else {
                state.update(value);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void setTimer(long time) {
        checkInCall();
        if (inTimer) {
            try {
                endless.check(key(), timestamp, time, operator.watermark);
            } catch (IllegalStateException endlessTimers) {
                // Each restart would come to the same point, and with checkpoints Flink restarts for ever by default.
                throw new SuppressRestartsException(endlessTimers);
            }
        }
        operator.timers.set(time);
    }

    @Override
    public void cancelTimer(long time) {
        checkInCall();
        operator.timers.cancel(time);
    }

    @Override
    public void emit(Object result) {
        checkInCall();
        operator.emit(Objects.requireNonNull(result, "A process emitted null"), timestamp);
    }
}
