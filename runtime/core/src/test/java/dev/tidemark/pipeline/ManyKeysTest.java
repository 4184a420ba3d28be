package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.internal.state.Batch;
import dev.tidemark.testing.Event;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Panes that are large enough for their updates to be batched, which nothing outside may notice. */
class ManyKeysTest {
    private static final int KEYS = 2 * Batch.LARGE_PANE + 77;

    @ParameterizedTest
    @MethodSource("dev.tidemark.pipeline.Jobs#allKinds")
    @Tag("slow")
    void aNumericAggregateGivesWhatAListDoes(Windows windows) {
        Random random = new Random(4);
        List<Event> events = IntStream.range(0, 200_001)
                .mapToObj(i -> Event.of("k" + random.nextInt(KEYS), i / 5_000 - random.nextInt(12), random.nextInt(99)))
                .toList();
        var windowed = Job.over(ASCENDING.withOutOfOrderness(ofMillis(8)))
                .keyBy(Event::key)
                .window(windows)
                .allowedLateness(ofMillis(2));
        var means = windowed.aggregate(Aggregates.<Event>mean(event -> (double) event.value()));

        var expected =
                Pipeline.builder(windowed.aggregate(Aggregates.<Event>toList()))
                        .onLate(event -> {})
                        .run(events)
                        .stream()
                        .map(r -> WindowResult.of(r.key(), r.start(), r.end(), mean(r.value()), 0))
                        .toList();

        assertThat(expected).hasSizeGreaterThan(KEYS);
        assertThat(counted(Pipeline.builder(means).onLate(event -> {}).run(events))
                        .equals(counted(expected)))
                .isTrue();
    }

    /** An aggregate that is not only numbers takes neither batches nor lone slices, so it shows the order without them. */
    @ParameterizedTest
    @CsvSource({"true, 9", "false, 0"})
    void resultsComeInTheSameOrderAsWithoutBatchesAlsoAcrossARestore(boolean sessions, int lateness) {
        Random random = new Random(lateness);
        List<Event> events = IntStream.range(0, 90_000)
                .mapToObj(i -> Event.of(
                        "k" + random.nextInt(KEYS), i / 600 - random.nextInt(random.nextInt(20) == 0 ? 90 : 8), i))
                .toList();
        var windowed = Job.over(ASCENDING.withOutOfOrderness(ofMillis(8)))
                .keyBy(Event::key)
                .window(sessions ? Windows.session(ofMillis(50)) : Windows.sliding(ofMillis(60), ofMillis(20)))
                .allowedLateness(ofMillis(lateness));
        var expected = Pipeline.builder(windowed.aggregate(new PlainSum()))
                .onLate(event -> {})
                .run(events);

        var sums = windowed.aggregate(Aggregates.sumLong(Event::value));
        List<WindowResult<String, Long>> results = new ArrayList<>();
        Pipeline<Event> first = Pipeline.builder(sums).onLate(event -> {}).start(results::add);
        events.subList(0, 60_001).forEach(first::push);
        assertThat(first.status().openWindows()).isGreaterThan(Batch.LARGE_PANE);
        Pipeline<Event> second = Pipeline.builder(sums)
                .onLate(event -> {})
                .restore(first.snapshot(Map.of()))
                .start(results::add);
        events.subList(60_001, events.size()).forEach(second::push);
        second.finish();

        assertThat(results.equals(expected)).isTrue();
        assertThat(results.stream()
                        .filter(result -> result.firing() == Firing.ON_TIME)
                        .mapToLong(WindowResult::end)
                        .toArray())
                .isSorted();
    }

    private record PlainSum() implements BoxedSum {
        @Override
        public Long result(Long sum) {
            return sum;
        }

        @Override
        public boolean mergesInAnyOrder() {
            return true;
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theStatusAndTheLimitStayExact(boolean sessions) {
        var job = sessions ? Jobs.sums(ASCENDING, Windows.session(ofMillis(50))) : Jobs.sums(ASCENDING);
        Pipeline<Event> pipeline = Pipeline.builder(job).maxOpenWindows(KEYS).start(result -> {});
        pipeline.advanceWatermark(0, 0);
        for (int i = 0; i < KEYS; i++) {
            pipeline.push(Event.of("k" + i, 1, 1));
            pipeline.push(Event.of("k" + i / 2, 1, 1));
            if (i % 1000 == 0) {
                assertThat(pipeline.status().openWindows()).isEqualTo(i + 1);
            }
        }

        assertThatThrownBy(() -> pipeline.push(Event.of("one more", 1, 1)))
                .hasMessageContaining(KEYS + " windows are open");
    }

    private static double mean(List<Event> events) {
        return events.stream().mapToLong(Event::value).average().orElseThrow();
    }

    private static Map<Object, Long> counted(List<?> results) {
        return results.stream().collect(Collectors.groupingBy(result -> result, Collectors.counting()));
    }
}
