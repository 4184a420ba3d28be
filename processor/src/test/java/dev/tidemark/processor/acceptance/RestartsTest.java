package dev.tidemark.processor.acceptance;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.RandomRuns;
import dev.tidemark.testing.Run;
import dev.tidemark.testing.StoredRuns;
import dev.tidemark.testing.StoredRuns.Stored;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Generated generators and summaries across a snapshot. Their classes have a loader of their own, as in a container. */
class RestartsTest {
    /** The stored file is of the first, and of {@code Candle}. */
    private static final List<String> POLICIES = List.of(
            "outOfOrderness = '30ms', punctuatedBy = 'marker && value > 900', idleAfter = '2s', advanceAfter = '3s'",
            "outOfOrderness = '20ms', advanceAfter = '3s'",
            "outOfOrderness = '20ms'",
            "punctuatedBy = 'marker', advanceAfter = '2s'",
            "outOfOrderness = '40ms', idleAfter = '1s', emitOnEveryEvent = true",
            "outOfOrderness = '40ms', timeLag = '30s', maxFuture = '50ms', idleAfter = '1s'");

    private static final Compiled COMPILED = compile();

    @Test
    @Tag("slow")
    void randomJobsWithEveryPolicyAndASummaryGiveTheSameTrace() {
        Random random = new Random(1);
        for (int job = 0; job < 10 * POLICIES.size(); job++) {
            Job<Event, ?> candles =
                    trades(job % POLICIES.size(), keyed -> RandomRuns.windows(keyed, summary("Candle"), true, random));
            RandomRuns.assertRestartsChangeNothing(candles, 120, random.nextLong());
        }
    }

    @Test
    void advanceAfterClosesTheLastWindowThoughNothingComesAfterTheRestart() {
        Run run = new Run(counts(1));
        run.push(Event.at(1_000));
        run.tickAfter(2_000);
        Snapshot snapshot = run.pipeline.snapshot(Map.of());
        run.clock.advance(Duration.ofDays(1));
        run.restore(snapshot);
        run.trace.clear();

        run.tickAfter(999);
        assertThat(run.trace).isEmpty();
        run.tickAfter(1);
        assertThat(run.trace).containsExactly("null 1000 1010 ON_TIME at 3979 = 1", "watermark 3979");
    }

    @Test
    void aPolicyThatGainsAdvanceAfterGoesOnFromTheHighestTimeOfTheOldOne() {
        for (WatermarkStrategy<Event> old :
                List.of(strategy(2), WatermarkStrategy.of(Event::time).withOutOfOrderness(ofMillis(500)))) {
            Run before = new Run(counts(old));
            before.push(Event.at(1_000));
            Run after = new Run(counts(1));
            after.restore(before.pipeline.snapshot(Map.of()));
            after.tickAfter(3_000);
            assertThat(after.pipeline.watermark()).isEqualTo(3_979);
        }
    }

    @Test
    void anotherSummaryIsRefusedWithTheFigureThatDiffers() {
        Function<String, Job<Event, ?>> job = name ->
                trades(2, keyed -> keyed.window(Windows.tumbling(ofMillis(10))).aggregate(summary(name)));
        Snapshot snapshot = new Run(job.apply("High")).pipeline.snapshot(Map.of());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Pipeline.builder(job.apply("Low")).restore(snapshot))
                .withMessageContainingAll("in step 2", "Max", "Min")
                .withMessageNotContaining("trades");
    }

    @Test
    void aSnapshotOfFormatOneGoesOnAsIfUnbroken() throws IOException {
        Job<Event, ?> job =
                trades(0, keyed -> keyed.window(Windows.tumbling(ofMillis(60))).aggregate(summary("Candle")));
        StoredRuns.assertEachGoesOnAsIfUnbroken(
                Path.of("src/test/resources/format-1.snapshots"),
                List.of(new Stored(
                        "generated", () -> StoredRuns.play(new Run(job, builder -> builder.partitions(2)), 0, 40))));
    }

    private static Job<Event, ?> counts(int policy) {
        return counts(strategy(policy));
    }

    private static Job<Event, ?> counts(WatermarkStrategy<Event> strategy) {
        return Job.over(strategy).window(Windows.tumbling(ofMillis(10))).aggregate(Aggregates.count());
    }

    @SuppressWarnings("unchecked")
    private static <R> Job<Event, R> trades(int policy, Function<Job.Keyed<Object, String>, Job<Object, R>> last) {
        return Job.over(strategy(policy))
                .keyBy(Event::key)
                .process((KeyedProcess<String, Event, Object, Object>) COMPILED.call("Trade", "ofEvents"))
                .then(trades ->
                        last.apply(trades.keyBy((Job.KeyFunction<Object, String>) COMPILED.call("Trade", "bySymbol"))));
    }

    @SuppressWarnings("unchecked")
    private static WatermarkStrategy<Event> strategy(int policy) {
        return (WatermarkStrategy<Event>) (WatermarkStrategy<?>) COMPILED.strategy("Policy" + policy);
    }

    @SuppressWarnings("unchecked")
    private static Aggregate<Object, ?, Object> summary(String name) {
        return (Aggregate<Object, ?, Object>) COMPILED.call(name + "Aggregate", "create");
    }

    private static Compiled compile() {
        List<String> sources = new ArrayList<>(List.of(
                """
                import dev.tidemark.pipeline.*;
                record Trade(String symbol, int size, double price, BigDecimal fee, Optional<Instant> paid, DayOfWeek day, List<Long> legs) {
                    static KeyedProcess<String, dev.tidemark.testing.Event, Object, Trade> ofEvents() {
                        return (e, context) -> context.emit(new Trade(e.key(), (int) e.value() % 7, e.value() / 7.0,
                                e.marker() ? null : BigDecimal.valueOf(e.value(), 2),
                                Optional.of(Instant.ofEpochMilli(e.value())).filter(at -> e.value() % 3 != 0),
                                DayOfWeek.of(1 + Math.floorMod(e.value(), 7)), List.of(e.value() % 2)));
                    }

                    static Job.KeyFunction<Trade, String> bySymbol() {
                        return Trade::symbol;
                    }
                }""",
                """
                @Summary(Trade.class)
                record Candle(@Count long trades, @First("price") double open, @Last("legs") List<Long> legs,
                        @Sum("size") long volume, @Sum("price") double prices, @Sum("fee") BigDecimal fees,
                        @Min("symbol") String symbol, @Max("paid") Instant paid, @Max(value = "size", where = "size > 3") Integer large,
                        @Mean("price") double mean, @StdDev("price") double spread, @First("day") DayOfWeek day,
                        @Distinct("size") long sizes, @Distinct("price") long levels, @Distinct("legs") long routes) {}""",
                "@Summary(Trade.class) record High(@Count long trades, @Max(\"price\") double price) {}",
                "@Summary(Trade.class) record Low(@Count long trades, @Min(\"price\") double price) {}"));
        for (int i = 0; i < POLICIES.size(); i++) {
            sources.add("@WatermarkPolicy(" + POLICIES.get(i).replace('\'', '"') + ") interface Policy" + i
                    + " { @EventTime static long time(dev.tidemark.testing.Event event) { return event.time(); } }");
        }
        return new Javac()
                .alsoOnClassPath(Javac.locationOf(Event.class))
                .run(sources)
                .succeeded();
    }
}
