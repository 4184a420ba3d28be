package dev.tidemark.flink;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.annotations.summary.Count;
import dev.tidemark.annotations.summary.Distinct;
import dev.tidemark.annotations.summary.First;
import dev.tidemark.annotations.summary.Max;
import dev.tidemark.annotations.summary.Mean;
import dev.tidemark.annotations.summary.Min;
import dev.tidemark.annotations.summary.Percentile;
import dev.tidemark.annotations.summary.Sum;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Firing;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Random jobs that change at each of several restores, on both engines. */
class RandomChangesTest {
    private static final int SEED = Integer.getInteger("tidemark.seed", 0);
    private static final int SCENARIOS = Integer.getInteger("tidemark.scenarios", 100);
    private static final int PHASES = 4;
    private static final int EVENTS_IN_PHASE = 25;

    @Summary(Event.class)
    record All(
            @Count long events,
            @First("value") long first,
            @Sum("value") long sum,
            @Distinct("value") long values,
            @Min(value = "value", where = "marker") OptionalLong low,
            @Mean("value") double mean,
            @Percentile(value = "value", at = 50) double median,

            @Percentile(value = "time", at = 90, where = "marker")
            Double marked,

            @Max("time") long latest) {}

    @Summary(Event.class)
    record Moved(
            @Min(value = "value", where = "marker") OptionalLong lowest,
            @Mean("value") double mean,
            @Distinct("value") long values,
            @Percentile(value = "value", at = 90) double high,
            @Percentile(value = "value", at = 50) double middle,
            @First("value") long open) {}

    @Summary(Event.class)
    record Few(
            @Distinct("value") long distinct,
            @Mean("value") double average,
            @Min(value = "value", where = "marker") OptionalLong low) {}

    /** In each list, going on to the same aggregate or a later one loses nothing. */
    private static final List<List<Aggregate<Event, ?, ?>>> AGGREGATES = List.of(
            List.of(
                    RandomChangesTest_AllAggregate.create(),
                    RandomChangesTest_MovedAggregate.create(),
                    RandomChangesTest_FewAggregate.create()),
            List.of(Aggregates.top(4, Event::value), Aggregates.top(2, Event::value), Aggregates.top(1, Event::value)),
            List.of(Aggregates.sumLong(Event::value)),
            List.of(new RandomJobs.Squares(false)));

    private record Phase(
            Job<Event, ? extends WindowResult<String, ?>> job, List<Event> events, List<Long> watermarks) {}

    /** The results of each phase, and the times of the late events. */
    private record Outcome(List<List<String>> results, List<Long> late) {
        Outcome() {
            this(new ArrayList<>(), new ArrayList<>());
        }

        void add(Stream<? extends WindowResult<?, ?>> given) {
            results.add(given.filter(result -> result.firing() != Firing.EARLY && result.value() != FILLER)
                    .map(result -> result + " " + result.firing())
                    .sorted()
                    .toList());
        }
    }

    private static final Object FILLER = new Object();

    @Test
    @Tag("slow")
    void changesThatLoseNothingGiveTheResultsOfAnUnbrokenRun() throws Exception {
        int results = 0;
        for (int seed = SEED; seed < SEED + SCENARIOS; seed++) {
            List<Phase> phases = phases(seed, /* lossless= */ true, /* gaps= */ false);
            Outcome changed = inAPipeline(phases(seed, /* lossless= */ true, /* gaps= */ true), /* restores= */ true);
            assertThat(onFlink(phases, seed)).as("seed %d", seed).isEqualTo(changed);
            for (int i = 0; i < PHASES; i++) {
                var job = phases.get(i).job;
                List<Phase> same = phases.stream()
                        .map(phase -> new Phase(job, phase.events, phase.watermarks))
                        .toList();
                assertThat(changed.results.get(i))
                        .as("seed %d, phase %d", seed, i)
                        .isEqualTo(
                                inAPipeline(same, /* restores= */ false).results.get(i));
                results += changed.results.get(i).size();
            }
        }
        assertThat(results).isGreaterThan(10 * SCENARIOS);
    }

    @Test
    @Tag("slow")
    void bothEnginesAgreeOnLateEventsAndNewFigures() throws Exception {
        int late = 0;
        for (int seed = SEED; seed < SEED + SCENARIOS; seed++) {
            List<Phase> phases = phases(seed, /* lossless= */ false, /* gaps= */ false);
            Outcome expected = inAPipeline(phases, /* restores= */ true);
            assertThat(onFlink(phases, seed)).as("seed %d", seed).isEqualTo(expected);
            late += expected.late.size();
        }
        assertThat(late).isGreaterThan(SCENARIOS);
    }

