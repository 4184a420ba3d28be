package dev.tidemark.processor.summary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.testing.Summaries;
import dev.tidemark.spi.RowFold;
import dev.tidemark.testing.Allocation;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Flights;
import dev.tidemark.testing.RandomRuns;
import dev.tidemark.testing.Run;
import dev.tidemark.testing.StoredRuns;
import dev.tidemark.testing.StoredRuns.Stored;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What is special about percentiles. {@link SummaryPropertyTest} has them among the other figures. */
class PercentileTest {
    private static final Job.Keyed<Event, String> KEYED = Job.over(
                    WatermarkStrategy.of(Event::time).withOutOfOrderness(ofMillis(20)))
            .keyBy(Event::key);

    /** The kept snapshots depend on {@code Kept}. */
    private static final Compiled COMPILED = new Javac()
            .alsoOnClassPath(Javac.locationOf(Event.class))
            .run(Stream.of("""
                            record Kept(@Percentile(value = "value", at = 50) double median, @Distinct("value") long values,
                                    @Percentile(value = "value", at = 99.9) double high,
                                    @Percentile(value = "odd", at = 25, where = "value > 1") Double odd) {
                                static Double odd(Event event) {
                                    return event.value() == 4 ? null : Math.scalb(8.3 - event.value(), (int) event.time() * 7 - 1070); } }""", """
                            record Delays(@Percentile(value = "value", at = 1) double p1, @Percentile(value = "value", at = 50) double p50,
                                    @Percentile(value = "value", at = 90) double p90, @Percentile(value = "value", at = 99) double p99) {
                                @Override public String toString() { return p1 + " " + p50 + " " + p90 + " " + p99; } }""", """
                            record Before(@Percentile(value = "value", at = 50) double median,
                                    @Percentile(value = "value", at = 90) double high) {}""", """
                            record After(@Percentile(value = "value", at = 99) double high,
                                    @Percentile(value = "value", at = 50.0) double middle) {}""", """
                            record Marked(@Percentile(value = "value", at = 90) double high,
                                    @Percentile(value = "value", at = 90, where = "!marker") Double unmarked) {}""", """
                            record Counted(@Count long events) {}""")
                    .map(source -> "import dev.tidemark.testing.Event; @Summary(Event.class) " + source)
                    .toList())
            .succeeded();

    static Stream<Windows> windows() {
        return Stream.of(
                Windows.tumbling(ofMillis(60)),
                Windows.sliding(ofMillis(60), ofMillis(20)),
                Windows.session(ofMillis(15)));
    }

    @Test
    void thePagesExamplePrintsWhatItShows() throws IOException {
        String page = Files.readString(Path.of("../docs/reference/percentiles.md"), UTF_8);
        List<String> blocks = Pattern.compile("(?s)```(?:java|text)\n(.*?)```")
                .matcher(page)
                .results()
                .map(block -> block.group(1))
                .toList();
        String program = "import dev.tidemark.pipeline.*; import dev.tidemark.window.*;"
                + "class Main { static Object run() { List<String> lines = new ArrayList<>();"
                + blocks.get(2).replace("System.out::println", "result -> lines.add(result.toString())")
                + "return lines; } }";

        assertThat(Javac.compile(List.of(blocks.get(0), blocks.get(1), program)).call("Main", "run"))
                .isEqualTo(blocks.get(3).lines().toList());
    }

    @Test
    @Tag("slow")
    void thoseOfAYearOfFlightsAreWithinOnePercentOfTheExactOnes() {
        List<Event> flights = Flights.readCells(cells -> Event.of(
                cells[5], OffsetDateTime.parse(cells[0]).toInstant().toEpochMilli(), Long.parseLong(cells[2])));
        var job = Job.over(WatermarkStrategy.of(Event::time).withOutOfOrderness(Duration.ofHours(22)))
                .keyBy(Event::key)
                .window(Windows.calendar(ChronoUnit.YEARS, ZoneId.of("America/New_York")))
                .aggregate(summary("Delays"));
        Map<String, List<Integer>> exact = Map.of(
                "EWR", List.of(-11, -1, 57, 196), "JFK", List.of(-11, -1, 46, 184), "LGA", List.of(-13, -3, 43, 193));

        assertThat(Pipeline.builder(job).run(flights))
                .hasSize(3)
                .allSatisfy(result -> assertThat(result.value().toString().split(" "))
                        .extracting(Double::valueOf)
                        .zipSatisfy(
                                exact.get(result.key()),
                                (found, expected) -> assertThat(found).isCloseTo(expected, withinPercentage(1))));
    }

