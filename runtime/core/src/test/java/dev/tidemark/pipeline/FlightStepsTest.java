package dev.tidemark.pipeline;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Flights;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.OffsetDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Real departures, with answers that were worked out from the file by plain counting. */
class FlightStepsTest {
    private record Flight(long scheduled, String origin, String destination) {}

    private final List<Flight> flights = Flights.readCells(
            cells -> new Flight(OffsetDateTime.parse(cells[0]).toEpochSecond() * 1000, cells[5], cells[6]));
    private final Job.Events<Flight> events =
            Job.over(WatermarkStrategy.<Flight>of(Flight::scheduled).withOutOfOrderness(ofHours(22)));

    @Test
    void theTopThreeDestinationsOfEachDay() {
        Windows days = Windows.tumbling(ofDays(1));
        var job = events.keyBy(Flight::destination)
                .window(days)
                .aggregate(Aggregates.count())
                .then(counts -> counts.window(days).aggregate(Aggregates.top(3, WindowResult::value)));

        var results = Pipeline.builder(job).run(flights);

        assertThat(results).hasSize(366);
        assertThat(results.stream()
                        .flatMap(day -> day.value().stream())
                        .mapToLong(WindowResult::value)
                        .sum())
                .isEqualTo(50_856);
    }

    @Test
    void theHoursOfEachAirportWithTheNightsFilled() {
        var job = events.keyBy(Flight::origin)
                .window(Windows.tumbling(ofHours(1)))
                .aggregate(Aggregates.count(), Gaps.value(0L, ofHours(3)));

        var results = Pipeline.builder(job).run(flights);

        assertThat(results.stream().filter(hour -> hour.value() > 0).count()).isEqualTo(19_434);
        assertThat(results.stream().filter(hour -> hour.value() == 0).count()).isEqualTo(3_312);
    }
}
