package dev.tidemark.report;

import static dev.tidemark.report.Streams.ASCENDING;
import static dev.tidemark.report.Streams.START;
import static dev.tidemark.report.Streams.late;
import static dev.tidemark.report.Streams.report;
import static java.time.Duration.ZERO;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.testing.Event;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds what the report says of each kind of job to what a pipeline drops. */
class JobKindsTest {
    private static final Windows WINDOWS = Windows.sliding(ofSeconds(2), ofSeconds(1));
    private static final Windows LONGER = Windows.tumbling(ofSeconds(5));
    private static final KeyedProcess<String, Event, Void, Event> PASS_ON = (event, context) -> context.emit(event);

    private static final List<Event> EVENTS = Streams.random(new Random(6), 1500, 2, START, 100);
    private static final LagReport BARE = report(LagRecorder.builder(ASCENDING).partitions(2), EVENTS);
    private static final LagReport WINDOWED =
            report(LagRecorder.builder(ASCENDING).partitions(2).window(WINDOWS), EVENTS);

    @ParameterizedTest
    @CsvSource({
        "DAYS,   Europe/Berlin,       PT18H,   0",
        "DAYS,   Europe/Berlin,       PT2H30M, 5",
        "DAYS,   Australia/Lord_Howe, PT-22H,  0",
        "WEEKS,  America/Sao_Paulo,   P-1D,    30",
        "MONTHS, America/New_York,    P14DT9H, 0",
        "YEARS,  Asia/Tokyo,          PT0S,    0",
        "YEARS,  Europe/London,       P95D,    200"
    })
    void calendarWindowsDropWhatIsPredicted(ChronoUnit unit, ZoneId zone, Duration offset, long latenessHours) {
        long step = unit.getDuration().toMillis() / 7;
        List<Event> events = Streams.random(new Random(9), 1500, 2, START - 1000 * step, step);
        Windows windows = Windows.calendar(unit, zone, offset);
        Duration lateness = ofHours(latenessHours);

        LagReport report = report(
                LagRecorder.builder(ASCENDING).partitions(2).window(windows).allowedLateness(lateness), events);

        assertThat(report.dropped(ZERO)).isPositive().isLessThan(report.behindWatermark(ZERO));
        for (Duration bound : report.candidateBounds()) {
            assertThat(report.dropped(bound)).isEqualTo(late(events, bound, windows, lateness, 2));
        }
        assertThat(report.toString().replace('\n', ' ')).contains(windows.toString());
    }

    @Test
    void aBusinessDayClosesAtItsOwnHourWhenTheClocksHaveChanged() {
        long sixInBerlin = Instant.parse("2025-03-30T16:00:00Z").toEpochMilli();
        Windows days = Windows.calendar(ChronoUnit.DAYS, ZoneId.of("Europe/Berlin"), ofHours(18));

        LagReport report = report(
                LagRecorder.builder(ASCENDING).window(days),
                Streams.at(sixInBerlin - 9000, sixInBerlin + 5000, sixInBerlin - 1000, sixInBerlin));

        assertThat(report.dropped(ZERO)).isEqualTo(1);
        assertThat(report.boundKeeping(1)).isEqualTo(ofMillis(5001));
    }

    @Test
    void earlyResultsAndGapsChangeNoLoss() {
        assertDrops(
                WINDOWED::dropped,
                keyed -> keyed.window(WINDOWS)
                        .earlyResults(ofMillis(300))
                        .aggregate(Aggregates.count(), Gaps.value(0L, ofSeconds(30))));
    }

    @Test
    void inOrderDropsAllThatIsBehindTheWatermarkAndWindowsAfterItNoMore() {
        assertDrops(BARE::dropped, keyed -> keyed.inOrder().process(PASS_ON));
        assertDrops(
                WINDOWED::behindWatermark,
                keyed -> keyed.inOrder()
                        .process(PASS_ON)
                        .then(sorted -> sorted.window(WINDOWS).aggregate(Aggregates.count())));
        assertThat(BARE.toString().replace('\n', ' '))
                .contains("A job with inOrder drops exactly the events behind the watermark.");
    }

    @Test
    void aChainDropsWhatItsFirstWindowsDrop() {
        assertDrops(
                WINDOWED::dropped,
                keyed -> keyed.window(WINDOWS)
                        .aggregate(Aggregates.count(), Gaps.previous(ofSeconds(30)))
                        .then(counts -> counts.window(LONGER).aggregate(Aggregates.count())));
        assertDrops(
                WINDOWED::dropped,
                keyed -> keyed.process(PASS_ON)
                        .then(passed -> passed.window(WINDOWS).aggregate(Aggregates.count())));
    }

    @Test
    void aPlainProcessDropsNothing() {
        assertDrops(bound -> 0, keyed -> keyed.process(PASS_ON));
    }

    private static void assertDrops(
            ToLongFunction<Duration> predicted, Function<Job.Keyed<Event, String>, Job<Event, ?>> steps) {
        assertThat(WINDOWED.dropped(ZERO)).isPositive().isLessThan(BARE.dropped(ZERO));
        for (Duration bound : WINDOWED.candidateBounds()) {
            Job<Event, ?> job =
                    steps.apply(Job.over(ASCENDING.withOutOfOrderness(bound)).keyBy(Event::key));
            try (Pipeline<Event> pipeline = Pipeline.builder(job).partitions(2).start(result -> {})) {
                EVENTS.forEach(event -> pipeline.push((int) event.value(), event));
                pipeline.finish();
                assertThat(pipeline.status().late()).as("at %s", bound).isEqualTo(predicted.applyAsLong(bound));
            }
        }
    }
}