    @Test
    void thoseOfOnePathShareTheirCells() {
        var fold = (RowFold<?, ?>) summary("Delays");

        assertThat(List.of(fold.numberCount(), fold.objectCount())).containsExactly(1, 1);
    }

    @ParameterizedTest
    @MethodSource("windows")
    void anEventAllocatesNothingOnceItsBucketExists(Windows windows) {
        Event[] events = LongStream.range(0, 5_000)
                .mapToObj(n -> Event.of("k" + n % 10, n % 13, n * 7_919 % 100_000 - 500))
                .toArray(Event[]::new);
        List<Object> results = new ArrayList<>();
        try (Pipeline<Event> pipeline = Pipeline.builder(KEYED.window(windows).aggregate(summary("Marked")))
                .start(results::add)) {
            long bytes = Allocation.bytesOnceWarm(() -> {
                for (Event event : events) {
                    pipeline.push(event);
                }
            });
            pipeline.finish();

            assertThat(bytes).isZero();
            assertThat(results).hasSizeGreaterThanOrEqualTo(10);
        }
    }

    @Test
    void aMergeLeavesItsSecondAccumulatorUnchangedAndUnshared() {
        assertMergesKeepApart(summary("Marked"));
    }

    /** The sizes give each form of the state: no row, no value, one value, a list, and pages. */
    private static <A> void assertMergesKeepApart(Aggregate<Object, A, Object> summary) {
        List<Integer> sizes = List.of(0, 1, 2, 3, 100, 300);
        for (int first : sizes) {
            for (int second : sizes.subList(1, sizes.size())) {
                A other = add(summary, summary.create(), 1_000, second);
                Object ofOther = summary.result(other);
                A merged = summary.merge(add(summary, summary.create(), -50, first), other);
                Object ofBoth = summary.result(add(summary, add(summary, summary.create(), 1_000, second), -50, first));

                assertThat(summary.result(merged)).isEqualTo(ofBoth);
                add(summary, merged, 90_000, 500);
                assertThat(summary.result(other)).isEqualTo(ofOther);
            }
        }
    }

    private static <A> A add(Aggregate<Object, A, Object> summary, A accumulator, long from, int count) {
        for (int n = 0; n < count; n++) {
            accumulator = summary.add(accumulator, new Event("a", 0, from + 9L * n, n == 0));
        }
        return accumulator;
    }

    @Test
    void aKeptSnapshotGoesOnAsIfUnbroken() throws IOException {
        StoredRuns.assertEachGoesOnAsIfUnbroken(
                Path.of("src/test/resources/percentiles.snapshots"),
                List.of(
                        stored("tumbling", Windows.tumbling(ofMillis(60))),
                        stored("sliding", Windows.sliding(ofMillis(60), ofMillis(20))),
                        stored("sessions", Windows.session(ofMillis(15)))));
    }

    /** One key gets enough values to have pages. */
    private static Stored stored(String name, Windows windows) {
        return new Stored(name, () -> {
            Run run = StoredRuns.play(new Run(KEYED.window(windows).aggregate(summary("Kept"))), 0, 40);
            LongStream.range(0, 140).forEach(n -> run.push(Event.of("many", 119, n % 20 * 1_001 - 7_007)));
            return run;
        });
    }

    @Test
    void restartsChangeNothingWithAnyOptions() {
        Random random = new Random(1);
        for (int i = 0; i < 10; i++) {
            var job = RandomRuns.windows(KEYED, summary("Marked"), true, random);
            RandomRuns.assertRestartsChangeNothing(job, 100, random.nextLong());
        }
    }

