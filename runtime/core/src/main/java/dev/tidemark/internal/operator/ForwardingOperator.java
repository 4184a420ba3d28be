package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.Lateness;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.window.WindowResult;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** An operator that adds to the results of another, and sees every watermark. */
abstract class ForwardingOperator<T> extends Operator<T> {
    final Operator<T> inner;

    ForwardingOperator(Operator<T> inner) {
        super(inner.output, inner.open);
        this.inner = inner;
        this.deadline = Long.MIN_VALUE;
    }

    @Override
    public final long read(T event, long timestamp) {
        return inner.read(event, timestamp);
    }

    @Override
    public Outcome add(Object key, T event, long timestamp, long operand) {
        return inner.add(key, event, timestamp, operand);
    }

    @Override
    public final void catchUp() {
        inner.catchUp();
    }

    @Override
    public final boolean wouldOpen(Object key, long timestamp) {
        return inner.wouldOpen(key, timestamp);
    }

    @Override
    public OptionalLong nextDue() {
        return inner.nextDue();
    }

    @Override
    public final List<WindowResult<?, ?>> peek(@Nullable Object only) {
        return inner.peek(only);
    }

    @Override
    public final void setLateness(Lateness lateness) {
        inner.setLateness(lateness);
    }

    @Override
    void restoreState(StateReader in) {
        inner.restoreState(in);
    }

    @Override
    void restoreGaps(StateReader in) {
        inner.restoreGaps(in);
    }

    static OptionalLong earlier(OptionalLong one, OptionalLong other) {
        return one.isEmpty() || (other.isPresent() && other.getAsLong() < one.getAsLong()) ? other : one;
    }
}
