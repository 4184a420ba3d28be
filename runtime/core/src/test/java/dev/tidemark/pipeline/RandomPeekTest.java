package dev.tidemark.pipeline;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.NaiveWindows.Rules;
import dev.tidemark.pipeline.RandomWindowsTest.SortedValues;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.RandomRuns;
import dev.tidemark.testing.Run;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Firing;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Peeks at random moments, into random windows with random options. */
class RandomPeekTest {
    private static final int SEEDS = Integer.getInteger("tidemark.peek.seeds", 80);

    /** Sevenths round differently in every other order of adding, and the others change their accumulators in place. */
    private static final List<Aggregate<Event, ?, ?>> AGGREGATES = List.of(
            Aggregates.mean(event -> event.value() / 7.0),
            Aggregates.top(2, event -> event.value() % 3),
            Aggregates.toList(),
            new SortedValues(true));

    @Test
    void aPeekGivesWhatTheNaiveRulesHold() {
        int windows = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed * 7919L);
            Rules rules = rules(random);
            var job = job(rules, random);
            var builder = Pipeline.builder(job).onLate(event -> {});
            Pipeline<Event> pipeline = builder.start(result -> {});
            NaiveWindows naive = new NaiveWindows(rules);
            int disorder = 1 + random.nextInt(200);
            long now = random.nextInt(400) - 300L;
            for (int i = 0; i < 100; i++) {
                now += random.nextInt(random.nextInt(20) == 0 ? 200 : 5);
                Event event = Event.of("k" + random.nextInt(4), now - random.nextInt(disorder), i);
                pipeline.push(event);
                naive.push(event);
                if (random.nextInt(25) == 0) {
                    pipeline = builder.restore(pipeline.snapshot(Map.of())).start(result -> {});
                }
                if (random.nextInt(8) == 0) {
                    String name = "seed " + seed + ", event " + i + ", " + rules;
                    String key = "k" + random.nextInt(5);
                    var all = unfired(naive);
                    var ofKey = all.stream().filter(w -> w.key().equals(key)).toList();
                    assertWindows(name, pipeline.peek(job), all, pipeline.watermark());
                    assertWindows(name, pipeline.peek(job, key), ofKey, pipeline.watermark());
                    windows += all.size();
                }
            }
        }
        assertThat(windows).isGreaterThan(50 * SEEDS);
    }

    @Test
    void peekingChangesNoResultStatusOrSnapshot() throws IOException {
        int windows = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed * 104_729L);
            windows += assertPeeksChangeNothing(AGGREGATES.get(seed % AGGREGATES.size()), random, "seed " + seed);
        }
        assertThat(windows).isGreaterThan(50 * SEEDS);
    }

    private static <V> int assertPeeksChangeNothing(Aggregate<Event, ?, V> aggregate, Random random, String name)
            throws IOException {
        var strategy =
                Jobs.ASCENDING.withOutOfOrderness(ofMillis(random.nextInt(80))).withIdleness(ofMillis(900));
        var job = RandomRuns.windows(Job.over(strategy).keyBy(Event::key), aggregate, true, random);
        Run left = new Run(job, builder -> builder.partitions(2));
        Run peeked = new Run(job, builder -> builder.partitions(2));
        int windows = 0;
        for (Consumer<Run> call : RandomRuns.script(2, 80, random)) {
            if (random.nextInt(3) == 0) {
                windows += peeked.pipeline.peek(job).size();
                windows += peeked.pipeline.peek(job, "k" + random.nextInt(3)).size();
            }
            if (random.nextInt(20) == 0) {
                assertThat(snapshotOf(peeked)).as(name).isEqualTo(snapshotOf(left));
                peeked.restart();
                left.restart();
            }
            call.accept(left);
            call.accept(peeked);
        }
        assertThat(peeked.trace).as(name).isEqualTo(left.trace);
        return windows;
    }

    private static byte[] snapshotOf(Run run) throws IOException {
        var bytes = new ByteArrayOutputStream();
        run.pipeline.snapshot(Map.of()).writeTo(bytes);
        return bytes.toByteArray();
    }

    private static <R extends WindowResult<?, ?>> void assertWindows(
            String name, List<R> peeked, List<R> expected, long watermark) {
        assertThat(new HashSet<>(peeked)).as(name).isEqualTo(new HashSet<>(expected));
        assertThat(peeked)
                .as(name)
                .hasSameSizeAs(expected)
                .isSortedAccordingTo(Comparator.comparingLong(WindowResult::end))
                .allMatch(window -> window.firing() == Firing.EARLY && window.watermark() == watermark);
    }

    private static List<WindowResult<String, List<Long>>> unfired(NaiveWindows naive) {
        return naive.unfired().stream()
                .map(w -> WindowResult.of(
                        w.key(),
                        w.start(),
                        w.end(),
                        w.values().stream().sorted().toList(),
                        0))
                .toList();
    }

    private static Rules rules(Random random) {
        long size = 1L + random.nextInt(40);
        long slide = switch (random.nextInt(5)) {
            case 0, 1 -> 0;
            case 2 -> size;
            default -> 1 + random.nextInt(15);
        };
        long lateness = random.nextBoolean() ? 0 : random.nextInt(80);
        return new Rules(size, slide, random.nextInt(41) - 20, lateness, random.nextInt(200));
    }

    private static Job<Event, WindowResult<String, List<Long>>> job(Rules rules, Random random) {
        var windowed = Job.over(Jobs.ASCENDING.withOutOfOrderness(ofMillis(rules.bound())))
                .keyBy(Event::key)
                .window(rules.windows())
                .allowedLateness(ofMillis(rules.lateness()));
        if (random.nextInt(3) == 0) {
            windowed = windowed.earlyResults(ofMillis(1 + random.nextInt(30)));
        }
        var aggregate = new SortedValues(random.nextInt(3) > 0);
        return rules.slide() != 0 && random.nextInt(3) == 0
                ? windowed.aggregate(aggregate, Gaps.previous(ofMillis(60)))
                : windowed.aggregate(aggregate);
    }
}
