package dev.tidemark.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.OnInvalid;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Jobs on the cluster, with Kryo switched off. */
class RunTest {
    private static final WatermarkStrategy<Event> MARKERS = Policies_MarkersWatermarks.strategy();
    private static final Job<Click, WindowResult<String, Long>> PER_MINUTE =
            Click.perMinute(ClickWatermarks.strategy());
    private static final Click CORRUPT = new Click("a", "yesterday");

    private final StreamExecutionEnvironment environment = LocalFlink.environment();

    private static DataStream<Click> clicks(StreamExecutionEnvironment environment) {
        return ListSource.of(
                environment,
                List.of(Click.at("a", 1), CORRUPT, Click.at("a", 2)),
                Click.class,
                ClickWatermarks.strategy());
    }

    @ParameterizedTest
    @ValueSource(strings = {"hashmap", "rocksdb"})
    void everyKindOfJobGivesTheEmbeddedResults(String backend) throws Exception {
        Random random = new Random(7);
        List<Event> events = IntStream.range(0, 300)
                .mapToObj(i -> new Event(
                        "k" + random.nextInt(5), Click.NOON + i * 3L - random.nextInt(60), i % 17, i % 5 == 0))
                .toList();
        StreamExecutionEnvironment onBackend = LocalFlink.environment("state.backend.type", backend);
        DataStream<Event> stream = ListSource.of(onBackend, events, Event.class, MARKERS);
        Job.Keyed<Event, String> keyed =
                Job.over(MARKERS).filter(event -> event.value() != 3).keyBy(Event::key);
        Duration size = Duration.ofMillis(20);
        List<Runnable> checks = Stream.<Job<Event, ?>>of(
                        keyed.window(Windows.tumbling(size, Duration.ofMillis(-3)))
                                .allowedLateness(size)
                                .aggregate(Aggregates.toList()),
                        keyed.window(Windows.sliding(size, Duration.ofMillis(7)))
                                .aggregate(Aggregates.reduce((first, next) -> next)),
                        keyed.window(Windows.session(size))
                                .allowedLateness(size)
                                .aggregate(new RandomJobs.Squares(/* mergesInAnyOrder= */ false)),
                        Job.over(MARKERS)
                                .window(Windows.calendar(ChronoUnit.DAYS, ZoneId.of("Asia/Kathmandu")))
                                .aggregate(Aggregates.mean(event -> (double) event.value())),
                        keyed.process(new RandomJobs.Timers()))
                .map(job -> check(job, stream, events))
                .toList();
        LocalFlink.execute(onBackend);

        checks.forEach(Runnable::run);
    }

    private static <R> Runnable check(Job<Event, R> job, DataStream<Event> stream, List<Event> events) {
        Queue<Event> late = new ConcurrentLinkedQueue<>();
        Queue<R> results = InThisJvm.collect(TidemarkFlink.builder(job)
                .onLate(side -> InThisJvm.collect(side, late))
                .run(stream));
        List<Event> expectedLate = new ArrayList<>();
        List<R> expected = Pipeline.builder(job).onLate(expectedLate::add).run(events);
        return () -> {
            assertThat(results).isNotEmpty().containsExactlyInAnyOrderElementsOf(expected);
            assertThat(late).containsExactlyInAnyOrderElementsOf(expectedLate);
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"STREAMING", "BATCH"})
    void aSkippedEventGoesToTheSideOutputWithItsReason(String mode) throws Exception {
        StreamExecutionEnvironment inMode = LocalFlink.environment("execution.runtime-mode", mode);
        Queue<Tuple2<Click, String>> invalid = new ConcurrentLinkedQueue<>();
        var results = InThisJvm.collect(TidemarkFlink.builder(PER_MINUTE)
                .onInvalid(side -> InThisJvm.collect(side, invalid))
                .run(clicks(inMode)));
        JobID job = LocalFlink.execute(inMode);

        assertThat(results).containsExactly(Click.minute("a", 0, 2));
        assertThat(invalid).hasSize(1);
        assertThat(invalid.element().f0).isEqualTo(CORRUPT);
        assertThat(invalid.element().f1).contains("Click.at", "yesterday");
        assertThat(ReportedCounters.sum(job, "tidemark.numInvalidTimestamps")).isOne();
        assertThat(ReportedCounters.sum(job, "tidemark.numSkippedRecords")).isOne();
    }

