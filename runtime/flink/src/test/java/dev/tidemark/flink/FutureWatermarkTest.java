package dev.tidemark.flink;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.internal.operator.Grid;
import dev.tidemark.internal.operator.WindowLayout;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.testing.Event;
import dev.tidemark.time.ManualClock;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Firing;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A job that events from 2099 have stopped is cured by adding {@code maxFuture}, on both engines. */
class FutureWatermarkTest {
    private static final long FAR = Instant.parse("2099-01-01T00:00:00Z").toEpochMilli();

    @WatermarkPolicy(maxFuture = "1h")
    interface Guarded {
        @EventTime
        static long time(Event event) {
            return event.time();
        }
    }

    private static final WatermarkStrategy<Event> UNGUARDED = WatermarkStrategy.of(Event::time);
    private static final WatermarkStrategy<Event> GUARDED = FutureWatermarkTest_GuardedWatermarks.strategy();

    /** The third and the fourth leave sliding windows that have fired beside some that have not. */
    private static final List<Event> BEFORE =
            List.of(Event.at(1), Event.at(FAR), Event.at(FAR + 12), Event.at(FAR + 23));

    private static final List<Event> AFTER = List.of(Event.at(101), Event.at(104), Event.at(125), Event.at(86_400_500));

    static Stream<Arguments> jobs() {
        return Stream.of(
                        Windows.tumbling(ofMillis(10)),
                        Windows.sliding(ofMillis(35), ofMillis(10)),
                        Windows.session(ofMillis(15)),
                        Windows.calendar(ChronoUnit.DAYS, ZoneOffset.UTC))
                .flatMap(windows -> Stream.of(true, false)
                        .flatMap(combined ->
                                Stream.of(true, false).map(early -> Arguments.of(windows, combined, early))));
    }

    @ParameterizedTest
    @MethodSource("jobs")
    void thePresentGoesOnAndTheFutureWaits(Windows windows, boolean combined, boolean early) throws Exception {
        var before = job(UNGUARDED, windows, combined, early);
        var after = job(GUARDED, windows, combined, early);
        List<WindowResult<String, String>> given = new ArrayList<>();
        Pipeline<Event> stopped = Pipeline.builder(before).start(given::add);
        BEFORE.forEach(stopped::push);
        List<WindowResult<String, String>> present =
                onTime(Pipeline.builder(before).run(AFTER));
        List<WindowResult<String, String>> future =
                new ArrayList<>(onTime(Pipeline.builder(before).run(BEFORE)));
        future.removeAll(onTime(given));

        List<WindowResult<String, String>> results = new ArrayList<>();
        Pipeline<Event> cured =
                Pipeline.builder(after).restore(stopped.snapshot(Map.of())).start(results::add);
        for (Event event : AFTER) {
            cured.push(event);
            cured = Pipeline.builder(after).restore(cured.snapshot(Map.of())).start(results::add);
        }
        assertThat(onTime(results))
                .isNotEmpty()
                .isEqualTo(present.stream()
                        .filter(result -> result.end() <= 86_400_500)
                        .toList());
        cured.finish();
        assertThat(future).isNotEmpty();
        assertThat(onTime(results))
                .isEqualTo(Stream.concat(present.stream(), future.stream()).toList());

        var first = OperatorHarness.of(before, options -> {}).start(1, 1, null);
        play(BEFORE, first);
        var second = OperatorHarness.of(after, options -> {}).start(1, 2, first.checkpoint());
        play(AFTER, second);
        second.watermark(0, Long.MAX_VALUE);
        assertThat(onTime(second.takeResults().stream()
                        .map(StreamRecord::getValue)
                        .toList()))
                .isEqualTo(onTime(results));
        first.close();
        second.close();
    }

    @ParameterizedTest
    @MethodSource("jobs")
    void thePresentAlsoGoesOnBesideKeptWindowsAndGaps(Windows windows, boolean combined, boolean early) {
        Function<WatermarkStrategy<Event>, Job<Event, WindowResult<String, String>>> job = strategy -> {
            var windowed = Job.over(strategy).keyBy(Event::key).window(windows).allowedLateness(ofMillis(40));
            windowed = early ? windowed.earlyResults(ofMillis(2)) : windowed;
            return WindowLayout.of(windows.shape()) instanceof Grid grid
                    ? windowed.aggregate(new RandomJobs.Squares(combined), Gaps.previous(ofMillis(2 * grid.slide())))
                    : windowed.aggregate(new RandomJobs.Squares(combined));
        };
        Pipeline<Event> stopped = Pipeline.builder(job.apply(UNGUARDED)).start(result -> {});
        BEFORE.forEach(stopped::push);

        var results = Pipeline.builder(job.apply(GUARDED))
                .restore(stopped.snapshot(Map.of()))
                .run(AFTER);

        // Gaps between the present and the future are filled, where the end of input would have cut them off.
        Predicate<WindowResult<?, ?>> present = result -> result.start() <= 86_400_500;
        assertThat(results)
                .filteredOn(present)
                .isNotEmpty()
                .isEqualTo(Pipeline.builder(job.apply(GUARDED)).run(AFTER).stream()
                        .filter(present)
                        .toList());
    }

