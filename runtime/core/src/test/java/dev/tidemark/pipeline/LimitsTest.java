package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.sums;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.testing.Event;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(120)
class LimitsTest {
    @ParameterizedTest
    @MethodSource("dev.tidemark.pipeline.Jobs#allKinds")
    void atTheLimitANewWindowIsRefusedWithWhatHoldsTheWatermarkBack(Windows windows) {
        Set<String> keys = new HashSet<>();
        Pipeline<Event> pipeline = Pipeline.builder(sums(ASCENDING, windows))
                .partitions(2)
                .maxOpenWindows(2)
                .start(result -> keys.add(result.key()));
        pipeline.push(Event.of("a", 1, 1));
        pipeline.push(Event.of("b", 1, 1));

        assertThatThrownBy(() -> pipeline.push(Event.of("c", 500, 1)))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll("maxOpenWindows is 2", "Partition 1 holds it back", "idleAfter");

        pipeline.push(Event.of("a", 2, 1));
        pipeline.removePartition(1);
        pipeline.push(Event.of("d", 500, 1));
        pipeline.finish();
        assertThat(keys).containsExactlyInAnyOrder("a", "b", "d");
        assertThat(pipeline.status().pushed()).isEqualTo(4);
    }

    @Test
    @Tag("slow")
    void endlessNewKeysAndAStuckWatermarkBothFitASmallHeap() throws Exception {
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx24m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        SmallHeap.class.getName())
                .redirectErrorStream(true)
                .start();

        String output = new String(child.getInputStream().readAllBytes(), UTF_8);

        assertThat(output.lines()).containsOnly("2000000 windowed", "refused").hasSize(12);
        assertThat(child.waitFor()).isZero();
    }

    static final class SmallHeap {
        private SmallHeap() {}

        public static void main(String[] args) {
            List<Job<Event, ?>> jobs = new ArrayList<>();
            Jobs.allKinds().forEach(windows -> jobs.add(sums(ASCENDING, windows)));
            jobs.add(Job.over(ASCENDING).keyBy(Event::key).<Void, Void>process((e, c) -> c.setTimer(e.time() + 10)));
            for (Job<Event, ?> job : jobs) {
                Pipeline<Event> flowing = Pipeline.builder(job).start(result -> {});
                LongStream.range(0, 2_000_000).forEach(i -> flowing.push(Event.of("k" + i, i / 1000 * 10, 1)));
                System.out.println(flowing.status().windowed() + " windowed");

                Pipeline<Event> stuck = Pipeline.builder(job).partitions(2).start(result -> {});
                try {
                    LongStream.range(0, 2_000_000).forEach(i -> stuck.push(Event.of("k" + i, i * 100, 1)));
                } catch (IllegalStateException e) {
                    System.out.println(e.getMessage().contains("maxOpenWindows") ? "refused" : e);
                }
            }
        }
    }

    @Test
    void aDaySlidingByASecondHoldsOneValueForEachSecondWithEvents() {
        long[] total = {0};
        var job = sums(ASCENDING, Windows.sliding(ofDays(1), ofSeconds(1)));
        Pipeline<Event> pipeline = Pipeline.builder(job).start(result -> total[0] += result.value());

        LongStream.range(0, 500_000).forEach(i -> pipeline.push(Event.at(i * 100)));
        assertThat(pipeline.status().openWindows()).isEqualTo(50_000);
        pipeline.finish();

        assertThat(total[0]).isEqualTo(500_000L * 86_400);
    }

    @ParameterizedTest
    @MethodSource("dev.tidemark.pipeline.Jobs#allKinds")
    void aJumpOfAgesDoesNotStepThroughEmptyWindows(Windows windows) {
        var results = Pipeline.builder(sums(ASCENDING, windows)).run(List.of(Event.at(0), Event.at(1L << 61)));

        assertThat(results).hasSizeBetween(2, 10);
    }

    private record Colliding(int id, AtomicLong comparisons) implements Comparable<Colliding> {
        @Override
        public int hashCode() {
            return 42;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Colliding that && compareTo(that) == 0;
        }

        @Override
        public int compareTo(Colliding other) {
            comparisons.incrementAndGet();
            return Integer.compare(id, other.id);
        }
    }

    @ParameterizedTest
    @MethodSource("dev.tidemark.pipeline.Jobs#allKinds")
    void manyKeysOfOneHashTakeFarFewerComparisonsThanTheirSquare(Windows windows) {
        int keys = 20_000;
        AtomicLong comparisons = new AtomicLong();
        var job = Job.over(ASCENDING)
                .keyBy(event -> new Colliding((int) event.value(), comparisons))
                .window(windows)
                .aggregate(Aggregates.count());
        List<Event> events = IntStream.range(0, 4 * keys)
                .mapToObj(i -> Event.of("", i < 2 * keys ? 1 : 1001, i % keys))
                .toList();

        var results = Pipeline.builder(job).run(events);

        assertThat(comparisons.get()).isLessThan(500L * events.size());
        assertThat(results).hasSizeGreaterThanOrEqualTo(2 * keys).allMatch(result -> result.value() == 2);
    }
}
