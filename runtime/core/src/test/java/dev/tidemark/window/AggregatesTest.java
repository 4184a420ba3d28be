package dev.tidemark.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.watermark.WatermarkStrategy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AggregatesTest {
    record Review(long time, Integer stars) {}

    @Test
    void aFunctionThatMeetsANullNamesItsStepAndRefusesOnlyThatEvent() {
        assertExplained("sumLong", Aggregates.sumLong(Review::stars), 4L);
        assertExplained("maxDouble", Aggregates.maxDouble(Review::stars), 4.0);
        assertExplained("top", Aggregates.top(2, Review::stars), List.of(new Review(2, 4)));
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
    }
}
