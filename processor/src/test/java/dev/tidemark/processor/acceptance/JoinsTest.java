package dev.tidemark.processor.acceptance;

import static java.time.Duration.ZERO;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.join.Either;
import dev.tidemark.join.Joined;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.time.ManualClock;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Rolling;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Joins and rolling aggregates whose sides have generated strategies. */
class JoinsTest {
    private static final Compiled COMPILED = Javac.compile(
            "@WatermarkPolicy(idleAfter = \"1m\", advanceAfter = \"1m\") record Live(@EventTime Long at) {}",
            "@WatermarkPolicy(idleAfter = \"1m\") record Idle(@EventTime Long at) {}",
            "@WatermarkPolicy(outOfOrderness = \"5s\") record Plain(@EventTime(onInvalid = OnInvalid.SKIP) Long at) {}",
            "@WatermarkPolicy(maxFuture = \"1m\") record Guarded(@EventTime Long at) {}",
            """
            import dev.tidemark.annotations.summary.*;
            @Summary(Idle.class) record Recent(@Percentile(value = "second", at = 50) double median, @Distinct("at") long times) {
                static long second(Idle event) { return event.at() / 1000 % 60; }
            }""");
    private static final long NOON = Instant.parse("2025-06-01T12:00:00Z").toEpochMilli();

    private final ManualClock clock = new ManualClock(Instant.ofEpochMilli(NOON));
    private final List<Joined<Object, Object>> results = new ArrayList<>();

    private static Job.Keyed<Object, String> side(String name) {
        return Job.over(COMPILED.strategy(name)).keyBy(event -> "key");
    }

    private static Object event(String name, long seconds) {
        return COMPILED.event(name, NOON + seconds * 1000);
    }

    private Pipeline<Either<Object, Object>> paid(String left, String right) {
        var job = side(left).join(side(right)).between(ZERO, ofMinutes(15)).leftOuter();
        return Pipeline.builder(job).clock(clock).start(results::add);
    }

    private void pass(Pipeline<?> pipeline, int minutes) {
        for (int tick = 0; tick < 6 * minutes; tick++) {
            clock.advance(ofSeconds(10));
            pipeline.tick();
        }
    }

    @Test
    void anOrderComesAloneWhenBothStreamsHaveStopped() {
        var pipeline = paid("Live", "Live");
        pipeline.push(Either.left(event("Live", 0)));
        pass(pipeline, 14);
        assertThat(results).isEmpty();
        pass(pipeline, 3);
        assertThat(results).containsExactly(new Joined<>(event("Live", 0), null));
    }

    @Test
    void theStatusNamesTheSideThatHoldsTimeBackAndWhatItsPolicyLacks() {
        var pipeline = paid("Live", "Plain");
        pipeline.push(Either.left(event("Live", 0)));
        pipeline.push(Either.right(event("Plain", -10)));
        pass(pipeline, 20);
        assertThat(pipeline.status().explanation())
                .contains("Partition 1 of the right side (Plain.at) holds it back")
                .contains("Set idleAfter");

        pipeline = paid("Idle", "Plain");
        pipeline.push(Either.left(event("Idle", 0)));
        pipeline.push(Either.right(event("Plain", 1000)));
        assertThat(pipeline.status().explanation())
                .contains("Partition 0 of the left side (Idle.at) holds it back")
                .contains("A tick marks it idle after 1m");
    }

    @Test
    void eachSideHasItsOwnOnInvalid() {
        List<String> skipped = new ArrayList<>();
        var pipeline = Pipeline.builder(side("Live").join(side("Plain")).asOf().inner())
                .onInvalid((event, why) -> skipped.add(event + ": " + why))
                .start(results::add);
        pipeline.push(Either.right(COMPILED.event("Plain", (Object) null)));
        assertThat(skipped).singleElement().asString().startsWith("right Plain[at=null]: Plain.at");
        assertThatThrownBy(() -> pipeline.push(Either.left(COMPILED.event("Live", (Object) null))))
                .isInstanceOf(InvalidTimestampException.class);
    }

