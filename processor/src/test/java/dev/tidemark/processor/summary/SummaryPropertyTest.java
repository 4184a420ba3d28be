package dev.tidemark.processor.summary;

import static dev.tidemark.processor.summary.RandomFigure.pick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.testing.Summaries;
import dev.tidemark.spi.RowFold;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random summaries, windows, lateness and restarts, against plain code over the events that {@code toList} finds in each window. */
class SummaryPropertyTest {
    private static final long SEED = 20_260_113;
    private static final int SUMMARIES = 30;
    private static final int RUNS = 6;
    private static final long HOUR = 3_600_000;

    private final Random random = new Random(SEED);

    @Test
    void eachFigureIsWhatPlainCodeMakesOfTheWindowsEvents() {
        List<List<RandomFigure>> summaries = Stream.generate(() -> Stream.generate(() -> RandomFigure.next(random))
                        .limit(1 + random.nextInt(14))
                        .toList())
                .limit(SUMMARIES)
                .toList();
        Compiled compiled = compile(summaries);

        int results = 0;
        for (int n = 0; n < SUMMARIES * RUNS; n++) {
            List<RandomFigure> figures = summaries.get(n / RUNS);
            results += compare(Summaries.aggregate(compiled, "S" + n / RUNS), (summary, events) -> {
                for (int i = 0; i < figures.size(); i++) {
                    assertFigure(figures.get(i), component(summary, i), events);
                }
            });
        }
        assertThat(results).isGreaterThan(30 * SUMMARIES * RUNS);
    }

    /** The runtime knows a stored row only by its lines, so this also holds its idea of the layout to the processor's. */
    @Test
    void figuresThatWereStoredGoOnAndNewOnesCoverTheEventsSince() {
        List<List<RandomFigure>> summaries = new ArrayList<>();
        for (int n = 0; n < SUMMARIES; n++) {
            List<RandomFigure> figures = new ArrayList<>(n == 0 ? List.of() : summaries.get(n - 1));
            figures.removeIf(figure -> random.nextInt(4) == 0);
            Stream.generate(() -> RandomFigure.next(random))
                    .limit(1 + random.nextInt(6))
                    .forEach(figures::add);
            Collections.shuffle(figures, random);
            summaries.add(figures);
        }
        Compiled compiled = compile(summaries);
        for (int n = 0; n + 2 < SUMMARIES; n++) {
            List<Sample> events = samples().subList(0, 3 + random.nextInt(9));
            Map<String, Integer> since = new HashMap<>();
            List<WindowResult<Void, Object>> results = new ArrayList<>();
            Pipeline<Sample> pipeline = null;
            for (int deploy = 0; deploy < 3; deploy++) {
                Aggregate<Object, ?, Object> aggregate = Summaries.aggregate(compiled, "S" + (n + deploy));
                var builder = Pipeline.builder(
                        Job.over(WatermarkStrategy.of(Sample::time).withSourceWatermarks())
                                .window(Windows.session(hours(1000)))
                                .aggregate(aggregate));
                pipeline = (pipeline == null ? builder : builder.keepWhatFits().restore(pipeline.snapshot(Map.of())))
                        .start(results::add);
                int from = events.size() * deploy / 3;
                events.subList(from, events.size() * (deploy + 1) / 3).forEach(pipeline::push);
                List<String> figures = withoutNames(aggregate);
                since.keySet().retainAll(figures);
                figures.forEach(figure -> since.putIfAbsent(figure, from));
            }
            pipeline.finish();
            List<String> figures = withoutNames(Summaries.aggregate(compiled, "S" + (n + 2)));
            for (int i = 0; i < figures.size(); i++) {
                assertFigure(
                        summaries.get(n + 2).get(i),
                        component(results.get(0).value(), i),
                        events.subList(since.get(figures.get(i)), events.size()));
            }
        }
    }

    /** Also leaves out the percentage of a percentile, which goes on from any other. */
    private static List<String> withoutNames(Aggregate<?, ?, ?> summary) {
        return ((RowFold<?, ?>) summary)
                .figures().stream()
                        .map(line -> line.substring(line.indexOf('@')).replaceFirst(", at = [\\d.]+", ""))
                        .toList();
    }

    private static Compiled compile(List<List<RandomFigure>> summaries) {
        List<String> sources = IntStream.range(0, summaries.size())
                .mapToObj(n -> "import %s; @Summary(Sample.class) public record S%d(%s) {}"
                        .formatted(Sample.class.getName(), n, components(summaries.get(n))))
                .toList();
        return new Javac()
                .alsoOnClassPath(Javac.locationOf(Sample.class))
                .run(sources)
                .succeeded();
    }

    @Test
    void topIsTheHeadOfTheWindowsEventsSortedByScoreTimeAndArrival() {
        Comparator<Sample> ranking = Comparator.<Sample, Boolean>comparing(sample -> Double.isNaN(sample.ratio()))
                .thenComparingDouble(sample -> 0.0 - sample.ratio())
                .thenComparingLong(Sample::time)
                .thenComparingInt(Sample::arrival);
        for (int run = 0; run < 100; run++) {
            int n = pick(random, List.of(1, 2, 3, 9, Integer.MAX_VALUE));
            compare(
                    Aggregates.<Sample>top(n, Sample::ratio),
                    (top, events) -> assertThat(
                                    top.stream().map(Sample::arrival).toList())
                            .isEqualTo(events.stream()
                                    .sorted(ranking)
                                    .limit(n)
                                    .map(Sample::arrival)
                                    .toList()));
        }
    }

