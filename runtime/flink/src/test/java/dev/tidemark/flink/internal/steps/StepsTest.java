package dev.tidemark.flink.internal.steps;

import static dev.tidemark.window.Firing.EARLY;
import static dev.tidemark.window.Firing.ON_TIME;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.OnInvalid;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.flink.Policies_EagerWatermarks;
import dev.tidemark.flink.ReportedCounters;
import dev.tidemark.flink.StepRuns;
import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Worked examples of early results, gaps, {@code inOrder}, chains and calendar offsets. */
public class StepsTest {
    public static final WatermarkStrategy<Event> AT_ONCE = bound(0);
    public static final Windows TEN_SECONDS = Windows.tumbling(ofSeconds(10));

    private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

    @ParameterizedTest
    @CsvSource({"STREAMING, hashmap", "STREAMING, rocksdb", "BATCH, hashmap"})
    void theExamplesGiveTheirResults(String mode, String backend) throws Exception {
        StepRuns run = StepRuns.toTheEnd(
                "execution.runtime-mode", mode, "state.backend.type", backend, "parallelism.default", "1");
        var running = add(
                run,
                keyed().window(Windows.tumbling(ofSeconds(60)))
                        .earlyResults(ofSeconds(20))
                        .aggregate(Aggregates.count()),
                "a 1, a 25, a 45");
        var silence = add(
                run,
                keyed().window(TEN_SECONDS).aggregate(Aggregates.count(), Gaps.value(0L, ofHours(1))),
                "a 1, a 35");
        var top = add(run, topTwo(), "a 1, b 2, a 3, c 4, b 5, a 6");
        var distinct = add(
                run,
                keyed().process(new FirstOnly())
                        .then(events -> events.window(TEN_SECONDS).aggregate(Aggregates.count())),
                "x 8, y 9, x 11, z 12");
        var sessions = add(
                run,
                keyed().window(Windows.session(ofSeconds(10)))
                        .allowedLateness(ofHours(1))
                        .aggregate(Aggregates.count()),
                "a 0, a 16, b 40, a 8");
        List<Event> evenings = List.of(inBerlin("2025-03-29T18:30"), inBerlin("2025-03-30T18:30"));
        var days = add(
                run,
                keyed().window(Windows.calendar(ChronoUnit.DAYS, BERLIN, ofHours(18)))
                        .aggregate(Aggregates.count()),
                evenings);
        var years = add(
                run,
                keyed().window(Windows.calendar(ChronoUnit.YEARS, BERLIN, Duration.ofDays(-1)))
                        .aggregate(Aggregates.toList()),
                evenings);
        List<Queue<Event>> late = new ArrayList<>();
        var sorted = run.collect(TidemarkFlink.builder(
                        Job.over(bound(5)).keyBy(Event::key).inOrder().process(new Pass()))
                .onLate(events -> late.add(run.collect(events)))
                .run(run.source(events("a 4, a 2, a 20, a 3, a 30"), Event.class, bound(5))));
        run.run();

        if (mode.equals("BATCH")) {
            assertThat(running)
                    .extracting(WindowResult::value, WindowResult::firing)
                    .containsExactly(tuple(3L, ON_TIME));
            assertThat(sorted).containsExactlyElementsOf(events("a 2, a 3, a 4, a 20, a 30"));
            assertThat(late.get(0)).isEmpty();
        } else {
            assertThat(running)
                    .extracting(WindowResult::value, WindowResult::firing)
                    .containsExactly(tuple(1L, EARLY), tuple(2L, EARLY), tuple(3L, EARLY), tuple(3L, ON_TIME));
            assertThat(sorted).containsExactlyElementsOf(events("a 2, a 4, a 20, a 30"));
            assertThat(late.get(0)).containsExactlyElementsOf(events("a 3"));
        }
        assertThat(silence).extracting(WindowResult::value).containsExactly(1L, 0L, 0L, 1L);
        assertThat(top).hasSize(1);
        assertThat(top.peek().value())
                .extracting(WindowResult::key, WindowResult::value)
                .containsExactly(tuple("a", 3L), tuple("b", 2L));
        assertThat(distinct).extracting(WindowResult::value).containsExactly(2L, 1L);
        assertThat(days)
                .extracting(day -> Duration.ofMillis(day.end() - day.start()), WindowResult::value)
                .containsExactly(tuple(ofHours(23), 1L), tuple(ofHours(24), 1L));
        assertThat(years)
                .containsExactly(WindowResult.of(
                        "a",
                        inBerlin("2024-12-31T00:00").time(),
                        inBerlin("2025-12-31T00:00").time(),
                        evenings,
                        0));
        List<WindowResult<String, Long>> table = new ArrayList<>();
        for (WindowResult<String, Long> session : sessions) {
            table.removeIf(session::replaces);
            table.add(session);
        }
        assertThat(table)
                .extracting(WindowResult::key, WindowResult::value)
                .containsExactlyInAnyOrder(tuple("a", 3L), tuple("b", 1L));
    }

