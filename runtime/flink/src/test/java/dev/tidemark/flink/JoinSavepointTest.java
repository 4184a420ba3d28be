package dev.tidemark.flink;

import static java.time.Duration.ZERO;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.annotations.summary.Count;
import dev.tidemark.annotations.summary.Distinct;
import dev.tidemark.annotations.summary.Max;
import dev.tidemark.annotations.summary.Sum;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.join.Either;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The kept savepoint was taken after {@link #BEFORE}, with these jobs. Neither may ever change. */
@Tag("slow")
class JoinSavepointTest {
    private static final Path KEPT = Path.of("src/test/resources/savepoints/joins");

    /** Markers move the watermark. The last of BEFORE leaves events waiting, and a key with more than one page. */
    private static final WatermarkStrategy<Event> STRATEGY = Policies_MarkersWatermarks.strategy();

    private static final List<Event> BEFORE = events(0, 300);
    private static final List<Event> AFTER = events(300, 400);
    private static final Job.Keyed<Event, String> KEYED = Job.over(STRATEGY).keyBy(Event::key);
    private static final Job.Join<Event, Event> SIDES = side(0).join(side(1));

    @Summary(Event.class)
    record Recent(@Count long events, @Distinct("value") long values) {}

    @Summary(Event.class)
    record Changed(
            @Distinct("value") long kinds,
            @Sum("value") long total,
            @Max("value") Long highest) {}

    private static Job.Keyed<Event, String> side(int parity) {
        return Job.over(STRATEGY).filter(event -> event.value() % 2 == parity).keyBy(Event::key);
    }

    private static List<Event> events(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> new Event(
                        i % 7 == 0 ? "rare" : "busy", i == 200 ? 200 : i + i * 37L % 11, i * 31L % 13, i == 200))
                .toList();
    }

    private static Job<Event, ?> rolling(Aggregate<Event, ?, ?> aggregate) {
        return KEYED.rolling(ofMillis(150)).aggregate(aggregate);
    }

    @ParameterizedTest
    @CsvSource({"hashmap, 3", "rocksdb, 1"})
    void theKeptSavepointGoesOnAsIfUnbroken(String backend, String parallelism, @TempDir Path folder) throws Exception {
        if (System.getProperty("tidemark.snapshots.create") != null
                && !KEPT.toFile().exists()) {
            StepRuns first = StepRuns.toASavepoint("parallelism.default", "2");
            addAll(first, BEFORE);
            var written = new org.apache.flink.core.fs.Path(first.stop(null, folder));
            FileUtils.copy(written, new org.apache.flink.core.fs.Path(KEPT.toUri()), false);
        }
        StepRuns run = StepRuns.toTheEnd("state.backend.type", backend, "parallelism.default", parallelism);
        List<Queue<?>> results = addAll(run, AFTER);
        run.runFrom(KEPT.toUri().toString());

        List<Job<?, ?>> jobs = jobs();
        for (int i = 0; i < jobs.size(); i++) {
            assertThat(List.<Object>copyOf(results.get(i)))
                    .isNotEmpty()
                    .containsExactlyInAnyOrderElementsOf(afterTheSnapshot(jobs.get(i), jobs.get(i), i < 2));
        }
    }

    @Test
    void aRollingSummaryChangesItsFiguresAsInAPipelineAndOtherChangesAreRefused() throws Exception {
        var changed = rolling(JoinSavepointTest_ChangedAggregate.create());
        StepRuns run = StepRuns.toTheEnd("parallelism.default", "1");
        Queue<?> results = run.collect(TidemarkFlink.builder(changed)
                .uid("job-3")
                .keepWhatFits()
                .run(run.source(AFTER, Event.class, STRATEGY)));
        run.runFrom(KEPT.toUri().toString(), /* allowUnclaimedState= */ true);
        assertThat(List.<Object>copyOf(results))
                .containsExactlyInAnyOrderElementsOf(afterTheSnapshot(jobs().get(3), changed, false));

        StepRuns other = StepRuns.toTheEnd("parallelism.default", "1");
        DataStream<Event> events = other.source(AFTER, Event.class, STRATEGY);
        TidemarkFlink.builder(SIDES.between(ZERO, ZERO).fullOuter())
                .uid("job-0")
                .run(events, events);
        assertThatThrownBy(() -> other.runFrom(KEPT.toUri().toString(), /* allowUnclaimedState= */ true))
                .rootCause()
                .hasMessageContaining("bounds: -1 ms to 2 ms in the savepoint, 0 ms to 0 ms now");
    }

    private static List<Job<?, ?>> jobs() {
        return List.of(
                SIDES.between(ofMillis(-1), ofMillis(2)).fullOuter(),
                SIDES.asOf(ofMillis(50)).leftOuter(),
                rolling(Aggregates.sumLong(Event::value)),
                rolling(JoinSavepointTest_RecentAggregate.create()));
    }

    @SuppressWarnings("unchecked")
    private static List<Queue<?>> addAll(StepRuns run, List<Event> events) {
        DataStream<Event> stream = run.source(events, Event.class, STRATEGY);
        List<Queue<?>> results = new ArrayList<>();
        for (Job<?, ?> job : jobs()) {
            var builder = TidemarkFlink.builder((Job<Event, Object>) job).uid("job-" + results.size());
            results.add(run.collect(results.size() < 2 ? builder.run(stream, stream) : builder.run(stream)));
        }
        return results;
    }

    /** Returns what a pipeline gives for {@link #AFTER}. */
    @SuppressWarnings("unchecked")
    private static List<Object> afterTheSnapshot(Job<?, ?> before, Job<?, ?> after, boolean joins) {
        Pipeline<Object> first = Pipeline.builder((Job<Object, Object>) before).start(result -> {});
        inputs(BEFORE, joins).forEach(first::push);
        return Pipeline.builder((Job<Object, Object>) after)
                .keepWhatFits()
                .restore(first.snapshot(Map.of()))
                .run(inputs(AFTER, joins));
    }

    private static List<Object> inputs(List<Event> events, boolean joins) {
        return events.stream()
                .<Object>flatMap(event -> joins ? Stream.of(Either.left(event), Either.right(event)) : Stream.of(event))
                .toList();
    }
}
