package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How far {@code upTo} reaches. */
class GapReachTest {
    private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

    @RegisterExtension
    final Warnings warnings = new Warnings();

    @Test
    void oneDayFillsTheDayOf25HoursAlsoAfterARestart() {
        Run run = new Run(counts(Windows.calendar(ChronoUnit.DAYS, BERLIN), Duration.ofDays(1)));
        run.push(noon(LocalDate.of(2025, 10, 25), BERLIN));
        run.pipeline.advanceWatermark(
                0, noon(LocalDate.of(2025, 10, 26), BERLIN).time());
        run.restart();
        run.push(noon(LocalDate.of(2025, 10, 27), BERLIN));
        run.pipeline.finish();

        assertThat(run.trace)
                .filteredOn(line -> line.contains("ON_TIME"))
                .extracting(line -> line.substring(line.indexOf('=')))
                .containsExactly("= 1", "= 0", "= 1");
        assertThat(warnings.messages).isEmpty();
    }

    /** Some of these zones skip or repeat midnight, or the time at which the offset starts a window. */
    @ParameterizedTest
    @CsvSource({
        "Europe/Berlin,       DAYS,  PT0S",
        "Europe/Berlin,       DAYS,  PT2H30M",
        "Europe/Berlin,       WEEKS, -P1D",
        "America/Havana,      DAYS,  PT0S",
        "America/Santiago,    DAYS,  PT0S",
        "Australia/Lord_Howe, DAYS,  -PT6H"
    })
    void theSameNumberOfWindowsIsFilledOnEveryDayOfTheYear(ZoneId zone, ChronoUnit unit, Duration offset) {
        for (int windows : new int[] {1, 3}) {
            var job = counts(
                    Windows.calendar(unit, zone, offset), unit.getDuration().multipliedBy(windows));
            for (LocalDate day = LocalDate.of(2025, 1, 1); day.getYear() == 2025; day = day.plusDays(1)) {
                assertThat(Pipeline.builder(job).run(List.of(noon(day, zone), noon(day.plusDays(70), zone))))
                        .as("%s", day)
                        .hasSize(2 + windows);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"DAYS, 1", "WEEKS, 7", "MONTHS, 31", "YEARS, 366"})
    void lessThanTheLongestCalendarWindowDrawsAWarning(ChronoUnit unit, int days) {
        assertWarnsBelow(Windows.calendar(unit, BERLIN), Duration.ofDays(days), days + "d");
    }

    @Test
    void lessThanTheSlideDrawsAWarning() {
        assertWarnsBelow(Windows.tumbling(Duration.ofMinutes(1)), Duration.ofMinutes(1), "1m");
        assertWarnsBelow(Windows.sliding(Duration.ofHours(1), Duration.ofMinutes(5)), Duration.ofMinutes(5), "5m");
    }

    private void assertWarnsBelow(Windows windows, Duration enough, String shown) {
        warnings.messages.clear();
        counts(windows, enough);
        assertThat(warnings.messages).isEmpty();
        counts(windows, enough.minusMillis(1));
        assertThat(warnings.messages)
                .singleElement()
                .asString()
                .contains("ends up to " + shown + " after", "Raise upTo");
    }

    private static Event noon(LocalDate day, ZoneId zone) {
        return Event.at(day.atTime(12, 0).atZone(zone).toInstant().toEpochMilli());
    }

    private static Job<Event, WindowResult<String, Long>> counts(Windows windows, Duration upTo) {
        return Job.over(ASCENDING)
                .keyBy(Event::key)
                .window(windows)
                .aggregate(Aggregates.count(), Gaps.value(0L, upTo));
    }
}
