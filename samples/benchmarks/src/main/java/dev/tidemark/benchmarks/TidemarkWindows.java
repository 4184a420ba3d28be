package dev.tidemark.benchmarks;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.util.function.Consumer;

/** Tidemark through its public API, with a generated strategy and the default of a watermark after every event. */
public final class TidemarkWindows {
    private TidemarkWindows() {}

    public static Job<Tick, WindowResult<String, Long>> job(WatermarkStrategy<Tick> strategy, Windows windows) {
        return Job.over(strategy).keyBy(Tick::key).window(windows).aggregate(Aggregates.sumLong(Tick::value));
    }

    static void run(Shape shape, Tick[] events, Sink sink) {
        run(job(TickWatermarks.strategy(), shape.windows()), events, sink);
    }

    public static <T> void run(Job<T, ? extends WindowResult<?, Long>> job, T[] events, Sink sink) {
        push(job, events, sink::accept);
    }

    public static <T, R> void push(Job<T, R> job, T[] events, Consumer<? super R> sink) {
        try (Pipeline<T> pipeline = Pipeline.builder(job).onLate(event -> {}).start(sink)) {
            for (T event : events) {
                pipeline.push(event);
            }
            pipeline.finish();
        }
    }

    /** Deals the events out to the partitions in turn. */
    static void runPartitioned(Shape shape, int partitions, Tick[] events, Sink sink) {
        var job = job(TickWatermarks.strategy(), shape.windows());
        try (Pipeline<Tick> pipeline =
                Pipeline.builder(job).partitions(partitions).start(sink::accept)) {
            int partition = 0;
            for (Tick event : events) {
                pipeline.push(partition, event);
                partition = partition + 1 == partitions ? 0 : partition + 1;
            }
            pipeline.finish();
        }
    }

    /** Takes the events with no watermark, and returns what fires all their windows. */
    static AutoCloseable hold(Shape shape, Tick[] events, Sink sink) {
        var job = job(TickWatermarks.strategy().withSourceWatermarks(), shape.windows());
        Pipeline<Tick> pipeline = Pipeline.builder(job).start(sink::accept);
        for (Tick event : events) {
            pipeline.push(event);
        }
        return pipeline::finish;
    }
}
