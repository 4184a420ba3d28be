package dev.tidemark.join;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.Warnings;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Rolling;
import dev.tidemark.window.Windows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RollingTest {
    private static final Job.Keyed<Event, String> KEYED = Job.over(
                    WatermarkStrategy.<Event>of(Event::time).withOutOfOrderness(ofMillis(20)))
            .keyBy(Event::key);

    @RegisterExtension
    final Warnings warnings = new Warnings();

    /** Hides a numeric aggregate, so that it runs as on Flink and not on a pipeline's arrays of numbers. */
    record Hidden<A, V>(Aggregate<Event, A, V> inner) implements Aggregate<Event, A, V> {
        @Override
        public A create() {
            return inner.create();
        }

        @Override
        public A add(A accumulator, Event event) {
            return inner.add(accumulator, event);
        }

        @Override
        public A merge(A first, A second) {
            return inner.merge(first, second);
        }

        @Override
        public V result(A accumulator) {
            return inner.result(accumulator);
        }

        @Override
        public boolean mergesInAnyOrder() {
            return true;
        }
    }

    static Stream<Aggregate<Event, ?, ?>> numeric() {
        return Stream.of(
                Aggregates.count(),
                Aggregates.minLong(Event::value),
                Aggregates.maxLong(Event::value),
                Aggregates.sumDouble(event -> event.value() / 7.0),
                Aggregates.minDouble(event -> event.value() == 3 ? Double.NaN : (double) event.value()),
                Aggregates.mean(event -> event.value() / 7.0));
    }

    @ParameterizedTest
    @MethodSource("numeric")
    void bothWaysGiveTheSameBitsAndTheSameStatusAcrossRestores(Aggregate<Event, ?, ?> aggregate) {
        Random random = new Random(1);
        Run fast = new Run(KEYED.rolling(ofMillis(40)).aggregate(aggregate));
        Run general = new Run(KEYED.rolling(ofMillis(40)).aggregate(new Hidden<>(aggregate)));
        for (long now = 0; now < 3000; now += random.nextInt(100) == 0 ? 70 : random.nextInt(2)) {
            Event event = Event.of("k" + random.nextInt(3), now - random.nextInt(25), random.nextInt(200) - 100L);
            fast.push(event);
            general.push(event);
            if (random.nextInt(100) == 0) {
                fast.restart();
                // The general way also counts the total of each key's back.
                assertThat(general.pipeline.status().openWindows()
                                - fast.pipeline.status().openWindows())
                        .isBetween(0L, 3L);
            }
        }
        assertThat(fast.trace).hasSizeGreaterThan(2000).isEqualTo(general.trace);
    }

    @Test
    void anEventWhoseValueCannotBeReadIsRefusedAtOnceAndTheRestGoOn() {
        var job = KEYED.rolling(ofMillis(10)).aggregate(Aggregates.sumLong(event -> 10 / event.value()));
        List<Long> sums = new ArrayList<>();
        var pipeline = Pipeline.builder(job).start(result -> sums.add(result.value()));
        pipeline.push(Event.of("a", 1, 5));
        assertThatThrownBy(() -> pipeline.push(Event.of("a", 2, 0))).isInstanceOf(ArithmeticException.class);
        pipeline.push(Event.of("a", 3, 2));
        pipeline.finish();
        assertThat(sums).containsExactly(2L, 7L);
    }

    @Test
    void aHugeRangeDoesNotOverflow() {
        var job = KEYED.rolling(ofMillis(Long.MAX_VALUE)).aggregate(Aggregates.count());
        assertThat(Pipeline.builder(job).run(List.of(Event.at(-5), Event.at(5), Event.at(Long.MAX_VALUE))))
                .extracting(Rolling::value)
                .containsExactly(1L, 2L, 2L);
    }

    @Test
    void itTakesTheResultsOfWindows() {
        var job = KEYED.window(Windows.tumbling(ofMillis(10)))
                .aggregate(Aggregates.count())
                .then(counts -> counts.keyBy(count -> count.key())
                        .rolling(ofMillis(10))
                        .aggregate(Aggregates.sumLong(count -> count.value())));
        assertThat(Pipeline.builder(job)
                        .run(Stream.of(1, 2, 11, 25, 90).map(Event::at).toList()))
                .extracting(Rolling::value)
                .containsExactly(2L, 3L, 2L, 1L);
    }

    @Test
    void anotherAggregateStartsEmptyWithKeepWhatFitsAndAShorterTopGoesOn() {
        var rolled = KEYED.rolling(ofMillis(100));
        var shorter = rolled.aggregate(Aggregates.topLong(1, Event::value));
        List<Object> tops = new ArrayList<>();
        for (Aggregate<Event, ?, ?> before : List.<Aggregate<Event, ?, ?>>of(
                Aggregates.topLong(2, Event::value), Aggregates.count(), new Hidden<>(Aggregates.count()))) {
            var first = Pipeline.builder(rolled.aggregate(before)).start(result -> {});
            List.of(Event.of("a", 1, 9), Event.of("a", 2, 8), Event.of("b", 50, 0))
                    .forEach(first::push);
            var results = Pipeline.builder(shorter)
                    .keepWhatFits()
                    .restore(first.snapshot(Map.of()))
                    .run(List.of(Event.of("a", 60, 1)));
            tops.add(results.get(results.size() - 1).value().get(0).value());
        }
        assertThat(tops).containsExactly(9L, 1L, 1L);
        assertThat(warnings.messages).hasSize(2);
    }
}
