package dev.tidemark.flink.internal.steps;

import static dev.tidemark.flink.internal.steps.StepsTest.add;
import static dev.tidemark.flink.internal.steps.StepsTest.bound;
import static dev.tidemark.flink.internal.steps.StepsTest.events;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.flink.ReportedCounters;
import dev.tidemark.flink.StepRuns;
import dev.tidemark.internal.step.KeyedStep;
import dev.tidemark.internal.store.TimeStore;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.testing.Event;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A step that is one class, and that no engine knows, gives the same results everywhere. */
class KeyedStepTest {
    /** These leave the watermark just before 15 s, with a value, stored events and timers for both keys. */
    private static final String BEFORE = "a 1, b 2, a 8, a 3, a 12, a 12, b 14, a 18, b 25";

    /** The first is late. */
    private static final String AFTER = "a 5, a 16, b 24, a 40";

    private static final List<String> RESULTS = List.of(
            "a #1 at 1: 1 recent",
            "b #1 at 2: 1 recent",
            "a #2 at 3: 2 recent",
            "a #3 at 8: 2 recent, before them 1",
            "a #4 at 12: 3 recent, before them 3",
            "b #2 at 14: 1 recent, before them 2",
            "a #5 at 16: 3 recent, before them 8",
            "a #6 at 18: 2 recent, before them 12",
            "b #3 at 24: 1 recent, before them 14",
            "b #4 at 25: 2 recent, before them 14",
            "a #7 at 40: 1 recent, before them 18");

    /** At each time with events, numbers its result, counts the events in range, and names the last before those. */
    private record Recent(long range) implements KeyedStep<String, Event, Integer, String> {
        private static final Value<Integer> NUMBER = new Value<>("number", Content.STATE);
        private static final Store<Event> EVENTS = new Store<>("events", Content.EVENT);

        @Override
        public String kind() {
            return "recent count";
        }

        @Override
        public Map<String, String> settings() {
            return Map.of("range", range + " ms");
        }

        @Override
        public List<State> states() {
            return List.of(NUMBER, EVENTS);
        }

        @Override
        public boolean isLate(Event event, long time, long watermark) {
            return time <= watermark;
        }

        @Override
        public void onEvent(Event event, long time, Scope scope) {
            scope.store(EVENTS).add(time, event);
            scope.setTimer(time);
        }

        @Override
        public void onTimer(long time, Scope scope) {
            int number = Objects.requireNonNullElse(scope.get(NUMBER), 0) + 1;
            scope.set(NUMBER, number);
            TimeStore<Event> events = scope.store(EVENTS);
            List<Event> recent = new ArrayList<>();
            events.visit(time - range, time, /* mark= */ false, (at, event) -> recent.add(event));
            String result = scope.key() + " #" + number + " at " + time / 1000 + ": " + recent.size() + " recent";
            TimeStore.Entry<Event> before = events.latest(time - range - 1);
            if (before != null) {
                result += ", before them " + before.value().time() / 1000;
                events.removeThrough(before.time() - 1);
            }
            scope.emit(result, time);
        }
    }

    private final List<String> results = new ArrayList<>();
    private final List<Event> late = new ArrayList<>();

    @Test
    void itRunsInAPipeline() {
        Pipeline<Event> pipeline = Pipeline.builder(job(5000)).onLate(late::add).start(results::add);
        events(BEFORE + ", " + AFTER).forEach(pipeline::push);
        pipeline.finish();

        assertThat(results).isEqualTo(RESULTS);
        assertThat(late).isEqualTo(events("a 5"));
    }

    @Test
    void itRunsAcrossASnapshotThatOtherSettingsRefuse() {
        Pipeline<Event> first = Pipeline.builder(job(5000)).start(results::add);
        events(BEFORE).forEach(first::push);
        Snapshot snapshot = first.snapshot(Map.of());

        Pipeline<Event> second =
                Pipeline.builder(job(5000)).onLate(late::add).restore(snapshot).start(results::add);
        // Two numbers, two timers, and all nine events but the one at 1 s.
        assertThat(List.of(first, second)).allMatch(each -> each.status().openWindows() == 12);
        events(AFTER).forEach(second::push);
        second.finish();

        assertThat(results).isEqualTo(RESULTS);
        assertThat(late).isEqualTo(events("a 5"));
        assertThatThrownBy(() -> Pipeline.builder(job(6000)).restore(snapshot).start(results::add))
                .hasMessageContaining("has (range: 5000 ms) where there is now (range: 6000 ms)");
        Pipeline<Event> emptied =
                Pipeline.builder(job(6000)).keepWhatFits().restore(snapshot).start(results::add);
        assertThat(emptied.status().openWindows()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"hashmap", "rocksdb"})
    void itRunsOnFlinkAcrossASavepointThatOtherSettingsRefuse(String backend, @TempDir Path folder) throws Exception {
        StepRuns first = StepRuns.toASavepoint("state.backend.type", backend, "parallelism.default", "1");
        Queue<String> before = add(first, job(5000), BEFORE);
        String savepoint = first.stop(null, folder);

        StepRuns second = StepRuns.toASavepoint("state.backend.type", backend, "parallelism.default", "2");
        Queue<String> between = add(second, job(5000), AFTER);
        String later = second.stop(savepoint, folder);

        StepRuns third = StepRuns.toTheEnd("state.backend.type", backend, "parallelism.default", "1");
        Queue<String> after = add(third, job(5000), "b 1");
        third.runFrom(later);

        assertThat(before).containsExactlyElementsOf(RESULTS.subList(0, 6));
        assertThat(between).containsExactlyInAnyOrderElementsOf(RESULTS.subList(6, 10));
        assertThat(after).containsExactly(RESULTS.get(10));
        assertThat(ReportedCounters.sum(second.id, "numLateRecordsDropped")).isEqualTo(1);

        StepRuns other = StepRuns.toTheEnd("parallelism.default", "1");
        add(other, job(6000), AFTER);
        assertThatThrownBy(() -> other.runFrom(savepoint))
                .rootCause()
                .hasMessageContaining("range: 5000 ms in the savepoint, 6000 ms now");
    }

    @Test
    void itRunsInBatchModeWhereNothingIsLate() throws Exception {
        StepRuns run = StepRuns.toTheEnd("execution.runtime-mode", "BATCH");
        Queue<String> all = add(run, job(5000), BEFORE + ", a 16, b 24, a 40");
        run.run();

        assertThat(all).containsExactlyInAnyOrderElementsOf(RESULTS);
    }

    private static Job<Event, String> job(long range) {
        return Job.over(bound(10)).keyBy(Event::key).process(new Recent(range));
    }
}
