package dev.tidemark.flink.internal.operators;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.flink.InThisJvm;
import dev.tidemark.flink.ListSource;
import dev.tidemark.flink.LocalFlink;
import dev.tidemark.flink.OperatorHarness;
import dev.tidemark.flink.RandomJobs;
import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stopping a job whose source is idle. */
class DrainTest {
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final WatermarkStrategy<Event> STRATEGY =
            WatermarkStrategy.<Event>of(Event::time).withIdleness(Duration.ofMillis(50));

    @ParameterizedTest
    @CsvSource({"true, ", "true, 0.1.0", "false, "})
    void everyWindowFiresIfTheJobIsDrainedAndNoneOtherwise(boolean drain, String ids, @TempDir Path folder)
            throws Exception {
        StreamExecutionEnvironment environment =
                ids == null ? LocalFlink.environment() : LocalFlink.environment("tidemark.operator-ids", ids);
        List<Event> two = List.of(Event.at(1), Event.at(2));
        AtomicBoolean sourceIsIdle = new AtomicBoolean();
        DataStream<Event> events = watch(ListSource.unending(environment, two, Event.class, STRATEGY), sourceIsIdle);
        AtomicBoolean assignerIsIdle = new AtomicBoolean();
        DataStream<Event> assigned = watch(
                ListSource.unending(environment, two, Event.class, WatermarkStrategy.of(Event::time))
                        .assignTimestampsAndWatermarks(TidemarkFlink.watermarks(STRATEGY)),
                assignerIsIdle);
        var keyed = Job.over(STRATEGY).keyBy(Event::key);
        var windowed = keyed.window(Windows.tumbling(MINUTE));
        List<Queue<?>> results = List.of(
                InThisJvm.collect(TidemarkFlink.run(windowed.aggregate(Aggregates.count()), events)),
                InThisJvm.collect(TidemarkFlink.run(windowed.aggregate(Aggregates.toList()), events)),
                InThisJvm.collect(TidemarkFlink.run(
                        windowed.aggregate(Aggregates.count())
                                .then(counts ->
                                        counts.window(Windows.session(MINUTE)).aggregate(Aggregates.count())),
                        events)),
                InThisJvm.collect(TidemarkFlink.run(
                        windowed.aggregate(Aggregates.count())
                                .then(counts -> counts.keyBy(WindowResult::value)
                                        .inOrder()
                                        .process(new Echo())),
                        events)),
                InThisJvm.collect(TidemarkFlink.dropInvalid(events)
                        .keyBy(Event::key)
                        .window(TumblingEventTimeWindows.of(MINUTE))
                        .reduce((a, b) -> b)),
                InThisJvm.collect(assigned.keyBy(Event::key)
                        .window(TumblingEventTimeWindows.of(MINUTE))
                        .reduce((a, b) -> b)));

        try (var job = LocalFlink.start(environment)) {
            job.await("idleness", () -> sourceIsIdle.get() && assignerIsIdle.get());
            job.savepoint(folder);
            LocalFlink.CLUSTER
                    .stopWithSavepoint(job.id(), folder.toUri().toString(), drain, SavepointFormatType.CANONICAL)
                    .get();
        }

        assertThat(results).extracting(Queue::size).containsOnly(drain ? 1 : 0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theLastResultsOfASlowerSubtaskAreNotLateInTheNextStep(boolean combined) throws Exception {
        var job = Job.over(STRATEGY)
                .keyBy(Event::key)
                .window(Windows.tumbling(MINUTE))
                .aggregate(new RandomJobs.OddSum(combined));
        var next = OperatorHarness.of(job, options -> {}).start(2, 1, null);
        try {
            next.status(0, WatermarkStatus.IDLE);
            next.status(1, WatermarkStatus.IDLE);
            for (int subtask = 0; subtask < 2; subtask++) {
                next.status(subtask, WatermarkStatus.ACTIVE);
                next.event(subtask, new StreamRecord<>(Event.of("key " + subtask, 5, 1), 5));
                next.watermark(subtask, Long.MAX_VALUE);
            }
            next.finish();

            assertThat(next.takeResults()).hasSize(2);
        } finally {
            next.close();
        }
    }

    private static DataStream<Event> watch(DataStream<Event> events, AtomicBoolean idle) {
        return events.transform("idleness", events.getType(), new Idleness(new InThisJvm<>(idle)))
                .setParallelism(1);
    }

    private record Echo() implements KeyedProcess<Long, WindowResult<String, Long>, Long, Long> {
        @Override
        public void onEvent(WindowResult<String, Long> count, Context<Long, Long, Long> context) {
            context.emit(count.value());
        }
    }

    /** Tells the test that the source went idle after an event. */
    private static final class Idleness extends AbstractStreamOperator<Event>
            implements OneInputStreamOperator<Event, Event> {
        private static final long serialVersionUID = 1L;

        private final InThisJvm<AtomicBoolean> idle;
        private int events;

        Idleness(InThisJvm<AtomicBoolean> idle) {
            this.idle = idle;
        }

        @Override
        public void processElement(StreamRecord<Event> event) {
            events++;
            output.collect(event);
        }

        @Override
        public void processWatermarkStatus(WatermarkStatus status) throws Exception {
            super.processWatermarkStatus(status);
            idle.get().set(status.isIdle() && events == 2);
        }
    }
}