    /** Unless it is lossless, events come late and figures are added. */
    @SuppressWarnings("unchecked")
    private static List<Phase> phases(int seed, boolean lossless, boolean gaps) {
        Random random = new Random(new Random(seed).nextLong());
        int kind = random.nextInt(5);
        Windows windows = List.of(
                        Windows.tumbling(ofMillis(20)),
                        Windows.sliding(ofMillis(45), ofMillis(10)),
                        Windows.sliding(ofMillis(7), ofMillis(10)),
                        Windows.calendar(ChronoUnit.DAYS, ZoneOffset.UTC, ofMillis(70)),
                        Windows.session(ofMillis(6)))
                .get(kind);
        List<Aggregate<Event, ?, ?>> aggregates = AGGREGATES.get(random.nextInt(AGGREGATES.size()));
        // What a longer top still has of the events before depends on how an engine has sliced them.
        boolean onlyLosesFigures = lossless || aggregates.equals(AGGREGATES.get(1));
        List<Phase> phases = new ArrayList<>();
        int version = 0;
        long watermark = -1;
        for (int phase = 0; phase < PHASES; phase++) {
            var windowed = Job.over(WatermarkStrategy.<Event>of(Event::time).withSourceWatermarks())
                    .keyBy(Event::key)
                    .window(windows)
                    .allowedLateness(ofMillis(List.of(0, 0, 8, 30, 500).get(random.nextInt(5))));
            windowed = random.nextBoolean() ? windowed : windowed.earlyResults(ofMillis(1 + random.nextInt(20)));
            version = onlyLosesFigures
                    ? version + random.nextInt(aggregates.size() - version)
                    : random.nextInt(aggregates.size());
            var aggregate = (Aggregate<Event, ?, Object>) aggregates.get(version);
            // A pipeline does not store a constant filler, so any object will do.
            boolean filled = random.nextBoolean() && gaps && kind < 3;
            List<Event> events = new ArrayList<>();
            List<Long> watermarks = new ArrayList<>();
            for (int i = 0; i < EVENTS_IN_PHASE; i++) {
                // An event just after the watermark joins a session that has fired only if there is lateness.
                long time = watermark
                        + 2
                        + random.nextInt(30)
                        - (lossless ? 0 : (long) random.nextInt(2) * random.nextInt(70));
                events.add(new Event(
                        "k" + random.nextInt(12) / (1 + seed % 3 * 3),
                        time,
                        100 * (long) random.nextInt(40) + (long) phase * EVENTS_IN_PHASE + i,
                        random.nextBoolean()));
                watermark += random.nextInt(5);
                watermarks.add(phase == PHASES - 1 && i == EVENTS_IN_PHASE - 1 ? 1L << 40 : watermark);
            }
            phases.add(new Phase(
                    filled
                            ? windowed.aggregate(aggregate, Gaps.value(FILLER, ofMillis(60)))
                            : windowed.aggregate(aggregate),
                    events,
                    watermarks));
        }
        return phases;
    }

    private static Outcome inAPipeline(List<Phase> phases, boolean restores) {
        Outcome outcome = new Outcome();
        List<WindowResult<?, ?>> results = new ArrayList<>();
        Pipeline<Event> pipeline = null;
        for (Phase phase : phases) {
            var builder = Pipeline.builder(phase.job).keepWhatFits().onLate(late -> outcome.late.add(late.time()));
            if (pipeline == null || restores) {
                pipeline =
                        (pipeline == null ? builder : builder.restore(pipeline.snapshot(Map.of()))).start(results::add);
            }
            for (int i = 0; i < EVENTS_IN_PHASE; i++) {
                pipeline.push(phase.events.get(i));
                pipeline.advanceWatermark(0, phase.watermarks.get(i));
            }
            outcome.add(results.stream());
            results.clear();
        }
        assertThat(pipeline.status().openWindows()).isZero();
        Collections.sort(outcome.late);
        return outcome;
    }

    private static Outcome onFlink(List<Phase> phases, int seed) throws Exception {
        Outcome outcome = new Outcome();
        OperatorHarness.Checkpoint checkpoint = null;
        boolean heap = seed % 8 != 0;
        for (Phase phase : phases) {
            OperatorHarness<? extends WindowResult<String, ?>> flink = OperatorHarness.of(
                    phase.job, options -> options.keepWhatFits().onLate(late -> {}));
            flink.cluster.settings.setString("state.backend.type", heap ? "hashmap" : "rocksdb");
            try {
                flink.start(1, 1 + (seed + outcome.results.size()) % 2, checkpoint);
                for (int i = 0; i < EVENTS_IN_PHASE; i++) {
                    flink.event(
                            0,
                            new StreamRecord<>(
                                    phase.events.get(i), phase.events.get(i).time()));
                    flink.watermark(0, phase.watermarks.get(i));
                }
                checkpoint = flink.checkpoint();
                outcome.add(flink.takeResults().stream().map(StreamRecord::getValue));
                flink.takeLate().forEach(late -> outcome.late.add(late.getTimestamp()));
                if (heap && outcome.results.size() == PHASES) {
                    assertThat(flink.keyed)
                            .as("the state left by seed %d", seed)
                            .allMatch(subtask -> subtask.flink.numKeyedStateEntries() == 0);
                }
            } finally {
                flink.close();
            }
        }
        Collections.sort(outcome.late);
        return outcome;
    }
}
