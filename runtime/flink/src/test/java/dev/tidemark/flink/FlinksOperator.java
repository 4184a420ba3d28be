package dev.tidemark.flink;

import dev.tidemark.flink.internal.types.Accumulator;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.KeyHash;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.flink.internal.types.StableKeySelector;
import dev.tidemark.flink.internal.windows.FlinksWindows;
import dev.tidemark.internal.row.StoredRow;
import dev.tidemark.pipeline.Job;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import dev.tidemark.testing.Event;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.WindowResult;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.state.AggregatingStateDescriptor;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.windowing.ProcessWindowFunction;
import org.apache.flink.streaming.api.transformations.OneInputTransformation;
import org.apache.flink.streaming.api.windowing.triggers.EventTimeTrigger;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.streaming.runtime.operators.windowing.WindowOperator;
import org.apache.flink.streaming.runtime.operators.windowing.functions.InternalSingleValueProcessWindowFunction;
import org.apache.flink.util.Collector;

/** A job on Flink's own window operator, unchanged. That is the oracle, and its state is format 1. */
public final class FlinksOperator {
    private FlinksOperator() {}

    @SuppressWarnings("unchecked")
    public static OperatorHarness<WindowResult<?, ?>> of(Job<Event, ?> job, boolean onLate) {
        DataStream<Event> events =
                new StreamExecutionEnvironment().fromData(Event.at(0)).filter(event -> true);
        var stage = (JobPlan.Windowed<Event>) job.plan().stage();
        JobTypes types = JobTypes.of(job.plan(), events.getType(), Map.of(), null, /* keepWhatFits= */ false);
        var key = new StableKeySelector<Event>(job.plan().key(), new KeyHash(types.key()));
        var keyType = StoredTypes.key(types.key());
        var operator = new WindowOperator<StableKey, Event, Object, WindowResult<?, ?>, TimeWindow>(
                FlinksWindows.assigner(stage.shape()),
                new TimeWindow.Serializer(),
                key,
                HarnessCluster.serializer(keyType),
                new AggregatingStateDescriptor<>(
                        "window-contents",
                        new Fold((Aggregate<Event, Object, Object>) stage.aggregate()),
                        HarnessCluster.serializer(StoredTypes.accumulator(stage.aggregate(), types.state()))),
                new InternalSingleValueProcessWindowFunction<>(new Emit()),
                EventTimeTrigger.create(),
                stage.lateness(),
                onLate ? OperatorHarness.LATE : null);
        return new OperatorHarness<>((OneInputTransformation<?, WindowResult<?, ?>>) events.keyBy(key, keyType)
                .transform("Flink's", StoredTypes.result(types.key(), types.value()), operator)
                .getTransformation());
    }

    private record Fold(Aggregate<Event, Object, Object> aggregate)
            implements AggregateFunction<Event, Accumulator, Object> {
        @Override
        public Accumulator createAccumulator() {
            return new Accumulator(aggregate.create());
        }

        @Override
        @SuppressWarnings("unchecked")
        public Accumulator add(Event event, Accumulator sofar) {
            return new Accumulator(
                    aggregate instanceof RowFold<?, ?> rows
                            ? ((RowFold<Event, ?>) rows).addAt((Row) valueOf(sofar), event, event.time())
                            : aggregate.add(valueOf(sofar), event));
        }

        @Override
        public Accumulator merge(Accumulator first, Accumulator second) {
            return new Accumulator(aggregate.merge(valueOf(first), valueOf(second)));
        }

        /** The heap backend has restored a row with its figures, which are the job's. */
        private static Object valueOf(Accumulator accumulator) {
            return accumulator.value instanceof StoredRow stored ? stored.accumulator() : accumulator.value;
        }

        /** It is in a list, since Flink takes a null result for an empty window. */
        @Override
        public Object getResult(Accumulator accumulator) {
            return Collections.singletonList(aggregate.result(valueOf(accumulator)));
        }
    }

    private static final class Emit extends ProcessWindowFunction<Object, WindowResult<?, ?>, StableKey, TimeWindow> {
        private static final long serialVersionUID = 1L;

        @Override
        public void process(StableKey key, Context context, Iterable<Object> value, Collector<WindowResult<?, ?>> out) {
            TimeWindow window = context.window();
            out.collect(WindowResult.of(
                    key.value(),
                    window.getStart(),
                    window.getEnd(),
                    ((List<?>) value.iterator().next()).get(0),
                    context.currentWatermark()));
        }
    }
}
