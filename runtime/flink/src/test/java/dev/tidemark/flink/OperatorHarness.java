package dev.tidemark.flink;

import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Event;
import java.util.List;
import java.util.Queue;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.transformations.OneInputTransformation;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.util.OutputTag;

/** The operator that {@code TidemarkFlink.run} builds for a job, in Flink's test harness. */
final class OperatorHarness<R> {
    final KeyedOneInputStreamOperatorTestHarness<StableKey, Event, R> flink;
    private final OutputTag<Event> late = new OutputTag<>("tidemark-late", TypeInformation.of(Event.class));

    @SuppressWarnings("unchecked")
    OperatorHarness(Job<Event, R> job) throws Exception {
        StreamExecutionEnvironment environment = new StreamExecutionEnvironment();
        var step = (OneInputTransformation<Event, R>) TidemarkFlink.builder(job)
                .onLate(stream -> {})
                .run(environment.fromData(Event.at(0)))
                .getTransformation();
        flink = new KeyedOneInputStreamOperatorTestHarness<>(
                step.getOperatorFactory(),
                (KeySelector<Event, StableKey>) step.getStateKeySelector(),
                (TypeInformation<StableKey>) step.getStateKeyType());
        flink.setup(
                step.getOutputType().createSerializer(environment.getConfig().getSerializerConfig()));
    }

    List<R> takeResults() {
        List<R> results = flink.extractOutputValues();
        flink.getOutput().clear();
        return results;
    }

    List<Event> takeLate() {
        Queue<StreamRecord<Event>> records = flink.getSideOutput(late);
        if (records == null) {
            return List.of();
        }
        List<Event> events = records.stream().map(StreamRecord::getValue).toList();
        records.clear();
        return events;
    }
}
