package dev.tidemark.pipeline;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.NaiveWindows.Rules;
import dev.tidemark.pipeline.NaiveWindows.Window;
import dev.tidemark.testing.Event;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Streams with more keys, overlap and disorder than the conformance cases have, so that tables grow and are reused. */
class RandomWindowsTest {
    private record Checked<V>(Aggregate<Event, ?, V> aggregate, Function<LongStream, V> expected) {}

    /** The values are small whole numbers, so that floating-point sums are exact in any order. */
    private static final List<Checked<?>> AGGREGATES = List.of(
            new Checked<>(Aggregates.count(), LongStream::count),
            new Checked<>(Aggregates.sumLong(Event::value), LongStream::sum),
            new Checked<>(Aggregates.minLong(Event::value), v -> v.min().orElseThrow()),
            new Checked<>(Aggregates.maxLong(Event::value), v -> v.max().orElseThrow()),
            new Checked<>(Aggregates.sumDouble(RandomWindowsTest::half), v -> (double) v.sum() / 2),
            new Checked<>(
                    Aggregates.minDouble(RandomWindowsTest::half),
                    v -> (double) v.min().orElseThrow() / 2),
            new Checked<>(
                    Aggregates.maxDouble(RandomWindowsTest::half),
                    v -> (double) v.max().orElseThrow() / 2),
            new Checked<>(
                    Aggregates.mean(RandomWindowsTest::half), v -> v.average().orElseThrow() / 2),
            new Checked<>(new SortedValues(false), v -> v.sorted().boxed().toList()),
            new Checked<>(new SortedValues(true), v -> v.sorted().boxed().toList()));

    @Test
    @Tag("slow")
    void everyAggregateAgreesWithTheNaiveRulesAtEveryStep() {
        for (int seed = 0; seed < 400; seed++) {
            Random random = new Random(seed * 7919L);
            Rules rules = rules(random);
            List<Event> events = events(random);
            NaiveWindows naive = new NaiveWindows(rules);
            List<List<Window>> steps = new ArrayList<>();
            events.forEach(event -> steps.add(naive.push(event)));
            steps.add(naive.advance(Long.MAX_VALUE));
            for (Checked<?> checked : AGGREGATES) {
                verify("seed " + seed + ", " + rules, rules, events, steps, naive.late, checked);
            }
        }
    }

    @Test
    void theStatusKnowsWhenTheNextWindowIsDueAtEveryStep() {
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(seed * 104_729L);
            Rules rules = rules(random);
            NaiveWindows naive = new NaiveWindows(rules);
            var job = Job.over(Jobs.ASCENDING.withOutOfOrderness(ofMillis(rules.bound())))
                    .keyBy(Event::key)
                    .window(rules.windows())
                    .allowedLateness(ofMillis(rules.lateness()))
                    .aggregate(Aggregates.count());
            Pipeline<Event> pipeline = Pipeline.builder(job).onLate(event -> {}).start(result -> {});
            for (Event event : events(random)) {
                naive.push(event);
                pipeline.push(event);
                assertThat(pipeline.status().nextDue())
                        .as("seed %d, %s", seed, rules)
                        .isEqualTo(naive.nextDue());
            }
        }
    }

    private static <V> void verify(
            String name, Rules rules, List<Event> events, List<List<Window>> steps, long late, Checked<V> checked) {
        List<WindowResult<String, V>> out = new ArrayList<>();
        var job = Job.over(Jobs.ASCENDING.withSourceWatermarks())
                .keyBy(Event::key)
                .window(rules.windows())
                .allowedLateness(ofMillis(rules.lateness()))
                .aggregate(checked.aggregate);
        try (Pipeline<Event> pipeline =
                Pipeline.builder(job).onLate(event -> {}).start(out::add)) {
            for (int step = 0; step < steps.size(); step++) {
                if (step < events.size()) {
                    pipeline.push(events.get(step));
                }
                int refired = out.size();
                pipeline.advanceWatermark(
                        0, step < events.size() ? events.get(step).time() - rules.bound() - 1 : Long.MAX_VALUE);
                Set<WindowResult<String, V>> expected = steps.get(step).stream()
                        .map(w -> WindowResult.of(w.key(), w.start(), w.end(), valueOf(w, checked), 0))
                        .collect(Collectors.toSet());
                if (out.size() != steps.get(step).size() || !expected.equals(new HashSet<>(out))) {
                    assertThat(out).as("%s, step %d", name, step).containsExactlyInAnyOrderElementsOf(expected);
                }
                if (out.size() > refired + 1) {
                    assertThat(out.subList(refired, out.size()))
                            .as(name)
                            .isSortedAccordingTo(Comparator.comparingLong(WindowResult::end));
                }
                out.clear();
            }
            assertThat(pipeline.status().late()).as(name).isEqualTo(late);
            assertThat(pipeline.status().openWindows()).as(name).isZero();
        }
    }

    private static <V> V valueOf(Window window, Checked<V> checked) {
        return checked.expected.apply(window.values().stream().mapToLong(Long::longValue));
    }

    private static Rules rules(Random random) {
        long size = 1L + random.nextInt(random.nextBoolean() ? 12 : 120);
        long slide = switch (random.nextInt(4)) {
            case 0 -> 0;
            case 1 -> size;
            default -> 1 + size / 30 + random.nextInt(random.nextBoolean() ? 5 : 40);
        };
        long lateness = random.nextBoolean() ? 0 : random.nextInt(80);
        return new Rules(
                size, slide, random.nextInt(41) - 20, lateness, random.nextInt(random.nextBoolean() ? 10 : 300));
    }

    private static List<Event> events(Random random) {
        int keys = 1 + random.nextInt(random.nextBoolean() ? 4 : 150);
        int disorder = 1 + random.nextInt(random.nextBoolean() ? 20 : 400);
        long now = random.nextInt(2000) - 1500L;
        List<Event> events = new ArrayList<>();
        for (int i = 0; i < 400; i++) {
            now += random.nextInt(100) == 0 ? random.nextInt(1000) : random.nextInt(3);
            // Keys drift, so that old ones leave the tables while new ones come.
            String key = "k" + (random.nextInt(keys) + i / 100);
            events.add(Event.of(key, now - random.nextInt(disorder), random.nextInt(201) - 100));
        }
        return events;
    }

    private static double half(Event event) {
        return (double) event.value() / 2;
    }

    record SortedValues(boolean mergesInAnyOrder) implements Aggregate<Event, List<Long>, List<Long>> {
        @Override
        public List<Long> create() {
            return new ArrayList<>();
        }

        @Override
        public List<Long> add(List<Long> values, Event event) {
            values.add(event.value());
            return values;
        }

        @Override
        public List<Long> merge(List<Long> first, List<Long> second) {
            if (mergesInAnyOrder) {
                first.addAll(second);
                return first;
            }
            second.addAll(first);
            return second;
        }

        @Override
        public List<Long> result(List<Long> values) {
            return values.stream().sorted().toList();
        }
    }
}