    private static void assertFigure(RandomFigure figure, Object actual, List<Sample> events) {
        Object expected = figure.of(events);
        if (!figure.percent().isEmpty() && expected instanceof Double number && Double.isFinite(number)) {
            assertThat((Double) actual)
                    .as(() -> figure.declaration("of ") + events)
                    .isCloseTo(number, within(Math.abs(number) / 100));
        } else if (figure.rounds() && expected instanceof Double number && Double.isFinite(number)) {
            // A long near the end of its range is known to a double only to within 1,024.
            double error = 1e-9 * Math.abs(number) + (figure.member().path().equals("large") ? 2_048 : 1e-9);
            assertThat((Double) actual)
                    .as(() -> figure.declaration("of ") + events)
                    .isCloseTo(number, within(error));
        } else {
            assertThat(actual).as(() -> figure.declaration("of ") + events).isEqualTo(expected);
        }
    }

    /** Runs one random job with the aggregate and with a list, and returns the number of results. */
    private <V> int compare(Aggregate<? super Sample, ?, V> aggregate, BiConsumer<V, List<Sample>> check) {
        Duration size = hours(1 + random.nextInt(24));
        Windows windows = pick(
                random,
                List.of(
                        Windows.tumbling(size),
                        Windows.sliding(size, hours(1 + random.nextInt(8))),
                        Windows.sliding(size.plusHours(8), hours(2), hours(1)),
                        Windows.session(hours(1 + random.nextInt(6))),
                        Windows.calendar(ChronoUnit.DAYS, ZoneOffset.ofHours(5))));
        var lateAllowed = Job.over(WatermarkStrategy.of(Sample::time).withOutOfOrderness(hours(random.nextInt(12))))
                .keyBy(Sample::key)
                .window(windows)
                .allowedLateness(hours(pick(random, List.of(0, 0, 3, 20))));
        var windowed = random.nextInt(4) == 0 ? lateAllowed.earlyResults(hours(3)) : lateAllowed;
        List<Sample> events = samples();

        var expected = sorted(run(windowed.aggregate(Aggregates.<Sample>toList()), events, events.size()));
        var actual = sorted(run(windowed.aggregate(aggregate), events, random.nextInt(2 * events.size())));

        assertThat(actual.stream().map(SummaryPropertyTest::place).toList())
                .as("%s", windows)
                .isEqualTo(expected.stream().map(SummaryPropertyTest::place).toList());
        for (int i = 0; i < actual.size(); i++) {
            check.accept(actual.get(i).value(), expected.get(i).value());
        }
        return actual.size();
    }

    /** Moves to a new pipeline through a snapshot before the event with this number, if there is one. */
    private static <R> List<R> run(Job<Sample, R> job, List<Sample> events, int restartAt) {
        List<R> results = new ArrayList<>();
        Pipeline<Sample> pipeline = Pipeline.builder(job).onLate(late -> {}).start(results::add);
        for (Sample event : events) {
            if (event.arrival() == restartAt) {
                Snapshot snapshot = pipeline.snapshot(Map.of());
                pipeline.close();
                pipeline = Pipeline.builder(job)
                        .onLate(late -> {})
                        .restore(snapshot)
                        .start(results::add);
            }
            pipeline.push(event);
        }
        pipeline.finish();
        return results;
    }

    /** The sort is stable, so the firings of one window stay in order. */
    private static <V> List<WindowResult<String, V>> sorted(List<WindowResult<String, V>> results) {
        return results.stream()
                .sorted(Comparator.<WindowResult<String, V>, String>comparing(WindowResult::key)
                        .thenComparingLong(WindowResult::start)
                        .thenComparingLong(WindowResult::end))
                .toList();
    }

    private static List<Object> place(WindowResult<?, ?> result) {
        return List.of(result.key(), result.start(), result.end(), result.firing());
    }

    /** Times are whole hours, so many are equal. Floating values are quarters, so that their sums are exact. */
    private List<Sample> samples() {
        List<Sample> samples = new ArrayList<>();
        for (int arrival = 0; arrival < 80; arrival++) {
            samples.add(new Sample(
                    arrival,
                    pick(random, List.of("a", "a", "b")),
                    HOUR * (arrival - 30 - (random.nextInt(3) == 0 ? random.nextInt(30) : random.nextInt(3))),
                    pick(
                            random,
                            List.of(
                                    random.nextInt(9) - 4,
                                    random.nextInt(9) - 4,
                                    Integer.MIN_VALUE,
                                    Integer.MAX_VALUE)),
                    pick(random, List.of(random.nextLong(), -1L, 0L, Long.MIN_VALUE, Long.MAX_VALUE)),
                    floating(),
                    orNull(floating()),
                    orNull(BigDecimal.valueOf(random.nextInt(7) - 3, 1).setScale(1 + random.nextInt(3))),
                    orNull(pick(random, List.of("a", "b", "c", ""))),
                    orNull(pick(random, Arrays.asList(Sample.Kind.values()))),
                    random.nextBoolean() ? OptionalLong.empty() : OptionalLong.of(random.nextInt()),
                    orNull(new Sample.Part((short) random.nextInt(), orNull(new byte[random.nextInt(3)])))));
        }
        return samples;
    }

    private double floating() {
        return random.nextInt(25) == 0
                ? pick(random, List.of(Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY))
                : pick(random, List.of(0.25, -0.25)) * random.nextInt(5);
    }

    private <V> V orNull(V value) {
        return random.nextInt(3) == 0 ? null : value;
    }

    private static Duration hours(int hours) {
        return Duration.ofHours(hours);
    }

    private static String components(List<RandomFigure> figures) {
        return IntStream.range(0, figures.size())
                .mapToObj(i -> figures.get(i).declaration("f" + i))
                .collect(Collectors.joining(", "));
    }

    private static Object component(Object summary, int index) {
        try {
            Method accessor = summary.getClass().getMethod("f" + index);
            return accessor.invoke(summary);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
