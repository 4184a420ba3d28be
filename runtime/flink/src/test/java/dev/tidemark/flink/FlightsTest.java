package dev.tidemark.flink;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Flights;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;

/** A year of real departures, against the figures that Flink's own API gives for them. */
public class FlightsTest {
    @WatermarkPolicy(outOfOrderness = "1h", emitOnEveryEvent = true)
    public record Flight(@EventTime String scheduled, String origin, long distance) {}

    @Test
    void bothRowsOfTheTableComeOutWithWindowsAtParallelismTwo() throws Exception {
        List<Flight> flights = Flights.read(Flight::new);
        StreamExecutionEnvironment environment = LocalFlink.environment();
        Duration hour = Duration.ofHours(1);
        Duration half = Duration.ofMinutes(30);
        var tumbling = row(environment, flights, hour, Windows.tumbling(hour), Duration.ZERO);
        var sliding = row(environment, flights, half, Windows.sliding(Duration.ofHours(3), half), hour);
        LocalFlink.execute(environment);

        // Results, sum of counts, sum of sums, late.
        assertThat(tumbling.get()).containsExactly(19_421L, 312_497L, 329_090_608L, 16_024L);
        assertThat(sliding.get()).containsExactly(100_006L, 4_903_810L, 5_294_440_027L, 917L);
    }

    private static Supplier<List<Long>> row(
            StreamExecutionEnvironment environment,
            List<Flight> flights,
            Duration bound,
            Windows windows,
            Duration lateness) {
        WatermarkStrategy<Flight> strategy =
                FlightsTest_FlightWatermarks.strategy().withOutOfOrderness(bound);
        // One pass gives both figures: the count in the upper half of the sum, the distance in the lower.
        var job = Job.over(strategy)
                .keyBy(Flight::origin)
                .window(windows)
                .allowedLateness(lateness)
                .aggregate(Aggregates.sumLong(flight -> (1L << 32) + flight.distance()));
        Queue<Flight> late = new ConcurrentLinkedQueue<>();
        var stream = TidemarkFlink.builder(job)
                .onLate(events -> InThisJvm.collect(events, late))
                .run(ListSource.of(environment, flights, Flight.class, strategy));
        assertThat(stream.getParallelism()).isEqualTo(2);
        var results = InThisJvm.collect(stream);
        return () -> List.of(
                (long) results.size(),
                results.stream().mapToLong(result -> result.value() >> 32).sum(),
                results.stream()
                        .mapToLong(result -> result.value() & 0xFFFF_FFFFL)
                        .sum(),
                (long) late.size());
    }
}
