package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.NoKey;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import java.util.Objects;
import java.util.OptionalLong;

/** Windows with {@link GapFilling} behind them. */
final class FilledWindows<T> extends ForwardingOperator<T> {
    private final KeyedOperator<WindowResult<?, ?>> filling;

    /** The windows must give their results to {@link #into} of the same {@code filling}. */
    FilledWindows(WindowOperator<T> windows, KeyedOperator<WindowResult<?, ?>> filling) {
        super(windows);
        this.filling = filling;
    }

    static Output into(KeyedOperator<WindowResult<?, ?>> filling) {
        return (given, last) -> {
            WindowResult<?, ?> result = (WindowResult<?, ?>) given;
            if (result.firing() == Firing.ON_TIME && filling.watermark != Long.MAX_VALUE && last > filling.deadline) {
                // The fillers of other keys too, so that results stay in order of time.
                filling.fireUpTo(last - 1);
            }
            filling.add(Objects.requireNonNullElse(result.key(), NoKey.INSTANCE), result, last, 0);
        };
    }

    @Override
    void onDeadline(long previous) {
        filling.watermark = watermark;
        inner.advance(watermark);
        filling.advance(watermark);
    }

    @Override
    public OptionalLong nextDue() {
        return earlier(inner.nextDue(), filling.nextDue());
    }

    @Override
    public void save(StateWriter out) {
        inner.save(out);
        filling.save(out);
    }

    @Override
    void restoreGaps(StateReader in) {
        filling.restoreState(in);
    }
}