    @Test
    void aRateBehindTheWatermarkServesTheNextSaleAndOneOfTheSameTimeWinsInEitherOrder() {
        var job = side("Idle").join(side("Idle")).asOf().inner();
        Either<Object, Object> sale = Either.left(event("Idle", 5));
        Either<Object, Object> rate = Either.right(event("Idle", 5));
        Either<Object, Object> earlier = Either.right(event("Idle", 1));
        for (var events : List.of(List.of(earlier, sale, rate), List.of(earlier, rate, sale))) {
            assertThat(Pipeline.builder(job).run(events)).containsExactly(new Joined<>(sale.left(), rate.right()));
        }

        var pipeline = Pipeline.builder(job).start(results::add);
        pipeline.advanceWatermark(0, NOON + 4000);
        pipeline.advanceWatermark(1, NOON + 4000);
        List.of(earlier, sale).forEach(pipeline::push);
        pipeline.finish();
        assertThat(results).containsExactly(new Joined<>(sale.left(), earlier.right()));
    }

    @Test
    void afterAWatermarkFromTheFutureIsForgottenTheEventsOfThePresentAreJoinedAndRolled() {
        long future = 1_000_000_000;
        var before = Pipeline.builder(side("Idle").join(side("Idle")).asOf().leftOuter())
                .clock(clock)
                .start(pair -> {});
        for (long second : List.of(future, future + 1)) {
            before.push(Either.right(event("Idle", second)));
            before.push(Either.left(event("Idle", second)));
        }
        var after = Pipeline.builder(
                        side("Guarded").join(side("Guarded")).asOf().leftOuter())
                .clock(clock)
                .renamed("Idle", event("Guarded", 0).getClass())
                .restore(before.snapshot(Map.of()));
        assertThat(after.run(List.of(Either.right(event("Guarded", 1)), Either.left(event("Guarded", 2)))))
                .startsWith(new Joined<>(event("Guarded", 2), event("Guarded", 1)));

        for (Aggregate<Object, ?, ?> aggregate :
                List.<Aggregate<Object, ?, ?>>of(Aggregates.count(), Aggregates.top(5, event -> 0))) {
            var first = Pipeline.builder(side("Idle").rolling(ofSeconds(9)).aggregate(aggregate))
                    .clock(clock)
                    .start(each -> {});
            List.of(event("Idle", future), event("Idle", future + 1)).forEach(first::push);
            List<? extends Rolling<?, ?>> rolled = Pipeline.builder(
                            side("Guarded").rolling(ofSeconds(9)).aggregate(aggregate))
                    .clock(clock)
                    .renamed("Idle", event("Guarded", 0).getClass())
                    .restore(first.snapshot(Map.of()))
                    .run(List.of(event("Guarded", 1), event("Guarded", 2)));
            assertThat(rolled.get(1).value()).isIn(2L, List.of(event("Guarded", 1), event("Guarded", 2)));
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void aRollingSummaryWithAPercentileAndADistinctCountGoesOnAcrossASnapshot() {
        var summary = (Aggregate<Object, ?, ?>) COMPILED.call("RecentAggregate", "create");
        var builder = Pipeline.builder(side("Idle").rolling(ofSeconds(2)).aggregate(summary));
        List<String> values = new ArrayList<>();
        var pipeline = builder.start(result -> values.add(result.value().toString()));
        for (int second : List.of(1, 2, 2, 3, 4, 5, 9)) {
            pipeline.push(event("Idle", second));
            pipeline = builder.restore(pipeline.snapshot(Map.of()))
                    .start(result -> values.add(result.value().toString()));
        }
        pipeline.finish();
        assertThat(values.stream().map(value -> value.replaceAll("[^0-9.,]", "")))
                .containsExactly("1.0,1", "2.0,2", "2.0,2", "2.0,3", "2.0,3", "4.0,3", "9.0,1");
    }

    @Test
    void keysOfDifferentTypesDoNotCompile() {
        String join = """
                class Join {
                    record Order(long id) {}
                    record Payment(%s id) {}
                    Object job = dev.tidemark.pipeline.Job.over(dev.tidemark.watermark.WatermarkStrategy.forProcessingTime(Order.class))
                            .keyBy(Order::id)
                            .join(dev.tidemark.pipeline.Job.over(dev.tidemark.watermark.WatermarkStrategy.forProcessingTime(Payment.class))
                                    .keyBy(Payment::id));
                }""";
        assertThat(Javac.attempt(join.formatted("long")).errors()).isEmpty();
        assertThat(Javac.attempt(join.formatted("int")).errors())
                .singleElement()
                .asString()
                .contains("incompatible");
    }
}
