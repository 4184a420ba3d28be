package dev.tidemark.snapshot;

import static dev.tidemark.testing.RandomRuns.assertRestartsChangeNothing;
import static dev.tidemark.testing.RandomRuns.windows;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The same results in the same order, with the same rounding, firings, watermarks and status, however often it restarts. */
class RandomRestartsTest {
    private static final int JOBS = Integer.getInteger("tidemark.restarts.jobs", 400);

    /** Sevenths round differently in every other order of adding. */
    private static final List<Aggregate<Event, ?, ?>> AGGREGATES = List.of(
            Aggregates.count(),
            Aggregates.minLong(Event::value),
            Aggregates.sumDouble(event -> event.value() / 7.0),
            Aggregates.mean(event -> event.value() / 7.0),
            Aggregates.toList(),
            Aggregates.reduce((one, other) -> one.value() > other.value() ? one : other),
            Aggregates.top(2, event -> event.value() % 3),
            new Parts.Trail(),
            new Parts.Histogram(),
            new Parts.SumAndDistinct());

    @Test
    @Tag("slow")
    void randomJobsGiveTheSameTrace() {
        Set<String> seen = new HashSet<>();
        for (int seed = 0; seed < JOBS; seed++) {
            Random random = new Random(31L * seed + 7);
            random.nextLong();
            for (String line : assertRestartsChangeNothing(job(random), 120, random.nextLong())) {
                Stream.of("EARLY", "ON_TIME", "LATE", "late ", "refused")
                        .filter(line::contains)
                        .forEach(seen::add);
            }
        }
        assertThat(seen).hasSize(5);
    }

    @Test
    void panesThatAreLargeEnoughForBatchesGiveTheSameTrace() {
        Random random = new Random(1);
        for (Windows windows : List.of(Windows.tumbling(ofMillis(40)), Windows.sliding(ofMillis(80), ofMillis(40)))) {
            List<Event> events = Stream.generate(
                            () -> Event.of("k" + random.nextInt(40_000), random.nextInt(15), random.nextInt(99)))
                    .limit(30_000)
                    .toList();
            assertSameWithRestarts(
                    keyed().window(windows).aggregate(AGGREGATES.get(2)), events.size(), events::get, 9_973);
        }
    }

    @Test
    void sessionsFarAheadOfAWatermarkThatIsHeldBackGiveTheSameTrace() {
        Job<Event, ?> job = Job.over(Parts.BOUNDED.withOutOfOrderness(Duration.ofSeconds(2)))
                .keyBy(Event::key)
                .window(Windows.session(ofMillis(10)))
                .aggregate(AGGREGATES.get(3));
        assertSameWithRestarts(job, 3_000, i -> Event.of("k" + i % 3, i - i * 7_919L % 900, i), 101);
    }

    @Test
    void earlyResultsOfManyPassingKeysGiveTheSameTrace() {
        Job<Event, ?> job = keyed().window(Windows.tumbling(ofMillis(10)))
                .earlyResults(ofMillis(700))
                .aggregate(AGGREGATES.get(0));
        assertSameWithRestarts(job, 9_000, i -> Event.of("k" + i * 7_919L % 1_500, i / 4, 1), 397);
    }

    @Test
    void windowsAtTheEndsOfTimeAndCalendarWindowsGiveTheSameTrace() {
        Windows days = Windows.calendar(ChronoUnit.DAYS, ZoneId.of("Europe/Berlin"), Duration.ofHours(18));
        for (Windows windows : List.of(
                Windows.sliding(ofMillis(25), ofMillis(10), ofMillis(9)), Windows.session(ofMillis(10)), days)) {
            long margin = windows.shape().margin();
            long[] times = {
                Long.MIN_VALUE + margin + 1,
                Long.MIN_VALUE + margin + 30,
                Long.MIN_VALUE + margin + 50,
                -1,
                1_761_436_800_000L,
                Long.MAX_VALUE - margin - 40,
                Long.MAX_VALUE - margin,
                Long.MAX_VALUE - margin
            };
            for (Aggregate<Event, ?, ?> aggregate : List.of(AGGREGATES.get(0), AGGREGATES.get(4))) {
                assertSameWithRestarts(
                        keyed().window(windows).aggregate(aggregate), times.length, i -> Event.at(times[i]), 1);
                assertSameWithRestarts(
                        keyed().window(windows)
                                .allowedLateness(ofMillis(50))
                                .earlyResults(ofMillis(100))
                                .aggregate(aggregate),
                        times.length,
                        i -> Event.at(times[i]),
                        1);
            }
        }
    }

    private static void assertSameWithRestarts(Job<Event, ?> job, int events, IntFunction<Event> event, int every) {
        Run unbroken = new Run(job);
        Run restarted = new Run(job);
        for (int i = 0; i < events; i++) {
            unbroken.push(event.apply(i));
            restarted.push(event.apply(i));
            if (i % every == 0) {
                restarted.restart();
            }
        }
        for (Run run : List.of(unbroken, restarted)) {
            run.noteStatus();
            run.pipeline.finish();
        }
        assertThat(restarted.trace).hasSizeGreaterThan(5).isEqualTo(unbroken.trace);
    }

    private static Job.Keyed<Event, String> keyed() {
        return Job.over(Parts.BOUNDED).keyBy(Event::key);
    }

    private static Job<Event, ?> job(Random random) {
        WatermarkStrategy<Event> strategy =
                random.nextInt(12) == 0 ? WatermarkStrategy.forProcessingTime() : Parts.BOUNDED;
        strategy = strategy.withOutOfOrderness(ofMillis(random.nextInt(60)));
        for (int wrappers = random.nextInt(3); wrappers > 0; wrappers--) {
            strategy = strategy.withIdleness(ofMillis(500 + random.nextInt(2000)));
        }
        Job.Keyed<Event, String> keyed =
                Job.over(strategy).filter(event -> event.value() >= 0).keyBy(Event::key);
        Aggregate<Event, ?, ?> aggregate = AGGREGATES.get(random.nextInt(AGGREGATES.size()));
        return switch (random.nextInt(8)) {
            case 0 -> process(keyed, random);
            case 1 -> process(keyed, random).then(events -> windows(events.keyBy(Event::key), aggregate, true, random));
            case 2 ->
                process(keyed, random).then(events -> process(events.keyBy(event -> "k" + event.value() % 2), random));
            case 3 -> ranked(windows(keyed, aggregate, false, random));
            default -> windows(keyed, aggregate, true, random);
        };
    }

    private static Job<Event, Event> process(Job.Keyed<Event, String> keyed, Random random) {
        return random.nextBoolean()
                ? keyed.process(new Parts.Reminders())
                : keyed.inOrder().process(new Parts.Reminders());
    }

    private static <R extends WindowResult<String, ?>> Job<Event, ?> ranked(Job<Event, R> job) {
        return job.then(results -> results.window(Windows.sliding(ofMillis(40), ofMillis(20)))
                .aggregate(
                        Aggregates.<R>top(2, result -> result.value().toString().length())));
    }
}
