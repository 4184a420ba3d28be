package dev.tidemark.flink;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.join.Joined;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.JoinScenario;
import dev.tidemark.watermark.WatermarkStrategy;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Random;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.streaming.api.functions.co.ProcessJoinFunction;
import org.apache.flink.util.Collector;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class RandomJoinsTest {
    /** Nothing is late under this bound. */
    private static final WatermarkStrategy<Event> PATIENT =
            WatermarkStrategy.<Event>of(Event::time).withOutOfOrderness(ofSeconds(10));

    @ParameterizedTest
    @CsvSource({"hashmap, 0, 19", "rocksdb, 26, 29"})
    void eachStepGivesWhatNestedLoopsGiveAcrossCheckpointsAndRescaling(String backend, int from, int to)
            throws Exception {
        for (int seed = from; seed < to * Integer.getInteger("tidemark.rounds", 1); seed++) {
            JoinScenario scenario = new JoinScenario(seed);
            Random random = new Random(seed);
            JoinHarness harness = new JoinHarness(scenario, backend).start(1 + random.nextInt(2), null);
            for (JoinScenario.Step step : scenario.steps) {
                assertThat(harness.play(step).stream().sorted().toList())
                        .as("%s, %s", scenario, step.event() == null ? step.watermark() : step.event())
                        .isEqualTo(step.expected().stream().sorted().toList());
                int dice = random.nextInt(scenario.steps.size());
                if (dice < 6 && step.watermark() != Long.MAX_VALUE) {
                    var checkpoint = harness.checkpoint();
                    if (dice < 2) {
                        harness.start(1 + random.nextInt(3), checkpoint);
                    }
                }
            }
            harness.checkpoint();
            if (backend.equals("hashmap") && (scenario.kind != JoinScenario.Kind.AS_OF || scenario.upper >= 0)) {
                assertThat(harness.subtasks).allMatch(each -> each.flink.numKeyedStateEntries() == 0);
            }
            harness.close();
        }
    }

    /** Flink's own join has no unmatched results, and treats events at the watermark otherwise. */
    @ParameterizedTest
    @CsvSource({"STREAMING, false", "BATCH, true"})
    @SuppressWarnings("unchecked")
    void wholeJobsGiveWhatAPipelineDoesAndThePairsOfFlinksOwnJoin(String mode, String reuse) throws Exception {
        StreamExecutionEnvironment environment = LocalFlink.environment(
                "execution.runtime-mode",
                mode,
                "pipeline.object-reuse",
                reuse,
                "parallelism.default",
                "1",
                "execution.sorted-inputs.memory",
                "8m");
        List<Runnable> checks = new ArrayList<>();
        for (JoinScenario scenario : JoinScenario.oneOfEach()) {
            List<Event> events = scenario.steps.stream()
                    .map(JoinScenario.Step::event)
                    .filter(Objects::nonNull)
                    .toList();
            DataStream<Event> all = ListSource.of(environment, events, Event.class, PATIENT);
            DataStream<Event> left = all.filter(event -> !event.marker());
            DataStream<Event> right = all.filter(Event::marker);
            var builder = TidemarkFlink.builder(scenario.job());
            DataStream<Object> results =
                    scenario.joins() ? builder.run(left, right) : builder.run((DataStream<Object>) (DataStream<?>) all);
            Queue<String> ours = InThisJvm.collect(results.process(new Show(), Types.STRING));
            List<String> expected = scenario.withNothingLate();
            checks.add(() ->
                    assertThat(ours).as("%s", scenario).isNotEmpty().containsExactlyInAnyOrderElementsOf(expected));

            if (scenario.kind == JoinScenario.Kind.BETWEEN && scenario.variant == 0) {
                Queue<String> flinks = InThisJvm.collect(left.keyBy(Event::key, Types.STRING)
                        .intervalJoin(right.keyBy(Event::key, Types.STRING))
                        .between(ofMillis(scenario.lower), ofMillis(scenario.upper))
                        .process(new ShowPair(), Types.STRING));
                checks.add(() -> assertThat(ours).containsExactlyInAnyOrderElementsOf(flinks));
            }
        }
        LocalFlink.execute(environment);
        assertThat(checks).hasSize(9).allSatisfy(Runnable::run);
    }

    static final class Show extends ProcessFunction<Object, String> {
        private static final long serialVersionUID = 1L;

        @Override
        public void processElement(
                Object result, ProcessFunction<Object, String>.Context context, Collector<String> out) {
            out.collect(JoinScenario.show(result, context.timestamp()));
        }
    }

    private static final class ShowPair extends ProcessJoinFunction<Event, Event, String> {
        private static final long serialVersionUID = 1L;

        @Override
        public void processElement(
                Event left,
                Event right,
                ProcessJoinFunction<Event, Event, String>.Context context,
                Collector<String> out) {
            out.collect(JoinScenario.show(new Joined<>(left, right), context.getTimestamp()));
        }
    }
}
