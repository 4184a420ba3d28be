package dev.tidemark.flink.internal.windows;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.flink.RandomJobs_NumbersAggregate;
import dev.tidemark.flink.SideBySide;
import dev.tidemark.flink.internal.watermarks.FlinkStrategy;
import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Windows;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One key with thousands of slices or sessions, which take a tree of three levels, against a pipeline. */
class LongTimelineTest {
    private static final long START = 1_700_000_000_000L;

    /** A slide of 0 stands for sessions. */
    @ParameterizedTest
    @CsvSource({"30, 10, 40000, 0", "30, 10, 0, 40000", "30000, 10, 0, 500", "4, 0, 40000, 0", "4, 0, 500, 40000"})
    void eventsAnywhereInItGiveAPipelinesEarlyOnTimeAndLateResults(long size, long slide, long lateness, long bound)
            throws Exception {
        WatermarkStrategy<Event> strategy =
                WatermarkStrategy.<Event>of(Event::time).withOutOfOrderness(ofMillis(bound));
        var windowed = Job.over(strategy)
                .keyBy(Event::key)
                .window(slide == 0 ? Windows.session(ofMillis(size)) : Windows.sliding(ofMillis(size), ofMillis(slide)))
                .allowedLateness(ofMillis(lateness))
                .earlyResults(ofMillis(size > 100 ? 20_000 : 700));
        SideBySide<?> both = new SideBySide<>(
                windowed.aggregate(RandomJobs_NumbersAggregate.create()),
                clock -> new FlinkStrategy<>(strategy, clock),
                /* ticks= */ false);
        Random random = new Random(size + lateness);
        try {
            both.add(0);
            for (int i = 0; i < 6_000; i++) {
                both.push(0, Event.of("a", START + 10L * i, i));
                if (random.nextInt(8) == 0) {
                    both.push(0, Event.of("a", START + 10L * i - random.nextInt(45_000), -i));
                }
                if (i % 2_500 == 2_499) {
                    both.restore();
                }
            }
            both.finish();
            both.assertNoState();
        } finally {
            both.close();
        }

        assertThat(both.seen).anyMatch(line -> line.endsWith(bound > 0 ? "EARLY]" : "LATE]"));
    }
}
