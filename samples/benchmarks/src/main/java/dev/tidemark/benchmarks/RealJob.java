package dev.tidemark.benchmarks;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.annotations.summary.Count;
import dev.tidemark.annotations.summary.Max;
import dev.tidemark.annotations.summary.Min;
import dev.tidemark.annotations.summary.Percentile;
import dev.tidemark.annotations.summary.Sum;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import java.util.Arrays;
import java.util.function.Consumer;

/** Jobs that ask for more than one sum. Each gives its sums or its medians to the sink, and uses every other figure too. */
public enum RealJob {
    SUM,
    SUMMARY,
    BY_HAND,
    PERCENTILES,
    IDLE_AFTER,
    TIMERS,
    EARLY,
    GAPS,
    CHAIN;

    /** The figures of {@link #SUMMARY} and {@link #BY_HAND}. */
    @Summary(Tick.class)
    public record Figures(
            @Count long count,
            @Sum("value") long sum,
            @Min("value") long min,
            @Max("value") long max) {}

    /** The figures of {@link #PERCENTILES}. */
    @Summary(Tick.class)
    public record Percentiles(
            @Percentile(value = "value", at = 50) double median,
            @Percentile(value = "value", at = 90) double p90,
            @Percentile(value = "value", at = 99) double p99) {}

    /** A tick whose policy has idleness. */
    @WatermarkPolicy(outOfOrderness = "5s", idleAfter = "1m")
    public record Patient(String key, long value, @EventTime long time) {}

    /** Returns a whole run, from an empty state to the last result. */
    Consumer<Sink> prepare(Shape shape, Tick[] ticks) {
        var keyed = Job.over(TickWatermarks.strategy()).keyBy(Tick::key);
        var windowed = keyed.window(shape.windows());
        Aggregate<Tick, ?, Long> sum = Aggregates.sumLong(Tick::value);
        return switch (this) {
            case SUM -> sums(windowed.aggregate(sum), ticks);
            case SUMMARY -> figures(windowed.aggregate(RealJob_FiguresAggregate.create()), ticks);
            case BY_HAND -> figures(windowed.aggregate(new ByHand()), ticks);
            case PERCENTILES -> medians(windowed.aggregate(RealJob_PercentilesAggregate.create()), ticks);
            case IDLE_AFTER -> patient(shape, ticks);
            case TIMERS -> sums(keyed.process(new Quiet()), ticks);
            case EARLY -> sums(windowed.earlyResults(ofSeconds(2)).aggregate(sum), ticks);
            case GAPS -> sums(windowed.aggregate(sum, Gaps.value(0L, ofMinutes(1))), ticks);
            case CHAIN ->
                sums(
                        windowed.aggregate(sum)
                                .then(results -> results.keyBy(WindowResult::key)
                                        .window(Shape.TUMBLING_60S.windows())
                                        .aggregate(Aggregates.sumLong(WindowResult::value))),
                        ticks);
        };
    }

    private static <T> Consumer<Sink> sums(Job<T, WindowResult<String, Long>> job, T[] events) {
        return sink -> TidemarkWindows.run(job, events, sink);
    }

    private static Consumer<Sink> figures(Job<Tick, WindowResult<String, Figures>> job, Tick[] ticks) {
        return sink -> TidemarkWindows.push(job, ticks, result -> {
            Figures figures = result.value();
            boolean sound = figures.count > 0 && figures.min <= figures.max;
            sink.accept(result.key(), result.start(), result.end(), sound ? figures.sum : -1);
        });
    }

    private static Consumer<Sink> medians(Job<Tick, WindowResult<String, Percentiles>> job, Tick[] ticks) {
        return sink -> TidemarkWindows.push(job, ticks, result -> {
            Percentiles figures = result.value();
            boolean sound = figures.median <= figures.p90 && figures.p90 <= figures.p99;
            sink.accept(result.key(), result.start(), result.end(), sound ? (long) figures.median : -1);
        });
    }

    private static Consumer<Sink> patient(Shape shape, Tick[] ticks) {
        var job = Job.over(RealJob_PatientWatermarks.strategy())
                .keyBy(Patient::key)
                .window(shape.windows())
                .aggregate(Aggregates.sumLong(Patient::value));
        return sums(
                job,
                Arrays.stream(ticks)
                        .map(tick -> new Patient(tick.key(), tick.value(), tick.time()))
                        .toArray(Patient[]::new));
    }

    private record ByHand() implements Aggregate<Tick, long[], Figures> {
        @Override
        public long[] create() {
            return new long[] {0, 0, Long.MAX_VALUE, Long.MIN_VALUE};
        }

        @Override
        public long[] add(long[] figures, Tick tick) {
            return fold(figures, 1, tick.value(), tick.value(), tick.value());
        }

        @Override
        public long[] merge(long[] first, long[] second) {
            return fold(first, second[0], second[1], second[2], second[3]);
        }

        private static long[] fold(long[] figures, long count, long sum, long min, long max) {
            figures[0] += count;
            figures[1] += sum;
            figures[2] = Math.min(figures[2], min);
            figures[3] = Math.max(figures[3], max);
            return figures;
        }

        @Override
        public Figures result(long[] figures) {
            return new Figures(figures[0], figures[1], figures[2], figures[3]);
        }

        @Override
        public boolean mergesInAnyOrder() {
            return true;
        }
    }

    /** The manual's quiet shop: an event that is its key's latest moves the key's timer. */
    private record Quiet() implements KeyedProcess<String, Tick, Long, WindowResult<String, Long>> {
        @Override
        public void onEvent(Tick tick, Context<String, Long, WindowResult<String, Long>> context) {
            long due = context.timestamp() + 60_000;
            Long earlier = context.state();
            if (earlier == null || earlier < due) {
                if (earlier != null) {
                    context.cancelTimer(earlier);
                }
                context.setState(due);
                context.setTimer(due);
            }
        }

        @Override
        public void onTimer(long time, Context<String, Long, WindowResult<String, Long>> context) {
            context.emit(WindowResult.ofLong(context.key(), time - 60_000, time, 0, context.watermark()));
            context.setState(null);
        }
    }
}
