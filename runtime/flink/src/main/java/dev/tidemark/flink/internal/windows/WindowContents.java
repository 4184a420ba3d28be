package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.types.Accumulator;
import dev.tidemark.internal.row.RowAggregate;
import dev.tidemark.spi.RowFold;
import dev.tidemark.window.Aggregate;
import java.util.Objects;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.state.AggregatingStateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.internal.InternalAppendingState;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.jspecify.annotations.Nullable;

/** An aggregate in the state where Flink's own operator keeps one accumulator for each key and window. */
@SuppressWarnings("NullAway") // An accumulator is null only if its aggregate made it so.
record WindowContents<T>(Aggregate<T, Object, Object> aggregate) implements AggregateFunction<T, Accumulator, Object> {
    /** Flink's names for its state and its timers. */
    static final String STATE_NAME = "window-contents";

    static final String TIMERS = "window-timers";

    /** Stands in for null, which Flink's operator would take for an empty window and drop without a word. */
    private static final Object NULL_RESULT = new Object();

    @SuppressWarnings("unchecked") // The aggregate only ever gets back the accumulators that it made.
    static <T> WindowContents<T> of(Aggregate<? super T, ?, ?> aggregate) {
        return new WindowContents<>(
                aggregate instanceof RowFold<?, ?> fold
                        ? new RowAggregate<>((RowFold<T, ?>) fold)
                        : (Aggregate<T, Object, Object>) aggregate);
    }

    AggregatingStateDescriptor<T, Accumulator, Object> descriptor(TypeSerializer<Accumulator> accumulators) {
        return new AggregatingStateDescriptor<>(STATE_NAME, this, accumulators);
    }

    @SuppressWarnings("unchecked") // As Flink's own operator has it.
    InternalAppendingState<?, TimeWindow, T, Accumulator, Object> open(
            KeyedStateBackend<?> backend, TypeSerializer<Accumulator> accumulators) throws Exception {
        return (InternalAppendingState<?, TimeWindow, T, Accumulator, Object>)
                backend.getOrCreateKeyedState(new TimeWindow.Serializer(), descriptor(accumulators));
    }

    @Override
    public Accumulator createAccumulator() {
        return new Accumulator(aggregate.create());
    }

    @Override
    public Accumulator add(T event, Accumulator accumulator) {
        accumulator.value = aggregate.add(accumulator.value, event);
        return accumulator;
    }

    @Override
    public Accumulator merge(Accumulator first, Accumulator second) {
        first.value = aggregate.merge(first.value, second.value);
        return first;
    }

    @Override
    public Object getResult(Accumulator accumulator) {
        return Objects.requireNonNullElse(aggregate.result(accumulator.value), NULL_RESULT);
    }

    /** Returns the aggregate's own result, given what {@link #getResult} made of it. */
    static @Nullable Object unwrap(Object result) {
        return result == NULL_RESULT ? null : result;
    }
}