    @ParameterizedTest
    @MethodSource("windows")
    void anotherPercentageCoversTheStoredEventsButAnotherWhereDoesNot(Windows windows) {
        List<Event> events = LongStream.range(0, 400)
                .mapToObj(n -> Event.of("a", 5, 400 - n))
                .toList();
        Pipeline<Event> first = Pipeline.builder(KEYED.window(windows).aggregate(summary("Before")))
                .start(result -> {});
        events.subList(0, 300).forEach(first::push);
        Snapshot snapshot = first.snapshot(Map.of());
        var after = KEYED.window(windows).aggregate(summary("After"));
        var marked = KEYED.window(windows).aggregate(summary("Marked"));

        assertThat(Pipeline.builder(after).restore(snapshot).run(events.subList(300, 400)))
                .isNotEmpty()
                .allSatisfy(result -> assertThat(result.value()).hasToString("After[high=396.0, middle=200.0]"));
        assertThatThrownBy(() -> Pipeline.builder(marked).restore(snapshot))
                .hasMessageContainingAll("lack (unmarked)", "keepWhatFits()");
        assertThat(Pipeline.builder(marked).keepWhatFits().restore(snapshot).run(events.subList(300, 400)))
                .isNotEmpty()
                .allSatisfy(result -> assertThat(result.value()).hasToString("Marked[high=360.0, unmarked=90.0]"));
    }

    @Test
    void twoThatGoOnFromOneIncompletePercentileCountEachEventOnce() {
        var windowed = KEYED.window(Windows.tumbling(ofMillis(10)));
        List<WindowResult<String, Object>> results = new ArrayList<>();
        Pipeline<Event> pipeline = null;
        long value = 0;
        for (String name : List.of("Counted", "Marked", "Before")) {
            var builder = Pipeline.builder(windowed.aggregate(summary(name))).keepWhatFits();
            pipeline = (pipeline == null ? builder : builder.restore(pipeline.snapshot(Map.of()))).start(results::add);
            for (int n = 0; n < 10; n++) {
                pipeline.push(Event.of("a", 5, ++value));
            }
        }
        pipeline.finish();

        assertThat(results.get(0).value()).hasToString("Before[median=20.0, high=28.0]");
    }

    @Test
    void aFinishedResultKeepsOnlyThePercentagesThatItHad() {
        var windowed = KEYED.window(Windows.tumbling(ofMillis(10)));
        Pipeline<Event> first = Pipeline.builder(windowed.aggregate(summary("Before"), Gaps.previous(ofMillis(30))))
                .start(result -> {});
        List.of(Event.of("a", 1, 5), Event.of("a", 2, 7), Event.of("b", 31, 1)).forEach(first::push);
        first.advanceWatermark(0, 10);
        Class<?> after = Summaries.of(COMPILED, "After", List.of(Event.at(0))).getClass();

        assertThat(Pipeline.builder(windowed.aggregate(summary("After"), Gaps.previous(ofMillis(30))))
                        .renamed("Before", after)
                        .restore(first.snapshot(Map.of()))
                        .run(List.of(Event.of("b", 100, 1))))
                .filteredOn(result -> result.key().equals("a"))
                .extracting(WindowResult::value)
                .isNotEmpty()
                .allSatisfy(filler -> assertThat(filler).hasToString("After[high=0.0, middle=5.0]"));
    }

    @Test
    void aFractionThatLooksLikeAQuantileGetsAWarning() {
        Compiled compiled = Javac.attempt("""
                @Summary(String.class) record Lengths(
                        @Percentile(value = "length", at = 0.99) double high,
                        @SuppressWarnings("tidemark") @Percentile(value = "length", at = 0.5) double meant,
                        @Percentile(value = "length", at = 0.1) double low) {}""");

        assertThat(compiled.succeeded().messages()).singleElement().satisfies(warning -> {
            assertThat(warning.line()).isEqualTo(2);
            assertThat(warning.text())
                    .startsWith("Lengths.high: at = 0.99: at counts from 0 to 100")
                    .contains("write at = 99,");
        });
    }

    private static Aggregate<Object, ?, Object> summary(String name) {
        return Summaries.aggregate(COMPILED, name);
    }
}
