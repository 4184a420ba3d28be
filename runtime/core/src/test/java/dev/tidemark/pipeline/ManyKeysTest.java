package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.internal.state.Batch;
import dev.tidemark.testing.Event;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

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

    @Test
    void theStatusAndTheLimitStayExact() {
        Pipeline<Event> pipeline =
                Pipeline.builder(Jobs.sums(ASCENDING)).maxOpenWindows(KEYS).start(result -> {});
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
