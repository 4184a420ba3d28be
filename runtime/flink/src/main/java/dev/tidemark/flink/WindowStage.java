package dev.tidemark.flink;

import dev.tidemark.flink.internal.operators.CalendarWindows;
import dev.tidemark.flink.internal.types.Accumulator;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.ListAggregate;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.WindowResult;
import java.time.Duration;
import java.util.Objects;
import java.util.stream.StreamSupport;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.datastream.WindowedStream;
import org.apache.flink.streaming.api.functions.windowing.ProcessWindowFunction;
import org.apache.flink.streaming.api.windowing.assigners.EventTimeSessionWindows;
import org.apache.flink.streaming.api.windowing.assigners.SlidingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.assigners.WindowAssigner;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Builds Flink's own window operator for a job's windows and aggregate. */
final class WindowStage {
    /** Flink adds the lateness to timestamps unchecked. This much is 146 million years, and leaves room for that. */
    private static final long LONGEST_LATENESS = 1L << 62;

    private WindowStage() {}

    @SuppressWarnings("unchecked") // The types were inferred from this aggregate, or given for it.
    static <T> SingleOutputStreamOperator<?> apply(
            KeyedStream<T, StableKey> keyed, JobPlan.Windowed<T> stage, JobTypes types, @Nullable OutputTag<T> late) {
        WindowedStream<T, StableKey, TimeWindow> windowed = keyed.window(assigner(stage.shape()))
                .allowedLateness(Duration.ofMillis(Math.min(stage.lateness(), LONGEST_LATENESS)));
        if (late != null) {
            windowed.sideOutputLateData(late);
        }
        var resultType = StoredTypes.result(types.key(), types.value());
        if (stage.aggregate() instanceof ListAggregate<?>) {
            // List state appends, where an accumulator would be read and written whole for each event.
            return windowed.process(new Emit<T>(/* asList= */ true), resultType).name("Tidemark windows");
        }
        return windowed.aggregate(
                        new Fold<>((Aggregate<T, Object, Object>) stage.aggregate()),
                        new Emit<Object>(/* asList= */ false),
                        StoredTypes.accumulator(stage.aggregate(), types.state()),
                        (TypeInformation<Object>) types.value(),
                        resultType)
                .name("Tidemark windows");
    }

    private static WindowAssigner<Object, TimeWindow> assigner(WindowShape shape) {
        if (shape instanceof WindowShape.Sliding sliding) {
            Duration size = Duration.ofMillis(sliding.size());
            Duration offset = Duration.ofMillis(sliding.offset());
            return sliding.size() == sliding.slide()
                    ? TumblingEventTimeWindows.of(size, offset)
                    : SlidingEventTimeWindows.of(size, Duration.ofMillis(sliding.slide()), offset);
        }
        if (shape instanceof WindowShape.Session session) {
            return EventTimeSessionWindows.withGap(Duration.ofMillis(session.gap()));
        }
        return new CalendarWindows((WindowShape.Calendar) shape);
    }

    @SuppressWarnings("NullAway") // An accumulator is null only if its aggregate made it so.
    private record Fold<T>(Aggregate<T, Object, Object> aggregate)
            implements AggregateFunction<T, Accumulator, Object> {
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
            // Flink would take null for an empty window, and drop the result without a word.
            return Objects.requireNonNull(aggregate.result(accumulator.value), "The aggregate's result is null");
        }
    }

    private static final class Emit<I> extends ProcessWindowFunction<I, WindowResult<?, ?>, StableKey, TimeWindow> {
        private static final long serialVersionUID = 1L;

        private final boolean asList;

        Emit(boolean asList) {
            this.asList = asList;
        }

        @Override
        @SuppressWarnings("NullAway") // On JDK 17 it does not see that the key's type argument is nullable.
        public void process(StableKey key, Context context, Iterable<I> contents, Collector<WindowResult<?, ?>> out) {
            Object value = asList
                    ? StreamSupport.stream(contents.spliterator(), false).toList()
                    : contents.iterator().next();
            TimeWindow window = context.window();
            out.collect(WindowResult.<@Nullable Object, Object>of(
                    key.value(), window.getStart(), window.getEnd(), value, context.currentWatermark()));
        }
    }
}
