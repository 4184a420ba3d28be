package dev.tidemark.benchmarks.neighbours;

import static java.time.Duration.ofSeconds;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.benchmarks.Sink;
import dev.tidemark.benchmarks.Tick;
import dev.tidemark.benchmarks.TickWatermarks;
import dev.tidemark.benchmarks.TidemarkWindows;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.util.Arrays;
import java.util.function.Consumer;

/** The jobs of the table {@code neighbours}. Each runs in a pipeline with the default settings. */
public enum Neighbour {
    COUNT(100),
    IN_ORDER(100),
    TUMBLING(1_000),
    SLIDING(1_000),
    PRODUCTION_POLICY(1_000),
    TUMBLING_MANY_KEYS(200_000),
    SESSIONS_MANY_KEYS(200_000),
    SLIDING_MANY_KEYS(200_000);

    /** A tick with the policy that the manual advises for production. */
    @WatermarkPolicy(outOfOrderness = "5s", idleAfter = "1m", advanceAfter = "1m", maxFuture = "1h")
    public record Guarded(String key, long value, @EventTime long time) {}

    public final int keys;

    Neighbour(int keys) {
        this.keys = keys;
    }

    /** Builds the events, and returns a whole run from an empty state to the last result. */
    public Consumer<Sink> prepare(int events) {
        Tick[] ticks = Tick.stream(events, keys);
        Windows tumbling = Windows.tumbling(ofSeconds(10));
        return switch (this) {
            case COUNT -> counts(tumbling, ticks);
            case IN_ORDER -> inOrder(ticks);
            case TUMBLING, TUMBLING_MANY_KEYS -> sums(tumbling, ticks);
            case SLIDING -> sums(Windows.sliding(ofSeconds(60), ofSeconds(1)), ticks);
            case PRODUCTION_POLICY -> guarded(tumbling, ticks);
            case SESSIONS_MANY_KEYS -> sums(Windows.session(ofSeconds(30)), ticks);
            case SLIDING_MANY_KEYS -> sums(Windows.sliding(ofSeconds(10), ofSeconds(2)), ticks);
        };
    }

    private static Consumer<Sink> sums(Windows windows, Tick[] ticks) {
        var job = TidemarkWindows.job(TickWatermarks.strategy(), windows);
        return sink -> TidemarkWindows.run(job, ticks, sink);
    }

    private static Consumer<Sink> counts(Windows windows, Tick[] ticks) {
        var job = Job.over(TickWatermarks.strategy())
                .keyBy(Tick::key)
                .window(windows)
                .aggregate(Aggregates.count());
        return sink -> TidemarkWindows.run(job, ticks, sink);
    }

    /** The process hands each event on, so that the figure is the cost of ordering. */
    private static Consumer<Sink> inOrder(Tick[] ticks) {
        KeyedProcess<String, Tick, Void, Tick> handOn = (tick, context) -> context.emit(tick);
        var job = Job.over(TickWatermarks.strategy()).keyBy(Tick::key).inOrder().process(handOn);
        return sink -> TidemarkWindows.push(
                job, ticks, tick -> sink.accept(tick.key(), tick.time(), tick.time(), tick.value()));
    }

    private static Consumer<Sink> guarded(Windows windows, Tick[] ticks) {
        var job = Job.over(Neighbour_GuardedWatermarks.strategy())
                .keyBy(Guarded::key)
                .window(windows)
                .aggregate(Aggregates.sumLong(Guarded::value));
        Guarded[] events = Arrays.stream(ticks)
                .map(tick -> new Guarded(tick.key(), tick.value(), tick.time()))
                .toArray(Guarded[]::new);
        return sink -> TidemarkWindows.run(job, events, sink);
    }
}