    @Test
    void dropInvalidLetsAJobOfTheUsersOwnPassOverSkippedEvents() throws Exception {
        var latest = InThisJvm.collect(TidemarkFlink.dropInvalid(clicks(environment))
                .keyBy(Click::page)
                .window(TumblingEventTimeWindows.of(Duration.ofMinutes(1)))
                .reduce((first, next) -> next));
        LocalFlink.execute(environment);

        assertThat(latest).containsExactly(Click.at("a", 2));
    }

    @Test
    void lateEventsWithoutAHandlerAreCounted() throws Exception {
        List<Event> events = List.of(new Event("a", 100, 1, true), Event.at(5));
        TidemarkFlink.run(countEvery10Millis(MARKERS), ListSource.of(environment, events, Event.class, MARKERS));

        assertThat(ReportedCounters.sum(LocalFlink.execute(environment), "numLateRecordsDropped"))
                .isOne();
    }

    @WatermarkPolicy(outOfOrderness = "0s", maxFuture = "1h")
    static final class Skipping {
        @EventTime(onInvalid = OnInvalid.SKIP)
        static long time(Event event) {
            return event.time();
        }
    }

    @Test
    void aTimeWhoseWindowCannotBeRepresentedIsInvalid() throws Exception {
        List<Event> events = List.of(Event.at(Long.MAX_VALUE - 3), Event.at(5));
        WatermarkStrategy<Event> skipping = RunTest_SkippingWatermarks.strategy();
        Queue<Tuple2<Event, String>> invalid = new ConcurrentLinkedQueue<>();
        var results = InThisJvm.collect(TidemarkFlink.builder(countEvery10Millis(skipping))
                .onInvalid(side -> InThisJvm.collect(side, invalid))
                .run(ListSource.of(environment, events, Event.class, skipping)));
        LocalFlink.execute(environment);
        assertThat(results).containsExactly(WindowResult.of("a", 0, 10, 1L, 0));
        assertThat(invalid.element().f1).contains("cannot be represented");

        TidemarkFlink.run(countEvery10Millis(MARKERS), ListSource.of(environment, events, Event.class, MARKERS));
        assertFailsWith("cannot be represented");
    }

    @Test
    void sessionsMergeUnderEndlessLateness() throws Exception {
        var job = Job.over(MARKERS)
                .keyBy(Event::key)
                .window(Windows.session(Duration.ofMillis(10)))
                .allowedLateness(Duration.ofMillis(Long.MAX_VALUE))
                .aggregate(Aggregates.count());
        List<Event> events = List.of(new Event("a", 100, 1, true), Event.at(105));
        var results =
                InThisJvm.collect(TidemarkFlink.run(job, ListSource.of(environment, events, Event.class, MARKERS)));
        LocalFlink.execute(environment);

        assertThat(results).containsExactly(WindowResult.of("a", 100, 115, 2L, 0));
    }

    @Test
    void aStreamWithoutTimestampsFailsRatherThanSkippingEverything() {
        TidemarkFlink.run(PER_MINUTE, environment.fromData(Click.at("a", 1)));

        assertFailsWith("Give TidemarkFlink.watermarks(strategy)");
    }

    @Test
    void aNullKeyIsNamed() {
        TidemarkFlink.run(
                PER_MINUTE,
                ListSource.of(environment, List.of(Click.at(null, 1)), Click.class, ClickWatermarks.strategy()));

        assertFailsWith("The key function gave null for a Click");
    }

    @Test
    void operatorIdsAreStableAndTheGateKeepsTheInputsParallelism() {
        DataStream<Click> stream = clicks(environment);
        TidemarkFlink.run(PER_MINUTE, stream);
        TidemarkFlink.builder(PER_MINUTE).uid("pages").run(stream);
        TidemarkFlink.run(PER_MINUTE, stream);

        assertThat(environment.getTransformations().stream()
                        .filter(step -> step.getUid() != null)
                        .map(step -> step.getUid() + " x" + step.getParallelism()))
                .containsExactly(
                        "tidemark-gate x1",
                        "tidemark-combiner x1",
                        "tidemark x2",
                        "pages-gate x1",
                        "pages-combiner x1",
                        "pages x2",
                        "tidemark-2-gate x1",
                        "tidemark-2-combiner x1",
                        "tidemark-2 x2");
    }

    private static Job<Event, WindowResult<String, Long>> countEvery10Millis(WatermarkStrategy<Event> strategy) {
        return Job.over(strategy)
                .keyBy(Event::key)
                .window(Windows.tumbling(Duration.ofMillis(10)))
                .aggregate(Aggregates.count());
    }

    private void assertFailsWith(String message) {
        assertThatThrownBy(() -> LocalFlink.execute(environment)).rootCause().hasMessageContaining(message);
    }
}
