package dev.tidemark.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.benchmarks.neighbours.Neighbour;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The contenders do the same work. Nothing here is timed. */
@Tag("slow")
class ContendersTest {
    private record Result(String key, long start, long end, long sum) implements Comparable<Result> {
        private static final Comparator<Result> ORDER =
                Comparator.comparingLong(Result::end).thenComparing(Result::key);

        @Override
        public int compareTo(Result other) {
            return ORDER.compare(this, other);
        }
    }

    private interface Run {
        void into(Sink sink) throws Exception;
    }

    private static JetWindows jet;

    @BeforeAll
    static void startJet() {
        jet = new JetWindows();
    }

    @AfterAll
    static void stopJet() {
        jet.close();
    }

    @ParameterizedTest
    @CsvSource({
        "TUMBLING_10S, 1000, 250000",
        "SLIDING_60S, 100, 30000",
        "SLIDING_600S, 10, 4000",
        "SESSION_300MS, 1000, 120000",
        "TUMBLING_60S, 30000, 150000"
    })
    void tidemarkFlinkAndJetGiveTheSameResults(Shape shape, int keys, int count) throws Exception {
        Tick[] events = Tick.stream(count, keys);

        List<Result> expected = results(sink -> FlinkWindows.run(shape, events, sink));

        assertThat(expected).hasSizeGreaterThan(keys);
        assertThat(results(sink -> TidemarkWindows.run(shape, events, sink))).isEqualTo(expected);
        assertThat(results(sink -> TidemarkWindows.runPartitioned(shape, 10, events, sink)))
                .isEqualTo(expected);
        assertThat(results(sink -> TidemarkWindows.hold(shape, events, sink).close()))
                .isEqualTo(expected);
        assertThat(results(sink -> jet.run(shape, events, sink))).isEqualTo(expected);
    }

    @ParameterizedTest
    @EnumSource(names = {"SUMMARY", "BY_HAND", "IDLE_AFTER"})
    void aRealJobGivesTheSumsOfThePlainOne(RealJob job) throws Exception {
        Tick[] events = Tick.stream(120_000, 1000);
        for (Shape shape : List.of(Shape.TUMBLING_10S, Shape.SLIDING_60S, Shape.SESSION_300MS)) {
            assertThat(results(job.prepare(shape, events)::accept))
                    .isEqualTo(results(sink -> TidemarkWindows.run(shape, events, sink)));
        }
    }

    @Test
    void thePercentilesGiveAMedianForEachWindowOfThePlainJob() throws Exception {
        Tick[] events = Tick.stream(120_000, 10);

        assertThat(results(RealJob.PERCENTILES.prepare(Shape.TUMBLING_10S, events)::accept))
                .hasSameSizeAs(results(sink -> TidemarkWindows.run(Shape.TUMBLING_10S, events, sink)))
                .allSatisfy(result -> assertThat(result.sum()).isBetween(400L, 600L));
    }

    @Test
    void theFloorAddsUpWhatTheWindowsDo() throws Exception {
        Tick[] events = Tick.stream(250_000, 1000);

        Map<String, Long> windowed = results(sink -> TidemarkWindows.run(Shape.TUMBLING_10S, events, sink)).stream()
                .collect(Collectors.groupingBy(Result::key, Collectors.summingLong(Result::sum)));

        assertThat(Floor.sum(events))
                .hasSize(1000)
                .allSatisfy((key, sum) -> assertThat(sum).containsExactly(windowed.get(key)));
    }

    @ParameterizedTest
    @EnumSource
    void noSituationLosesAnEvent(Situation situation) throws Exception {
        long total = Arrays.stream(Tick.stream(50_000, situation == Situation.SCATTERED ? 10 : 1000))
                .mapToLong(Tick::value)
                .sum();

        assertThat(results(situation.prepare(50_000)::accept).stream()
                        .mapToLong(Result::sum)
                        .sum())
                .isEqualTo(total);
    }

    @ParameterizedTest
    @EnumSource
    void noNeighbourLosesAnEvent(Neighbour job) {
        int events = 20_000;
        long total = Arrays.stream(Tick.stream(events, job.keys))
                .mapToLong(Tick::value)
                .sum();
        long[] sum = {0};

        job.prepare(events).accept((key, start, end, value) -> sum[0] += value);

        assertThat(sum[0])
                .isEqualTo(
                        switch (job) {
                            case COUNT -> events;
                            case SLIDING -> 60 * total;
                            case SLIDING_MANY_KEYS -> 5 * total;
                            default -> total;
                        });
    }

    @ParameterizedTest
    @EnumSource
    void everyParserGivesTheTimesThatJavaTimeGives(TextParser parser) {
        DateTimeFormatter formatter = parser.format.formatter();
        for (boolean scattered : new boolean[] {false, true}) {
            String[] texts = parser.format.texts(20_000, scattered);
            long expected = Arrays.stream(texts)
                    .mapToLong(text -> formatter.parse(text, Instant::from).toEpochMilli())
                    .reduce(0, (hash, time) -> 31 * hash + time);

            assertThat(parser.over(texts).getAsLong()).isEqualTo(expected);
        }
    }

    @Test
    void theFlinkJobGivesTheSameSumsWithEitherStrategy() throws Exception {
        FlinkJobBenchmark job = new FlinkJobBenchmark();
        job.start(120_000);
        try {
            List<Set<Object>> byHand = List.of(Set.copyOf(job.text()), Set.copyOf(job.number()));
            job.generated = true;

            assertThat(List.of(Set.copyOf(job.text()), Set.copyOf(job.number())))
                    .allMatch(sums -> sums.size() > 2000)
                    .isEqualTo(byHand);
        } finally {
            job.stop();
        }
    }

    @Test
    void theCompileBenchmarkRunsTheProcessorOnlyWhereItSaysSo() throws IOException {
        CompileBenchmark benchmark = new CompileBenchmark();
        benchmark.write();
        Path generated = benchmark.folder.resolve("events/Event199Watermarks.class");
        try {
            benchmark.withoutProcessor();
            assertThat(generated).doesNotExist();
            benchmark.withProcessor();
            assertThat(generated).exists();
        } finally {
            benchmark.delete();
        }
    }

    private static List<Result> results(Run run) throws Exception {
        List<Result> results = new ArrayList<>();
        run.into((key, start, end, sum) -> results.add(new Result(key.toString(), start, end, sum)));
        Collections.sort(results);
        return results;
    }
}
