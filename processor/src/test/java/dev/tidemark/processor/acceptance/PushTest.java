package dev.tidemark.processor.acceptance;

import static java.time.Duration.ofDays;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.testing.Allocation;
import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A generated strategy inside a pipeline. The build runs tests with escape analysis off. */
class PushTest {
    private static final Compiled COMPILED = Javac.compile("""
            @WatermarkPolicy(outOfOrderness = "5s", punctuatedBy = "last")
            record Click(@EventTime String at, boolean last) {}
            """);

    private final List<WindowResult<Void, Long>> results = new ArrayList<>();
    private final Pipeline<Object> pipeline = Pipeline.builder(Job.over(COMPILED.strategy("Click"))
                    .window(Windows.tumbling(ofDays(1)))
                    .aggregate(Aggregates.count()))
            .start(results::add);

    @Test
    void nothingIsAllocatedFromTheTextToTheWindow() {
        Instant start = Instant.parse("2025-06-01T00:00:00Z");
        Iterator<Object> clicks = IntStream.range(0, 100_000)
                .mapToObj(i -> COMPILED.event("Click", start.plusMillis(i * 7L).toString(), i % 100 == 0))
                .toList()
                .iterator();

        long bytes = Allocation.bytesOnceWarm(() -> {
            for (int i = 0; i < 20_000; i++) {
                pipeline.push(clicks.next());
            }
        });

        assertThat(bytes).isZero();
        assertThat(pipeline.status().windowed()).isEqualTo(100_000);
    }

    @Test
    void anUnreadableTimeIsNamedAndLeavesThePipelineWhole() {
        pipeline.push(COMPILED.event("Click", "2025-02-28T10:00:00Z", false));

        assertThatThrownBy(() -> pipeline.push(COMPILED.event("Click", "2025-02-30T10:00:00Z", true)))
                .isInstanceOf(InvalidTimestampException.class)
                .hasMessage("Click.at: \"2025-02-30T10:00:00Z\" names a date that does not exist");

        pipeline.push(COMPILED.event("Click", "2025-02-28T11:00:00Z", false));
        pipeline.finish();
        assertThat(results).extracting(WindowResult::value).containsExactly(2L);
    }
}
