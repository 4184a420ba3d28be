package dev.tidemark.pipeline;

import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Event;
import dev.tidemark.window.Windows;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CalendarWindowsTest {
    @ParameterizedTest
    @CsvSource({
        "DAYS, Europe/Berlin, 2024-03-31T12:00:00Z, 2024-03-30T23:00:00Z, 23",
        "DAYS, Europe/Berlin, 2024-10-27T12:00:00Z, 2024-10-26T22:00:00Z, 25",
        "DAYS, America/Sao_Paulo, 2018-11-04T12:00:00Z, 2018-11-04T03:00:00Z, 23",
        "DAYS, Pacific/Apia, 2011-12-30T10:00:00Z, 2011-12-30T10:00:00Z, 24",
        "DAYS, UTC, 1969-12-31T23:59:59.999Z, 1969-12-31T00:00:00Z, 24",
        "WEEKS, Europe/Berlin, 2024-03-31T21:59:59.999Z, 2024-03-24T23:00:00Z, 167",
        "MONTHS, Asia/Kolkata, 2024-02-29T18:29:59.999Z, 2024-01-31T18:30:00Z, 696",
    })
    void aWindowRunsFromMidnightToMidnightWhateverItsLength(
            ChronoUnit unit, ZoneId zone, Instant time, Instant start, int hours) {
        var job = Jobs.sums(Jobs.ASCENDING, Windows.calendar(unit, zone));

        assertThat(Pipeline.builder(job).run(List.of(Event.at(time.toEpochMilli()))))
                .containsExactly(Jobs.sum(
                        "a", start.toEpochMilli(), start.plus(ofHours(hours)).toEpochMilli(), 1));
    }

    @ParameterizedTest
    @EnumSource(names = {"DAYS", "WEEKS", "MONTHS"})
    void scatteredEventsAreGroupedAsJavaTimeGroupsThem(ChronoUnit unit) {
        ZoneId zone = ZoneId.of("Australia/Lord_Howe");
        List<Event> events = new Random(5)
                .longs(20_000, -400_000_000_000L, 900_000_000_000L)
                .mapToObj(Event::at)
                .toList();
        Map<LocalDate, Long> counts = events.stream()
                .map(event -> LocalDate.ofInstant(Instant.ofEpochMilli(event.time()), zone))
                .collect(Collectors.groupingBy(day -> firstDay(day, unit), TreeMap::new, Collectors.counting()));
        var job = Jobs.sums(Jobs.ASCENDING.withSourceWatermarks(), Windows.calendar(unit, zone));

        assertThat(Pipeline.builder(job).run(events))
                .isEqualTo(counts.entrySet().stream()
                        .map(e -> Jobs.sum(
                                "a",
                                midnight(e.getKey(), zone),
                                midnight(e.getKey().plus(1, unit), zone),
                                e.getValue()))
                        .toList());
    }

    private static LocalDate firstDay(LocalDate day, ChronoUnit unit) {
        return switch (unit) {
            case WEEKS -> day.with(DayOfWeek.MONDAY);
            case MONTHS -> day.withDayOfMonth(1);
            default -> day;
        };
    }

    private static long midnight(LocalDate day, ZoneId zone) {
        return day.atStartOfDay(zone).toInstant().toEpochMilli();
    }
}
