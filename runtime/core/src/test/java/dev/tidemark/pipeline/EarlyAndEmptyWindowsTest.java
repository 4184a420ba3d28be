package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.TENS;
import static dev.tidemark.pipeline.Jobs.sum;
import static dev.tidemark.pipeline.Jobs.sums;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.testing.Event;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Firing;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class EarlyAndEmptyWindowsTest {
    private static final Job.Keyed<Event, String> KEYED = Job.over(ASCENDING).keyBy(Event::key);

    private final List<WindowResult<String, Long>> out = new ArrayList<>();

    @Test
    void aRunningCountComesAtTheFirstWatermarkAndAfterEachInterval() {
        var job = KEYED.window(Windows.tumbling(ofMillis(60)))
                .earlyResults(ofMillis(20))
                .aggregate(Aggregates.count());

        assertThat(Pipeline.builder(job).run(List.of(Event.at(1), Event.at(25), Event.at(26), Event.at(45))))
                .extracting(result -> result.value() + " " + result.firing())
                .containsExactly("1 EARLY", "2 EARLY", "4 EARLY", "4 ON_TIME");
    }

    @ParameterizedTest
    @MethodSource("dev.tidemark.pipeline.Jobs#allKinds")
    void keysThatComeAndGoWithinOneLongIntervalHideNoEarlyResult(Windows windows) {
        var job = KEYED.window(windows).earlyResults(Duration.ofSeconds(100)).aggregate(Aggregates.count());
        Pipeline<Event> pipeline = Pipeline.builder(job).start(out::add);
        LongStream.range(0, 10_000).forEach(i -> pipeline.push(Event.of("k" + i, i * 10, 1)));
        out.clear();

        pipeline.push(Event.of("last", 100_001, 1));

        List<WindowResult<String, Long>> early =
                out.stream().filter(result -> result.firing() == Firing.EARLY).toList();
        out.clear();
        pipeline.finish();
        assertThat(early).isNotEmpty().containsExactlyInAnyOrderElementsOf(out);
    }

    @Test
    void calendarWindowsGiveEarlyResultsAndFillersOfTheirOwnLength() {
        var job = KEYED.window(Windows.calendar(ChronoUnit.DAYS, ZoneId.of("Europe/Berlin"), ofHours(18)))
                .earlyResults(ofHours(1))
                .aggregate(Aggregates.count(), Gaps.previous(ofDays(2)));
        long first = Instant.parse("2025-03-29T12:00:00Z").toEpochMilli();

        assertThat(Pipeline.builder(job)
                        .run(List.of(Event.at(first), Event.at(first + ofDays(9).toMillis()))))
                .extracting(result -> ofMillis(result.end() - result.start()).toHours() + "h " + result.firing())
                .containsExactly("24h EARLY", "24h ON_TIME", "23h ON_TIME", "24h ON_TIME", "24h EARLY", "24h ON_TIME");
    }

    @Test
    void aJumpOfAgesGivesOnlyTheFillersWithinReach() {
        var job = KEYED.window(TENS).aggregate(Aggregates.count(), Gaps.value(0L, ofMillis(25)));
        Pipeline<Event> pipeline = Pipeline.builder(job).start(out::add);

        pipeline.push(Event.at(1));
        pipeline.advanceWatermark(0, Long.MAX_VALUE - 1);

        assertThat(out).containsExactly(sum("a", 0, 10, 1), sum("a", 10, 20, 0), sum("a", 20, 30, 0));
        assertThat(pipeline.status().openWindows()).isZero();
    }

    @Test
    void fillersStopWhereWindowsCannotBeRepresented() {
        var job = KEYED.window(TENS).aggregate(Aggregates.count(), Gaps.value(0L, Duration.ofSeconds(1)));
        Pipeline<Event> pipeline = Pipeline.builder(job).start(out::add);

        pipeline.push(Event.at(Long.MAX_VALUE - 50));
        pipeline.advanceWatermark(0, Long.MAX_VALUE - 1);

        assertThat(out).extracting(WindowResult::value).containsExactly(1L, 0L, 0L);
    }

    @Test
    void fillersWithoutAKeyHaveANullKeyAndTheStatusKnowsTheNext() {
        var job = Job.over(ASCENDING).window(TENS).aggregate(Aggregates.count(), Gaps.value(0L, ofMillis(100)));
        List<Object> results = new ArrayList<>();
        Pipeline<Event> pipeline = Pipeline.builder(job).start(results::add);

        pipeline.push(Event.at(1));
        pipeline.advanceWatermark(0, 25);

        assertThat(results).containsExactly(sum(null, 0, 10, 1), sum(null, 10, 20, 0));
        assertThat(pipeline.status().nextDue()).hasValue(29);
    }

    @Test
    void gapsThatCannotWorkAreRefusedWhenTheJobIsBuilt() {
        assertThatThrownBy(() -> KEYED.window(Windows.session(ofMillis(5)))
                        .aggregate(Aggregates.count(), Gaps.previous(ofHours(1))))
                .hasMessageContaining("Sessions have no empty windows");
        assertThatThrownBy(() -> KEYED.window(TENS).aggregate(Aggregates.count(), Gaps.value(0L, ofDays(1))))
                .hasMessageContainingAll("8640000 fillers", "shorter upTo");
        assertThatThrownBy(() -> KEYED.window(TENS).earlyResults(Duration.ZERO))
                .hasMessageContaining("The early interval must be at least 1 ms");
    }

    @Test
    void aResultReplacesThoseOfItsKeyThatLieInsideIt() {
        var merged = sum("a", 0, 26, 3);

        assertThat(List.of(sum("a", 0, 10, 1), sum("a", 16, 26, 1), merged)).allMatch(merged::replaces);
        assertThat(List.of(sum("b", 0, 10, 1), sum("a", -1, 9, 1), sum("a", 17, 27, 1)))
                .noneMatch(merged::replaces);
        assertThat(WindowResult.of("a", 0, 26, 3L, 5, Firing.LATE))
                .isEqualTo(merged)
                .hasSameHashCodeAs(merged);
    }

    @ParameterizedTest
    @CsvSource({
        "DAYS,   Europe/Berlin, PT18H,   2025-03-30T12:00Z, 2025-03-29T17:00Z, 2025-03-30T16:00Z",
        "DAYS,   Europe/Berlin, PT2H30M, 2025-03-30T01:10Z, 2025-03-30T01:00Z, 2025-03-31T00:30Z",
        "DAYS,   Europe/Berlin, PT2H30M, 2025-10-26T01:10Z, 2025-10-26T00:30Z, 2025-10-27T01:30Z",
        "DAYS,   Pacific/Apia,  PT18H,   2011-12-30T05:00Z, 2011-12-30T04:00Z, 2011-12-30T10:00Z",
        "WEEKS,  UTC,           -P1D,    2025-06-01T00:00Z, 2025-06-01T00:00Z, 2025-06-08T00:00Z",
        "MONTHS, UTC,           P24D,    2025-03-24T12:00Z, 2025-02-25T00:00Z, 2025-03-25T00:00Z",
        "YEARS,  Asia/Tokyo,    PT0S,    1960-12-31T15:00Z, 1960-12-31T15:00Z, 1961-12-31T15:00Z",
        "YEARS,  UTC,           -P275D,  2024-03-31T12:00Z, 2023-04-01T00:00Z, 2024-04-01T00:00Z",
        "YEARS,  UTC,           -P31D,   2024-12-01T00:00Z, 2024-12-01T00:00Z, 2025-12-01T00:00Z"
    })
    void aCalendarOffsetMovesTheStartOnTheLocalClock(
            ChronoUnit unit,
            ZoneId zone,
            Duration offset,
            OffsetDateTime at,
            OffsetDateTime start,
            OffsetDateTime end) {
        var job = sums(ASCENDING, Windows.calendar(unit, zone, offset));

        assertThat(Pipeline.builder(job).run(List.of(Event.at(millis(at)))))
                .containsExactly(sum("a", millis(start), millis(end), 1));
    }

    @Test
    void aCalendarOffsetAsLongAsItsUnitIsRefused() {
        assertThatThrownBy(() -> Windows.calendar(ChronoUnit.DAYS, ZoneId.of("UTC"), ofDays(-1)))
                .hasMessage("The window offset must be shorter than one of the DAYS that it moves, but is -1d");
    }

    private static long millis(OffsetDateTime time) {
        return time.toInstant().toEpochMilli();
    }
}
