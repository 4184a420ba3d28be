package dev.tidemark.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class AggregatesTest {
    record Review(long time, Integer stars) {}

    @Test
    void aFunctionThatMeetsANullNamesItsStepAndRefusesOnlyThatEvent() {
        assertExplained("sumLong", Aggregates.sumLong(Review::stars), 4L);
        assertExplained("maxDouble", Aggregates.maxDouble(Review::stars), 4.0);
        assertExplained("top", Aggregates.top(2, Review::stars), List.of(new Review(2, 4)));
        assertExplained("topLong", Aggregates.topLong(2, Review::stars), List.of(new Review(2, 4)));
    }

    private static <V> void assertExplained(String name, Aggregate<Review, ?, V> aggregate, V expected) {
        var job = Job.over(WatermarkStrategy.of(Review::time))
                .window(Windows.tumbling(Duration.ofMinutes(1)))
                .aggregate(aggregate);
        List<V> values = new ArrayList<>();
        try (Pipeline<Review> pipeline = Pipeline.builder(job).start(result -> values.add(result.value()))) {
            assertThatThrownBy(() -> pipeline.push(new Review(1, null)))
                    .isInstanceOf(NullPointerException.class)
                    .hasMessageMatching("The job's aggregate step, Aggregates\\." + name
                            + " at AggregatesTest.java:\\d+, met a null .* Filter such events out .*@Summary.*")
                    .hasCauseInstanceOf(NullPointerException.class);
            pipeline.push(new Review(2, 4));
            pipeline.finish();
        }
        assertThat(values).containsExactly(expected);
    }

    @Test
    void onlyThoseThatDoNotGoByArrivalMergeInAnyOrder() {
        assertThat(List.of(Aggregates.count(), Aggregates.mean(Review::stars), Aggregates.top(1, Review::stars)))
                .allMatch(Aggregate::mergesInAnyOrder);
        assertThat(List.of(Aggregates.toList(), Aggregates.reduce((a, b) -> b))).noneMatch(Aggregate::mergesInAnyOrder);
    }

    @Test
    void aTopOfNothingIsRefused() {
        assertThatThrownBy(() -> Aggregates.top(0, Review::stars)).hasMessageContaining("at least 1");
        assertThatThrownBy(() -> Aggregates.topLong(0, Review::stars)).hasMessageContaining("topLong(0");
    }

    @Test
    void topLongTellsEveryLongApartAcrossARestartAndTakesNoStateFromTop() {
        long large = 1L << 60;
        var windowed = Job.over(WatermarkStrategy.of(Event::time))
                .window(Windows.sliding(Duration.ofMinutes(2), Duration.ofMinutes(1)));
        var builder = Pipeline.builder(windowed.aggregate(Aggregates.topLong(4, Event::value)));
        Pipeline<Event> before = builder.start(result -> {});
        LongStream.of(large, Long.MIN_VALUE, large + 1, Long.MIN_VALUE + 1)
                .forEach(value -> before.push(Event.of("a", 1, value)));
        Snapshot snapshot = before.snapshot(Map.of());

        assertThat(builder.restore(snapshot)
                        .run(List.of(Event.of("a", 2, large + 2)))
                        .get(0)
                        .value())
                .extracting(Event::value)
                .containsExactly(large + 2, large + 1, large, Long.MIN_VALUE + 1);
        var rounded = windowed.aggregate(Aggregates.<Event>top(4, event -> (double) event.value()));
        assertThatThrownBy(() -> Pipeline.builder(rounded).restore(snapshot))
                .hasMessageContainingAll("topLong 4", "top 4");
    }
}
