package dev.tidemark.flink.internal.steps;

import static dev.tidemark.flink.internal.steps.StepsTest.TEN_SECONDS;
import static dev.tidemark.flink.internal.steps.StepsTest.add;
import static dev.tidemark.flink.internal.steps.StepsTest.bound;
import static dev.tidemark.flink.internal.steps.StepsTest.keyed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.tidemark.flink.ReportedCounters;
import dev.tidemark.flink.StepRuns;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.testing.Event;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Savepoints of the newer steps, and jobs that change across one. */
class StepsSavepointTest {
    private static final Path KEPT = Path.of("src/test/resources/savepoints/format-2-steps");

    /** RocksDB with timers on the heap keeps them apart from all other state, and fails on any that are not claimed. */
    @ParameterizedTest
    @CsvSource({"hashmap, HEAP", "rocksdb, HEAP"})
    void inOrderCanBeAddedAndRemovedAndNothingIsLost(String backend, String timers, @TempDir Path folder)
            throws Exception {
        String[] settings = {
            "state.backend.type",
            backend,
            "state.backend.rocksdb.timer-service.factory",
            timers,
            "parallelism.default",
            "1"
        };
        Job.Keyed<Event, String> keyed = Job.over(bound(10)).keyBy(Event::key);

        StepRuns plain = StepRuns.toASavepoint(settings);
        Queue<String> first = add(plain, keyed.process(new Numbered()), "a 20");
        String savepoint = plain.stop(null, folder);
        assertThat(first).containsExactly("1: event 20");

        // The watermark of the savepoint makes 5 late, and the timer at 25 takes its place among the events.
        StepRuns sorted = StepRuns.toASavepoint(settings);
        Queue<String> second = add(sorted, keyed.inOrder().process(new Numbered()), "a 5, a 26, a 25, a 37, a 33");
        savepoint = sorted.stop(savepoint, folder);
        assertThat(second).containsExactly("2: event 25", "3: timer 25", "4: event 26");
        assertThat(ReportedCounters.sum(sorted.id, "numLateRecordsDropped")).isEqualTo(1);

        StepRuns plainAgain = StepRuns.toASavepoint(settings);
        Queue<String> third = add(plainAgain, keyed.process(new Numbered()), "a 28");
        savepoint = plainAgain.stop(savepoint, folder);
        assertThat(third).containsExactly("5: event 33", "6: event 37", "7: event 28");

        StepRuns end = StepRuns.toTheEnd(settings);
        Queue<String> fourth = add(end, keyed.process(new Numbered()), "a 28");
        end.runFrom(savepoint);
        assertThat(fourth)
                .containsExactly(
                        "8: event 28", "9: timer 30", "10: timer 31", "11: timer 33", "12: timer 38", "13: timer 42");
    }

    @Test
    void aJobCanGainGapsAndStepsButNotTurnWindowsIntoAProcess(@TempDir Path folder) throws Exception {
        StepRuns before = StepRuns.toASavepoint();
        add(before, keyed().window(TEN_SECONDS).aggregate(Aggregates.count()), "a 1, a 2");
        String savepoint = before.stop(null, folder);

        StepRuns after = StepRuns.toTheEnd();
        var totals = add(after, totalsOfFilledCounts(), "a 3, a 25");
        after.runFrom(savepoint);
        assertThat(totals).extracting(WindowResult::value).containsExactly(3L, 3L, 1L);

        StepRuns other = StepRuns.toTheEnd();
        other.environment.setParallelism(1);
        add(other, keyed().process(new Numbered()), "a 3");
        assertThatThrownBy(() -> other.runFrom(savepoint, /* allowUnclaimedState= */ true))
                .rootCause()
                .hasMessageContainingAll("is of windows", "new uid");
    }

    /** Never write the kept one anew. With {@code -Dtidemark.steps.savepoint=FOLDER} this writes another. */
    @ParameterizedTest
    @CsvSource({"hashmap, 3", "rocksdb, 1"})
    void theKeptSavepointRestores(String backend, String parallelism, @TempDir Path folder) throws Exception {
        String keep = System.getProperty("tidemark.steps.savepoint");
        if (keep != null && !Files.exists(Path.of(keep))) {
            StepRuns before = StepRuns.toASavepoint("execution.checkpointing.data-inline-threshold", "1 mb");
            add(
                    before,
                    Job.over(bound(10)).keyBy(Event::key).inOrder().process(new Numbered()),
                    "a 8, a 20, a 15, a 15");
            add(before, totalsOfFilledCounts(), "a 1, a 2, b 25");
            Path written = Path.of(URI.create(before.stop(null, folder)));
            Files.copy(
                    written.resolve("_metadata"),
                    Files.createDirectories(Path.of(keep)).resolve("_metadata"));
        }
        StepRuns run = StepRuns.toTheEnd("state.backend.type", backend, "parallelism.default", parallelism);
        var sorted = add(run, Job.over(bound(10)).keyBy(Event::key).inOrder().process(new Numbered()), "a 9, a 14");
        var totals = add(run, totalsOfFilledCounts(), "b 26, b 41");
        run.runFrom(KEPT.toUri().toString());

        assertThat(sorted)
                .containsExactly(
                        "2: timer 13",
                        "3: event 14",
                        "4: event 15",
                        "5: event 15",
                        "6: timer 19",
                        "7: event 20",
                        "8: timer 20",
                        "9: timer 25");
        assertThat(totals)
                .extracting(WindowResult::start, WindowResult::value)
                .containsExactly(tuple(20_000L, 4L), tuple(30_000L, 4L), tuple(40_000L, 1L));
    }

    private static Job<Event, WindowResult<Void, Long>> totalsOfFilledCounts() {
        return keyed().window(TEN_SECONDS)
                .aggregate(Aggregates.count(), Gaps.previous(Duration.ofMinutes(1)))
                .then(counts -> counts.window(TEN_SECONDS).aggregate(Aggregates.sumLong(WindowResult::value)));
    }

    /** Numbers its calls, and sets a timer five seconds after each event. */
    private record Numbered() implements KeyedProcess<String, Event, Integer, String> {
        @Override
        public void onEvent(Event event, Context<String, Integer, String> context) {
            report("event", context);
            context.setTimer(event.time() + 5000);
        }

        @Override
        public void onTimer(long time, Context<String, Integer, String> context) {
            report("timer", context);
        }

        private static void report(String what, Context<String, Integer, String> context) {
            context.setState(Objects.requireNonNullElse(context.state(), 0) + 1);
            context.emit(context.state() + ": " + what + " " + context.timestamp() / 1000);
        }
    }
}