    @Test
    void whatIsLateInALaterStepIsCountedAndLoggedAndOnlyTheFirstStepHasHandlers() throws Exception {
        StepRuns run = StepRuns.toTheEnd("parallelism.default", "1");
        var job = keyed().process(new Pass())
                .then(events -> events.window(TEN_SECONDS).aggregate(Aggregates.count()));
        List<Event> events = new ArrayList<>(events("a 1, a 25, a 7, a 8"));
        events.add(Event.at(Long.MIN_VALUE));
        List<Queue<?>> lateAndInvalid = new ArrayList<>();
        DataStream<Event> source = run.source(events, Event.class, StepsTest_SkippingWatermarks.strategy());
        var counts = run.collect(TidemarkFlink.builder(job)
                .onLate(late -> lateAndInvalid.add(run.collect(late)))
                .onInvalid(invalid -> lateAndInvalid.add(run.collect(invalid)))
                .run(source));
        // Without onLate, inOrder counts too.
        add(run, keyed().inOrder().process(new Pass()), "a 20, a 3");
        run.run();

        assertThat(counts).extracting(WindowResult::value).containsExactly(1L, 1L);
        assertThat(lateAndInvalid).extracting(Queue::size).containsExactlyInAnyOrder(0, 1);
        assertThat(ReportedCounters.sum(run.id, "Tidemark late, step 2.0.numLateRecordsDropped"))
                .isEqualTo(2);
        assertThat(ReportedCounters.sum(run.id, "Tidemark process.0.numLateRecordsDropped"))
                .isEqualTo(1);
        assertThat(Files.readString(Path.of("target/tests.log")))
                .contains("Step 2 dropped a late result of step 1, with the time " + Instant.ofEpochSecond(7));
    }

    @Test
    void aResultWhoseWindowCannotBeRepresentedFailsTheJobAndNamesTheStep() {
        StepRuns run = StepRuns.toTheEnd("parallelism.default", "1");
        add(
                run,
                keyed().process(new Pass())
                        .then(events -> events.window(TEN_SECONDS).aggregate(Aggregates.count())),
                List.of(Event.at(Long.MAX_VALUE - 1)));

        assertThatThrownBy(run::run).rootCause().hasMessageContainingAll("Step 2: ", "cannot be represented");
    }

    public static Job<Event, WindowResult<Void, List<WindowResult<String, Long>>>> topTwo() {
        return keyed().window(TEN_SECONDS)
                .aggregate(Aggregates.count())
                .then(counts -> counts.window(TEN_SECONDS).aggregate(Aggregates.top(2, WindowResult::value)));
    }

    public static Job.Keyed<Event, String> keyed() {
        return Job.over(AT_ONCE).keyBy(Event::key);
    }

    public static WatermarkStrategy<Event> bound(int seconds) {
        return Policies_EagerWatermarks.strategy().withOutOfOrderness(ofSeconds(seconds));
    }

    /** Reads keys with their seconds, as in "a 1, b 2". */
    public static List<Event> events(String text) {
        return Stream.of(text.split(", "))
                .map(event -> event.split(" "))
                .map(parts -> Event.of(parts[0], 1000 * Long.parseLong(parts[1]), 1))
                .toList();
    }

    public static <R> Queue<R> add(StepRuns run, Job<Event, R> job, String events) {
        return add(run, job, events(events));
    }

    public static <R> Queue<R> add(StepRuns run, Job<Event, R> job, List<Event> events) {
        return run.collect(TidemarkFlink.run(
                job, run.source(events, Event.class, job.plan().strategy())));
    }

    private static Event inBerlin(String time) {
        return Event.at(LocalDateTime.parse(time).atZone(BERLIN).toInstant().toEpochMilli());
    }

    @WatermarkPolicy(emitOnEveryEvent = true)
    public static final class Skipping {
        @EventTime(onInvalid = OnInvalid.SKIP)
        static Long time(Event event) {
            return event.time() == Long.MIN_VALUE ? null : event.time();
        }
    }

    public static final class Pass implements KeyedProcess<String, Event, Boolean, Event> {
        private static final long serialVersionUID = 1L;

        @Override
        public void onEvent(Event event, Context<String, Boolean, Event> context) {
            context.emit(event);
        }
    }

    public static final class FirstOnly implements KeyedProcess<String, Event, Boolean, Event> {
        private static final long serialVersionUID = 1L;

        @Override
        public void onEvent(Event event, Context<String, Boolean, Event> context) {
            if (context.state() == null) {
                context.setState(true);
                context.emit(event);
            }
        }
    }
}
