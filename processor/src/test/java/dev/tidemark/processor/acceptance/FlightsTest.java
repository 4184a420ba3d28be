package dev.tidemark.processor.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.testing.Flights;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real departures, with their time as ISO text in an annotated record. The figures are Flink 2.2.1's. */
@Tag("slow")
class FlightsTest {
    @ParameterizedTest
    @CsvSource({
        "1h,  PT1H, PT1H,  PT0S,  19421,  312497,  329090608, 16024",
        "30m, PT3H, PT30M, PT1H, 100006, 4903810, 5294440027,   917"
    })
    void theWindowsAreFlinks(
            String bound,
            Duration size,
            Duration slide,
            Duration lateness,
            int results,
            long count,
            long sum,
            int late) {
        Compiled compiled = new Javac()
                .alsoOnClassPath(Javac.locationOf(Flight.class))
                .run(List.of("""
                        @WatermarkPolicy(outOfOrderness = "%s")
                        record Departure(@EventTime String scheduled, String origin, long distance) implements %s {}
                        """.formatted(bound, Flight.class.getCanonicalName())))
                .succeeded();
        List<Object> flights =
                Flights.read((scheduled, origin, distance) -> compiled.event("Departure", scheduled, origin, distance));
        var windowed = Job.over(compiled.strategy("Departure"))
                .keyBy(flight -> ((Flight) flight).origin())
                .window(Windows.sliding(size, slide))
                .allowedLateness(lateness);

        assertThat(run(windowed.aggregate(Aggregates.count()), flights, Long::longValue))
                .containsExactly(results, count, late);
        assertThat(run(windowed.aggregate(Aggregates.sumLong(FlightsTest::distance)), flights, Long::longValue))
                .containsExactly(results, sum, late);
        assertThat(run(windowed.aggregate(Aggregates.toList()), flights, FlightsTest::totalDistance))
                .containsExactly(results, sum, late);
    }

    /** Returns the number of results, the total of their values, and the number of late events. */
    private static <V> long[] run(
            Job<Object, WindowResult<String, V>> job, List<Object> flights, ToLongFunction<V> value) {
        List<Object> late = new ArrayList<>();
        var results = Pipeline.builder(job).onLate(late::add).run(flights);
        long total = results.stream().map(WindowResult::value).mapToLong(value).sum();
        return new long[] {results.size(), total, late.size()};
    }

    private static long distance(Object flight) {
        return ((Flight) flight).distance();
    }

    private static long totalDistance(List<Object> flights) {
        return flights.stream().mapToLong(FlightsTest::distance).sum();
    }
}
