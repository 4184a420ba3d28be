package dev.tidemark.flink.internal.steps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.flink.StepRuns;
import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.junit.jupiter.api.Test;

/** Under object reuse, the operators before and after a job may change the objects that they pass it or get from it. */
class StepsReuseTest {
    @Test
    void waitingEventsAndSharedFillersAreNotChangedFromOutside() throws Exception {
        StepRuns run = StepRuns.toTheEnd("pipeline.object-reuse", "true", "parallelism.default", "1");
        long[] only = new long[1];
        DataStream<long[]> seconds = run.source(StepsTest.events("a 4, a 2, a 35"), Event.class, StepsTest.bound(5))
                .map(event -> {
                    only[0] = event.time() / 1000;
                    return only;
                })
                .uid("reuse");
        Job.Keyed<long[], String> keyed =
                Job.over(WatermarkStrategy.<long[]>forRecordTimestamps()).keyBy(event -> "a");
        var windows = keyed.window(StepsTest.TEN_SECONDS);
        var latest = Aggregates.<long[]>reduce((earlier, later) -> later);
        Duration hour = Duration.ofHours(1);

        Queue<Long> sorted = run.collect(TidemarkFlink.run(keyed.inOrder().process(new Read()), seconds));
        List<Queue<Long>> filled = Stream.of(Gaps.<long[]>previous(hour), Gaps.value(new long[] {7}, hour))
                .map(gaps -> run.collect(TidemarkFlink.run(windows.aggregate(latest, gaps), seconds)
                        .map(result -> result.value()[0]++, Types.LONG)
                        .uid("change " + gaps)))
                .toList();
        run.run();

        assertThat(sorted).containsExactly(2L, 4L, 35L);
        assertThat(filled.get(0)).containsExactly(2L, 2L, 2L, 35L);
        assertThat(filled.get(1)).containsExactly(2L, 7L, 7L, 35L);
    }

    private record Read() implements KeyedProcess<String, long[], Long, Long> {
        @Override
        public void onEvent(long[] event, Context<String, Long, Long> context) {
            context.emit(event[0]);
        }
    }
}
