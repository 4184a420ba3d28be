package dev.tidemark.flink.internal.operators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.flink.Click;
import dev.tidemark.flink.ClickWatermarks;
import dev.tidemark.flink.InThisJvm;
import dev.tidemark.flink.ListSource;
import dev.tidemark.flink.LocalFlink;
import dev.tidemark.flink.ReportedCounters;
import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;

/** An event that was skipped for its time, and changed on its way to the job. */
class SkippedEventsTest {
    private static final List<Click> CLICKS = List.of(Click.at("a", 1), new Click("a", "yesterday"), Click.at("a", 2));

    private final StreamExecutionEnvironment environment = LocalFlink.environment("parallelism.default", "1");

    private static Job<Event, WindowResult<String, Long>> count(WatermarkStrategy<Event> strategy) {
        return Job.over(strategy)
                .keyBy(Event::key)
                .window(Windows.tumbling(Duration.ofMinutes(1)))
                .aggregate(Aggregates.count());
    }

    private static DataStream<Event> mapped(DataStream<Click> clicks) {
        return clicks.map(click -> Event.of(click.page(), 0, 1));
    }

    @Test
    void itIsDroppedAndCountedWhateverTheJobsStrategyMakesOfIt() throws Exception {
        DataStream<Click> fromSource = ListSource.of(environment, CLICKS, Click.class, ClickWatermarks.strategy());
        DataStream<Click> assigned = environment
                .fromData(CLICKS)
                .assignTimestampsAndWatermarks(
                        TidemarkFlink.watermarks(ClickWatermarks.strategy()).withIdleness(Duration.ofHours(1)));
        Queue<WindowResult<String, Long>> results = new ConcurrentLinkedQueue<>();
        Queue<Tuple2<Event, String>> invalid = new ConcurrentLinkedQueue<>();
        List<WatermarkStrategy<Event>> strategies = new ArrayList<>();
        strategies.add(WatermarkStrategy.of(Event::time));
        strategies.add(WatermarkStrategy.forRecordTimestamps());
        strategies.add(WatermarkStrategy.of(event -> Instant.parse(event.key()).toEpochMilli()));
        for (WatermarkStrategy<Event> strategy : strategies) {
            InThisJvm.collect(
                    TidemarkFlink.builder(count(strategy))
                            .onInvalid(side -> InThisJvm.collect(side, invalid))
                            .run(mapped(fromSource).union(mapped(assigned))),
                    results);
        }
        DataStream<Event> timedByFlink = environment
                .fromData(Event.at(Click.NOON))
                .assignTimestampsAndWatermarks(
                        org.apache.flink.api.common.eventtime.WatermarkStrategy.<Event>noWatermarks()
                                .withTimestampAssigner((event, none) -> event.time()));
        InThisJvm.collect(
                TidemarkFlink.run(count(strategies.get(0)), mapped(assigned).union(timedByFlink)), results);
        Queue<Event> valid = InThisJvm.collect(TidemarkFlink.dropInvalid(mapped(fromSource)));
        JobID job = LocalFlink.execute(environment);

        assertThat(results).extracting(WindowResult::value).containsExactlyInAnyOrder(4L, 4L, 4L, 3L);
        assertThat(valid).hasSize(2);
        assertThat(invalid)
                .hasSize(6)
                .allSatisfy(skipped -> assertThat(skipped.f1).startsWith("Event: it comes from an event that was"));
        assertThat(ReportedCounters.sum(job, "tidemark.numSkippedRecords")).isEqualTo(8);
    }

    @Test
    void aSourceWithoutAStrategyIsStillRefusedBesideOneThatSkips() {
        DataStream<Click> timed = ListSource.of(environment, CLICKS, Click.class, ClickWatermarks.strategy());
        TidemarkFlink.run(count(WatermarkStrategy.of(Event::time)), mapped(timed.union(environment.fromData(CLICKS))));

        assertThatThrownBy(() -> LocalFlink.execute(environment))
                .rootCause()
                .hasMessageContaining("The stream has no timestamps");
    }
}
