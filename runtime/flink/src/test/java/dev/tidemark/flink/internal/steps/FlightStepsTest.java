package dev.tidemark.flink.internal.steps;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.flink.InThisJvm;
import dev.tidemark.flink.ListSource;
import dev.tidemark.flink.LocalFlink;
import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Flights;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.util.List;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;

/** A chain and gaps on a year of real departures, against figures from plain counting. */
public class FlightStepsTest {
    @WatermarkPolicy(outOfOrderness = "22h")
    public record Departure(@EventTime String scheduled, String origin, String dest) {}

    @Test
    void theTopDestinationsOfEachDayAndTheSilentHoursComeOutAtParallelismTwo() throws Exception {
        List<Departure> flights = Flights.readCells(cells -> new Departure(cells[0], cells[5], cells[6]));
        var strategy = FlightStepsTest_DepartureWatermarks.strategy();
        Windows day = Windows.tumbling(ofDays(1));
        var topThree = Job.over(strategy)
                .keyBy(Departure::dest)
                .window(day)
                .aggregate(Aggregates.count())
                .then(counts -> counts.window(day).aggregate(Aggregates.top(3, WindowResult::value)));
        var hourly = Job.over(strategy)
                .keyBy(Departure::origin)
                .window(Windows.tumbling(ofHours(1)))
                .aggregate(Aggregates.count(), Gaps.value(0L, ofHours(3)));

        StreamExecutionEnvironment environment = LocalFlink.environment("pipeline.object-reuse", "true");
        DataStream<Departure> departures = ListSource.of(environment, flights, Departure.class, strategy);
        var days = InThisJvm.collect(TidemarkFlink.run(topThree, departures));
        var hours = InThisJvm.collect(TidemarkFlink.run(hourly, departures));
        LocalFlink.execute(environment);

        assertThat(days).hasSize(366);
        assertThat(days.stream()
                        .flatMap(top -> top.value().stream())
                        .mapToLong(WindowResult::value)
                        .sum())
                .isEqualTo(50_856);
        assertThat(hours.stream().filter(hour -> hour.value() > 0).count()).isEqualTo(19_434);
        assertThat(hours.stream().filter(hour -> hour.value() == 0).count()).isEqualTo(3_312);
    }
}
