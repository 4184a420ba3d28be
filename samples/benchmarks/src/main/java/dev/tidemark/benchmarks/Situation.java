package dev.tidemark.benchmarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMinutes;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.benchmarks.TextFormat.IsoLine;
import dev.tidemark.benchmarks.TextFormat.LocalLine;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** The tumbling workload under conditions that are less kind, and closer to production. */
public enum Situation {
    PLAIN("the tumbling workload, for comparison"),
    FRESH_KEYS("a fresh `String` key in each event"),
    LONG_KEYS("`Long` keys, boxed for each event"),
    BUSY_JVM("after four other jobs and event types in the JVM"),
    ISO_TEXT("the time as ISO text"),
    SCATTERED("times scattered over ten years, in calendar days, 10 keys"),
    IDLENESS("with idleness"),
    LIVE("with idleness and `startLive`, one pushing thread");

    static final int EVENTS = 2_000_000;

    /** An event whose key is a number. */
    @WatermarkPolicy(outOfOrderness = "5s")
    public record Reading(
            long sensor, long value, @EventTime long time) {}

    /** An event whose time is an object. */
    @WatermarkPolicy(outOfOrderness = "5s")
    public record Payment(
            Integer account, long cents, @EventTime Instant at) {}

    final String label;

    Situation(String label) {
        this.label = label;
    }

    /** Builds the events, and returns the run. */
    Consumer<Sink> prepare(int events) {
        Tick[] ticks = Tick.stream(events, this == SCATTERED ? 10 : 1_000);
        Shape shape = Shape.TUMBLING_10S;
        return switch (this) {
            case PLAIN -> sink -> TidemarkWindows.run(shape, ticks, sink);
            case FRESH_KEYS -> {
                Tick[] fresh = withFreshKeys(ticks);
                yield sink -> TidemarkWindows.run(shape, fresh, sink);
            }
            case LONG_KEYS -> readings(ticks, shape);
            case BUSY_JVM -> {
                runOtherJobs(Arrays.copyOf(ticks, events / 10));
                yield PLAIN.prepare(events);
            }
            case ISO_TEXT -> isoLines(ticks, shape);
            case SCATTERED -> scattered(ticks);
            case IDLENESS -> sink -> TidemarkWindows.run(withIdleness(shape), ticks, sink);
            case LIVE -> sink -> live(ticks, shape, sink);
        };
    }

    /** The strings have no hash yet, as when they come from a deserializer. */
    static Tick[] withFreshKeys(Tick[] ticks) {
        return Arrays.stream(ticks)
                .map(tick -> new Tick(String.valueOf(tick.key().toCharArray()), tick.value(), tick.time()))
                .toArray(Tick[]::new);
    }

    private static Consumer<Sink> readings(Tick[] ticks, Shape shape) {
        Reading[] readings = Arrays.stream(ticks)
                .map(tick -> new Reading(numberOf(tick), tick.value(), tick.time()))
                .toArray(Reading[]::new);
        var job = Job.over(Situation_ReadingWatermarks.strategy())
                .keyBy(Reading::sensor)
                .window(shape.windows())
                .aggregate(Aggregates.sumLong(Reading::value));
        return sink -> TidemarkWindows.run(job, readings, sink);
    }

    private static Consumer<Sink> isoLines(Tick[] ticks, Shape shape) {
        IsoLine[] lines = TextFormat.isoLines(ticks);
        var job = Job.over(TextFormat_IsoLineWatermarks.strategy())
                .keyBy(IsoLine::key)
                .window(shape.windows())
                .aggregate(Aggregates.sumLong(IsoLine::value));
        return sink -> TidemarkWindows.run(job, lines, sink);
    }

    private static Consumer<Sink> scattered(Tick[] ticks) {
        Duration years = ofDays(3653);
        SplittableRandom random = new SplittableRandom(2);
        Tick[] scattered = Arrays.stream(ticks)
                .map(tick -> new Tick(tick.key(), tick.value(), tick.time() - random.nextLong(years.toMillis())))
                .toArray(Tick[]::new);
        var job = TidemarkWindows.job(
                TickWatermarks.strategy().withOutOfOrderness(years.plusDays(1)),
                Windows.calendar(ChronoUnit.DAYS, ZoneId.of(TextFormat.ZONE)));
        return sink -> TidemarkWindows.run(job, scattered, sink);
    }

    private static Job<Tick, WindowResult<String, Long>> withIdleness(Shape shape) {
        return TidemarkWindows.job(TickWatermarks.strategy().withIdleness(ofMinutes(1)), shape.windows());
    }

    private static void live(Tick[] ticks, Shape shape, Sink sink) {
        try (Pipeline<Tick> pipeline = Pipeline.builder(withIdleness(shape)).startLive(sink::accept)) {
            for (Tick tick : ticks) {
                pipeline.push(tick);
            }
            pipeline.finish();
        }
    }

    /** Teaches the JIT that every call into a user's function has many targets, so that it inlines none. */
    private static void runOtherJobs(Tick[] ticks) {
        LocalLine[] lines = TextFormat.localLines(ticks);
        var sliding = Job.over(TextFormat_LocalLineWatermarks.strategy())
                .filter(line -> line.value() > 0)
                .keyBy(LocalLine::key)
                .window(Shape.SLIDING_60S.windows())
                .aggregate(Aggregates.maxLong(LocalLine::value));
        Payment[] payments = Arrays.stream(ticks)
                .map(tick -> new Payment(numberOf(tick), tick.value(), Instant.ofEpochMilli(tick.time())))
                .toArray(Payment[]::new);
        var counts = Job.over(Situation_PaymentWatermarks.strategy())
                .keyBy(Payment::account)
                .window(Shape.TUMBLING_60S.windows())
                .aggregate(Aggregates.count());
        List<Consumer<Sink>> others = List.of(
                readings(ticks, Shape.SESSION_300MS),
                isoLines(ticks, Shape.TUMBLING_10S),
                sink -> TidemarkWindows.run(sliding, lines, sink),
                sink -> TidemarkWindows.run(counts, payments, sink));
        for (int round = 0; round < 5; round++) {
            others.forEach(other -> other.accept(new Totals()));
        }
    }

    private static int numberOf(Tick tick) {
        return Integer.parseInt(tick.key().substring("key-".length()));
    }
}
