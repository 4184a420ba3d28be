package dev.tidemark.flink.internal.steps;

import static dev.tidemark.flink.RandomJobs.HOUR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.flink.Policies_MarkersWatermarks;
import dev.tidemark.flink.RandomJobs;
import dev.tidemark.flink.ReportedCounters;
import dev.tidemark.flink.StepRuns;
import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.flink.internal.steps.RandomSteps.Timing;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.testing.Event;
import dev.tidemark.window.WindowResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random jobs of the newer steps on a cluster, held to a pipeline that never stops. {@code -Dtidemark.seed} and {@code
 * -Dtidemark.rounds} give other and more of them.
 */
@Tag("slow")
class StepsAgreementTest {
    private static final Logger NOTICES = Logger.getLogger("dev.tidemark");

    @BeforeAll
    static void silenceNotices() {
        NOTICES.setLevel(Level.OFF);
    }

    static LongStream seeds() {
        long first = Long.getLong("tidemark.seed", 1);
        return LongStream.range(first, first + Integer.getInteger("tidemark.rounds", 1));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void inOneSubtaskEveryStepGivesTheSameAtTheSameWatermarkAcrossASavepoint(long seed, @TempDir Path folder)
            throws Exception {
        List<Input> inputs = inputs(seed, Timing.ALL_STEPS, 3, 12);
        acrossASavepoint(
                inputs,
                folder,
                StepRuns.toASavepoint("parallelism.default", "1"),
                StepRuns.toTheEnd("parallelism.default", "1", "pipeline.object-reuse", "true"));

        assertThat(inputs.stream().flatMap(input -> input.cases.stream()).flatMap(one -> one.expected.stream()))
                .anyMatch(line -> line.contains("EARLY"))
                .anyMatch(line -> line.contains("LATE"))
                .anyMatch(line -> line.startsWith("late"));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSavepointFromRocksDbRestoresOnItAtAnotherParallelism(long seed, @TempDir Path folder) throws Exception {
        acrossASavepoint(
                inputs(seed, Timing.FIRST_STEP, 1, 8),
                folder,
                StepRuns.toASavepoint("state.backend.type", "rocksdb", "pipeline.object-reuse", "true"),
                StepRuns.toTheEnd("state.backend.type", "rocksdb", "parallelism.default", "1"));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void batchModeGivesWhatAPipelineDoesWithoutWatermarks(long seed) throws Exception {
        List<Input> inputs = inputs(seed, Timing.NONE, 2, 5);
        StepRuns run = StepRuns.toTheEnd("execution.runtime-mode", "BATCH");
        inputs.forEach(input -> input.addTo(run, input.events));
        run.run();
        compare(inputs);
    }

    private static void acrossASavepoint(List<Input> inputs, Path folder, StepRuns before, StepRuns after)
            throws Exception {
        for (Input input : inputs) {
            input.addTo(before, input.events.subList(0, input.pause));
            input.addTo(after, input.events.subList(input.pause, input.events.size()));
        }
        after.runFrom(before.stop(null, folder));

        long lateInLaterSteps = compare(inputs);
        assertThat(ReportedCounters.sum(before.id, "numLateRecordsDropped")
                        + ReportedCounters.sum(after.id, "numLateRecordsDropped"))
                .isEqualTo(lateInLaterSteps);
    }

    /** Returns how many results the pipelines found late in later steps. */
    private static long compare(List<Input> inputs) {
        long late = 0;
        for (Input input : inputs) {
            for (Case one : input.cases) {
                late += one.compareWithAPipeline(input.events);
            }
        }
        return late;
    }

    private static List<Input> inputs(long seed, Timing timing, int count, int jobsEach) {
        Random random = new Random(
                new SplittableRandom(seed).nextLong() + List.of(Timing.values()).indexOf(timing));
        List<Input> inputs = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            // Times cross the epoch, or a change of the clocks.
            List<Event> events = events(random, (i % 2 == 0 ? 0 : RandomJobs.SHORT_DAY) - 150 * HOUR, timing);
            List<Case> cases = new ArrayList<>();
            for (int j = 0; j < jobsEach; j++) {
                cases.add(new Case("job-" + i + "-" + j, new RandomSteps(random, timing)));
            }
            inputs.add(new Input(events, random.nextInt(20, events.size() - 20), cases));
        }
        return inputs;
    }

    private static List<Event> events(Random random, long origin, Timing timing) {
        List<Event> events = new ArrayList<>();
        int disorder = random.nextInt(3, 30);
        long now = 0;
        for (int i = 0; i < 150; i++) {
            now += random.nextInt(25) == 0 ? random.nextInt(100) : random.nextInt(3);
            long time = origin + (now - random.nextInt(disorder)) * HOUR - random.nextInt(2);
            // The last key is often silent.
            String key = "k" + Math.min(random.nextInt(3), random.nextInt(3));
            events.add(new Event(key, time, random.nextInt(-20, 21), timing != Timing.NONE && random.nextInt(5) == 0));
        }
        return events;
    }

    private record Input(List<Event> events, int pause, List<Case> cases) {
        void addTo(StepRuns run, List<Event> part) {
            DataStream<Event> stream = run.source(part, Event.class, Policies_MarkersWatermarks.strategy());
            for (Case one : cases) {
                one.results.add(run.collect(TidemarkFlink.builder(one.steps.job)
                        .uid(one.uid)
                        .onLate(late -> one.late.add(run.collect(late)))
                        .run(stream)));
            }
        }
    }

    private static final class Case {
        final String uid;
        final RandomSteps steps;
        final List<Queue<?>> results = new ArrayList<>();
        final List<Queue<?>> late = new ArrayList<>();
        final List<String> expected = new ArrayList<>();

        Case(String uid, RandomSteps steps) {
            this.uid = uid;
            this.steps = steps;
        }

        long compareWithAPipeline(List<Event> events) {
            try (Pipeline<Event> pipeline = Pipeline.builder(steps.job)
                    .onLate(event -> expected.add("late " + event))
                    .start(result -> expected.add(describe(result)))) {
                events.forEach(pipeline::push);
                pipeline.finish();
                Stream<String> actual = Stream.concat(
                        results.stream().flatMap(Queue::stream).map(StepsAgreementTest::describe),
                        late.stream().flatMap(Queue::stream).map(event -> "late " + event));
                List<String> missing = new ArrayList<>(expected);
                List<String> surplus =
                        actual.filter(line -> !missing.remove(line)).toList();
                assertThat(surplus)
                        .as("only on Flink, against only in a pipeline, for %s: %s", uid, steps.description)
                        .isEqualTo(missing);
                return pipeline.status().late()
                        - late.stream().mapToInt(Queue::size).sum();
            }
        }
    }

    private static String describe(Object value) {
        if (value instanceof WindowResult<?, ?> result) {
            return Arrays.asList(
                            result.key(),
                            result.start(),
                            result.end(),
                            describe(result.value()),
                            result.firing(),
                            result.watermark())
                    .toString();
        }
        return value instanceof List<?> list
                ? list.stream()
                        .map(StepsAgreementTest::describe)
                        .sorted()
                        .toList()
                        .toString()
                : String.valueOf(value);
    }
}