    @Test
    void aPartitionIsCuredAlsoWhileAnotherHoldsTheWatermarkBack() {
        Windows tens = Windows.tumbling(ofMillis(10));
        Pipeline<Event> stopped = Pipeline.builder(job(UNGUARDED, tens, true, false))
                .partitions(2)
                .start(result -> {});
        stopped.push(0, Event.at(FAR));
        stopped.push(1, Event.at(50));

        Pipeline<Event> cured = Pipeline.builder(job(GUARDED, tens, true, false))
                .restore(stopped.snapshot(Map.of()))
                .start(result -> {});
        cured.push(1, Event.at(900));
        assertThat(cured.watermark()).isEqualTo(49);
        cured.push(0, Event.at(70));

        assertThat(cured.watermark()).isEqualTo(69);
    }

    @Test
    void eventsInOrderReachTheirProcessAgain(@TempDir Path folder) throws Exception {
        Function<WatermarkStrategy<Event>, Job<Event, Long>> job =
                strategy -> Job.over(strategy).keyBy(Event::key).inOrder().process(new Times());
        Pipeline<Event> stopped = Pipeline.builder(job.apply(UNGUARDED)).start(result -> {});
        BEFORE.forEach(stopped::push);
        StepRuns first = StepRuns.toASavepoint();
        TidemarkFlink.run(job.apply(UNGUARDED), first.source(BEFORE, Event.class, Policies_EagerWatermarks.strategy()));
        String savepoint = first.stop(null, folder);

        StepRuns second = StepRuns.toTheEnd();
        Queue<Long> onFlink =
                second.collect(TidemarkFlink.run(job.apply(GUARDED), second.source(AFTER, Event.class, GUARDED)));
        second.runFrom(savepoint);

        assertThat(Pipeline.builder(job.apply(GUARDED))
                        .restore(stopped.snapshot(Map.of()))
                        .run(AFTER))
                .containsExactly(101L, 104L, 125L, 86_400_500L, FAR + 23)
                .containsExactlyElementsOf(onFlink);
    }

    private record Times() implements KeyedProcess<String, Event, Long, Long> {
        @Override
        public void onEvent(Event event, Context<String, Long, Long> context) {
            context.emit(event.time());
        }
    }

    @Test
    void futureWindowsTakeEventsWhenTheirTimeComes() {
        var job = job(GUARDED, Windows.sliding(ofMillis(20), ofMillis(10)), true, true);
        Pipeline<Event> stopped = Pipeline.builder(job)
                .clock(new ManualClock(Instant.ofEpochMilli(FAR)))
                .start(result -> {});
        List.of(Event.at(FAR), Event.at(FAR + 12)).forEach(stopped::push);
        ManualClock clock = new ManualClock(Instant.EPOCH);
        List<WindowResult<String, String>> results = new ArrayList<>();
        Pipeline<Event> cured = Pipeline.builder(job)
                .clock(clock)
                .restore(stopped.snapshot(Map.of()))
                .start(results::add);

        clock.advance(ofMillis(FAR));
        cured.push(Event.at(FAR + 13));
        cured.finish();

        assertThat(results)
                .extracting(result -> result.start() - FAR + " " + result.firing() + " " + result.value())
                .containsExactly(
                        "0 EARLY odd squares: 3",
                        "10 EARLY odd squares: 2",
                        "0 ON_TIME odd squares: 3",
                        "10 ON_TIME odd squares: 2");
    }

    private static Job<Event, WindowResult<String, String>> job(
            WatermarkStrategy<Event> strategy, Windows windows, boolean combined, boolean early) {
        var windowed = Job.over(strategy).keyBy(Event::key).window(windows);
        return (early ? windowed.earlyResults(ofMillis(2)) : windowed).aggregate(new RandomJobs.Squares(combined));
    }

    private static List<WindowResult<String, String>> onTime(List<WindowResult<String, String>> results) {
        return results.stream()
                .filter(result -> result.firing() == Firing.ON_TIME)
                .toList();
    }

    private static void play(List<Event> events, OperatorHarness<?> flink) throws Exception {
        for (Event event : events) {
            flink.event(0, new StreamRecord<>(event, event.time()));
            flink.watermark(0, event.time() - 1);
        }
    }
}
