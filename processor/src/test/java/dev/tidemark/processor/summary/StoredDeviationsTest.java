package dev.tidemark.processor.summary;

import static java.time.Duration.ofMillis;

import dev.tidemark.pipeline.Job;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.testing.Summaries;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.RandomRuns;
import dev.tidemark.testing.Run;
import dev.tidemark.testing.StoredRuns;
import dev.tidemark.testing.StoredRuns.Stored;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The cells for the origins of deviations, across a snapshot. */
class StoredDeviationsTest {
    private static final Job.Keyed<Event, String> KEYED = Job.over(
                    WatermarkStrategy.of(Event::time).withOutOfOrderness(ofMillis(20)))
            .keyBy(Event::key);

    private static final Compiled COMPILED = new Javac()
            .alsoOnClassPath(Javac.locationOf(Event.class))
            .run(List.of("""
                    import dev.tidemark.testing.Event;
                    @Summary(Event.class) record Small(@StdDev("value") double spread, @Max("time") long last,
                            @StdDev(value = "price", where = "value > 3") Double prices, @Distinct("value") long values) {
                        static BigDecimal price(Event event) { return BigDecimal.valueOf(event.value(), 2); } }""", """
                    import dev.tidemark.testing.Event;
                    @Summary(Event.class) record Large(@StdDev(value = "nanos", where = "value > 300") Double spread, @Count long n) {
                        static long nanos(Event event) { return 1_750_000_000_000_000_000L + 5_000 * event.value(); } }""", """
                    import dev.tidemark.testing.Event;
                    @Summary(Event.class) record Wide(@StdDev("nanos") double spread) {
                        static long nanos(Event event) { return 1_750_000_000_000_000_000L + 500_000 * event.value(); } }"""))
            .succeeded();

    /** Release 0.2.0 wrote the file. */
    @Test
    void aSnapshotWithoutThemGoesOnAsIfUnbroken() throws IOException {
        StoredRuns.assertEachGoesOnAsIfUnbroken(
                Path.of("src/test/resources/deviations.snapshots"),
                List.of(
                        stored("tumbling", Windows.tumbling(ofMillis(60))),
                        stored("sliding", Windows.sliding(ofMillis(60), ofMillis(20))),
                        stored("sessions", Windows.session(ofMillis(15)))));
    }

    @Test
    void soDoesAKeptOneWithThemAndOneOfTopLong() throws IOException {
        var sliding = KEYED.window(Windows.sliding(ofMillis(60), ofMillis(20)));
        var large = sliding.aggregate(Summaries.aggregate(COMPILED, "Wide"));
        var top = sliding.aggregate(Aggregates.<Event>topLong(2, event -> Long.MAX_VALUE - 100 + event.value()));
        StoredRuns.assertEachGoesOnAsIfUnbroken(
                Path.of("src/test/resources/origins.snapshots"),
                List.of(
                        new Stored("origins", () -> StoredRuns.play(new Run(large), 0, 40)),
                        new Stored("topLong", () -> StoredRuns.play(new Run(top), 0, 40))));
    }

    @Test
    void aSnapshotWithThemKeepsEveryDigit() {
        Random random = new Random(1);
        for (int i = 0; i < 10; i++) {
            var job = RandomRuns.windows(KEYED, Summaries.aggregate(COMPILED, "Large"), true, random);
            RandomRuns.assertRestartsChangeNothing(job, 100, random.nextLong());
        }
    }

    private static Stored stored(String name, Windows windows) {
        var job = KEYED.window(windows).aggregate(Summaries.aggregate(COMPILED, "Small"));
        return new Stored(name, () -> StoredRuns.play(new Run(job), 0, 40));
    }
}
