package dev.tidemark.snapshot;

import static dev.tidemark.snapshot.Parts.BOUNDED;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Taking a snapshot, and starting from one. */
class SnapshotTest {
    private static final Windows TENS = Windows.tumbling(ofMillis(10));
    private static final Job<Event, WindowResult<String, List<Event>>> LISTS =
            Job.over(BOUNDED).keyBy(Event::key).window(TENS).aggregate(Aggregates.toList());

    @Test
    void aSnapshotSharesNothingWithThePipelineThatTookItOrThoseThatRestoreIt() {
        Run run = new Run(LISTS);
        run.push(Event.at(1));
        Map<String, String> positions = new HashMap<>(Map.of("clicks-0", "1"));
        Snapshot snapshot = run.pipeline.snapshot(positions);
        positions.clear();
        run.push(Event.at(2));

        assertThat(snapshot.positions())
                .containsExactly(Map.entry("clicks-0", "1"))
                .isUnmodifiable();
        for (int time = 3; time < 5; time++) {
            assertThat(Pipeline.builder(LISTS).restore(snapshot).run(List.of(Event.at(time))))
                    .containsExactly(WindowResult.of("a", 0, 10, List.of(Event.at(1), Event.at(time)), 0));
        }
    }

    @Test
    void aTypeThatNeedsACodecIsNamedWithTheFixAndThePipelineGoesOn() {
        Job<Event, ?> job = Job.over(BOUNDED)
                .keyBy(event -> URI.create(event.key()))
                .window(TENS)
                .aggregate(Aggregates.count());
        Run without = new Run(job);
        without.push(Event.at(1));
        assertThatIllegalStateException()
                .isThrownBy(without::restart)
                .withMessage("No snapshot was taken, and the pipeline goes on. In the job's state, java.net.URI cannot"
                        + " be stored field by field, since its fields belong to the JDK. To store it, add"
                        + " codec(URI.class, ...) to the pipeline's builder.");
        without.push(Event.at(2), Event.at(30));
        assertThat(without.trace).contains("a 0 10 ON_TIME at 9 = 2");

        Run with = new Run(job, builder -> builder.codec(URI.class, FormatOne.URIS));
        with.push(Event.at(1));
        with.restart();
        with.push(Event.at(2), Event.at(30));
        assertThat(with.trace).isEqualTo(without.trace);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> without.restore(with.pipeline.snapshot(Map.of())))
                .withMessageContaining("a codec for java.net.URI");
    }

    @Test
    void aSnapshotIsRefusedInsideACallbackAndAfterTheEnd() {
        List<Pipeline<Event>> self = new ArrayList<>();
        self.add(Pipeline.builder(LISTS)
                .start(result -> assertThatIllegalStateException()
                        .isThrownBy(() -> self.get(0).snapshot(Map.of()))
                        .withMessageContaining("from inside the pipeline's own callback")));
        self.get(0).push(Event.at(1));
        self.get(0).finish();
        assertThatIllegalStateException()
                .isThrownBy(() -> self.get(0).snapshot(Map.of()))
                .withMessageContaining("has finished");
    }

    @Test
    void whatACallbackRefusedComesFirstAfterTheRestartAndLateEventsAreNotLostForWantOfAHandler() {
        Run run = new Run(LISTS);
        run.push(Event.at(1));
        run.trace.clear();
        run.refusing = true;
        run.push(Event.at(30), Event.at(2));
        run.refusing = false;
        Snapshot snapshot = run.pipeline.snapshot(Map.of());
        run.restore(snapshot);
        assertThat(run.trace).containsExactly("refused", "refused");

        run.tickAfter(0);
        assertThat(run.trace)
                .endsWith("a 0 10 ON_TIME at 9 = [" + Event.at(1) + "]", "watermark 9", "late " + Event.at(2));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Pipeline.builder(LISTS).restore(snapshot).start(result -> {}))
                .withMessageContaining("onLate had not accepted");
    }

    @Test
    void aRemovedPartitionStaysRemovedAndOnlyAHigherCountAddsOne() {
        Run run = new Run(LISTS, builder -> builder.partitions(2));
        run.pipeline.removePartition(0);
        Snapshot snapshot = run.pipeline.snapshot(Map.of());

        assertThat(partitionsOf(Pipeline.builder(LISTS).restore(snapshot).start(result -> {})))
                .containsExactly(1);
        assertThat(partitionsOf(
                        Pipeline.builder(LISTS).partitions(2).restore(snapshot).start(result -> {})))
                .containsExactly(1);
        assertThat(partitionsOf(
                        Pipeline.builder(LISTS).partitions(4).restore(snapshot).start(result -> {})))
                .containsExactly(1, 2, 3);
    }

    @Test
    void aLivePipelineDeliversWhatWasWaitingByItself() throws Exception {
        Run run = new Run(LISTS);
        run.refusing = true;
        run.push(Event.at(1), Event.at(30));
        CompletableFuture<Object> delivered = new CompletableFuture<>();
        try (Pipeline<Event> live = Pipeline.builder(LISTS)
                .watermarkInterval(ofMillis(1))
                .restore(run.pipeline.snapshot(Map.of()))
                .startLive(delivered::complete)) {
            assertThat(delivered.get(1, TimeUnit.MINUTES))
                    .isEqualTo(WindowResult.of("a", 0, 10, List.of(Event.at(1)), 0));
            assertThat(Pipeline.builder(LISTS).restore(live.snapshot(Map.of())).run(List.of()))
                    .extracting(WindowResult::start)
                    .containsExactly(30L);
        }
    }

    @Test
    void closingWarnsOnlyOfEventsThatNoSnapshotHolds() {
        List<String> logged = new ArrayList<>();
        Logger log = Logger.getLogger("dev.tidemark");
        log.setFilter(entry -> entry.getMessage().contains("closed") && !logged.add(entry.getMessage()));
        try {
            Run run = new Run(LISTS);
            run.push(Event.at(1));
            Snapshot snapshot = run.pipeline.snapshot(Map.of());
            run.pipeline.close();
            assertThat(logged).isEmpty();
            run.restore(snapshot);
            run.push(Event.at(2));
            run.pipeline.close();
            assertThat(logged).hasSize(1);
        } finally {
            log.setFilter(null);
        }
    }

    @Test
    void anEventInOverlappingWindowsIsStoredOnce() {
        var job = Job.over(BOUNDED)
                .window(Windows.sliding(ofMillis(600), ofMillis(10)))
                .aggregate(Aggregates.<Event>toList());
        Run run = new Run(job);
        run.push(Event.of("x".repeat(10_000), 1, 1));
        assertThat(run.pipeline.snapshot(Map.of()).size()).isBetween(10_000L, 12_000L);
    }

    @Test
    void anOpenWindowTakesAtMost32BytesBesideItsKey() {
        int keys = 2_000;
        for (Windows windows :
                List.of(TENS, Windows.sliding(ofMillis(60), ofMillis(10)), Windows.session(ofMillis(10)))) {
            Run run = new Run(
                    Job.over(BOUNDED).keyBy(Event::key).window(windows).aggregate(Aggregates.mean(Event::value)));
            IntStream.range(0, keys)
                    .forEach(i -> run.push(Event.of(String.valueOf(1_000 + i), 1_750_000_000_000L + i % 15, i)));
            run.push(Event.at(1_750_000_000_035L));
            assertThat(run.pipeline.snapshot(Map.of()).size()).isBetween(8L * keys / 2, (32L + 4) * keys);
        }
    }

    private static List<Integer> partitionsOf(Pipeline<Event> pipeline) {
        List<Integer> present = new ArrayList<>();
        for (int id = 0; id < 5; id++) {
            try {
                pipeline.addPartition(id);
            } catch (IllegalArgumentException thereAlready) {
                present.add(id);
            }
        }
        return present;
    }
}
