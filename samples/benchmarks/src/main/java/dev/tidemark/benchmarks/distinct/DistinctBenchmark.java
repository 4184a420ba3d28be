package dev.tidemark.benchmarks.distinct;

import static java.time.Duration.ofSeconds;

import dev.tidemark.benchmarks.Footprint;
import dev.tidemark.benchmarks.Jmh;
import dev.tidemark.benchmarks.Table;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.window.Windows;
import java.lang.ref.Reference;
import java.util.Locale;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A {@code @Distinct} in sliding windows beside the same in tumbling ones, in a pipeline. */
@State(Scope.Benchmark)
public class DistinctBenchmark {
    private static final int EVENTS = 1_500_000;
    private static final int MANY_USERS = 200_000;
    private static final int FEW_USERS = 200;

    /** The windows of a row, with their options. */
    public enum Shape {
        TUMBLING("tumbling 10 s"),
        SLIDING("sliding 60 s by 1 s"),
        LATENESS("the same with a lateness of 10 s"),
        EARLY("the same with early results every 2 s instead");

        final String title;

        Shape(String title) {
            this.title = title;
        }

        Job.Windowed<Visit, String> windows() {
            var pages = Job.over(VisitWatermarks.strategy()).keyBy(Visit::page);
            var sliding = pages.window(Windows.sliding(ofSeconds(60), ofSeconds(1)));
            return switch (this) {
                case TUMBLING -> pages.window(Windows.tumbling(ofSeconds(10)));
                case SLIDING -> sliding;
                case LATENESS -> sliding.allowedLateness(ofSeconds(10));
                case EARLY -> sliding.earlyResults(ofSeconds(2));
            };
        }
    }

    @Param("SLIDING")
    public Shape shape = Shape.SLIDING;

    @Param("200000")
    public int users;

    private Visit[] visits = {};
    private long checksum;

    public static Table table(Jmh jmh) {
        Table table =
                new Table("`@Distinct` on 100 keys", "ns per event", "of tumbling", "MB held", "MB in a snapshot");
        addRows(table, jmh, MANY_USERS, Shape.values());
        addRows(table, jmh, FEW_USERS, Shape.TUMBLING, Shape.SLIDING);
        return table;
    }

    private static void addRows(Table table, Jmh jmh, int users, Shape... shapes) {
        DistinctBenchmark run = new DistinctBenchmark();
        run.users = users;
        run.build();
        for (Shape shape : shapes) {
            run.shape = shape;
            double nanos = nanos(jmh, shape, users);
            Held held = run.hold();
            table.row(
                    shape == Shape.LATENESS || shape == Shape.EARLY
                            ? shape.title
                            : String.format(Locale.ROOT, "%,d users, %s", users, shape.title),
                    nanos,
                    Table.ratio(nanos, nanos(jmh, Shape.TUMBLING, users)),
                    (double) held.heap / 1e6,
                    (double) held.snapshot / 1e6);
        }
    }

    private static double nanos(Jmh jmh, Shape shape, int users) {
        return jmh.perEvent(DistinctBenchmark.class, "run", EVENTS, Map.of("shape", shape, "users", users))
                .nanos();
    }

    /** The bytes on the heap and in a snapshot, after the last event and before the end of the input. */
    private record Held(long heap, long snapshot) {}

    /** Leaves out the events and their strings, which are in the heap both with and without the pipeline. */
    private Held hold() {
        try {
            Held withEvents = holdWithEvents();
            return new Held(withEvents.heap - Footprint.usedHeap(), withEvents.snapshot);
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    private Held holdWithEvents() {
        Pipeline<Visit> pipeline = pushAll();
        return new Held(Footprint.usedHeap(), pipeline.snapshot(Map.of()).size());
    }

    @Setup
    public void build() {
        visits = Visit.stream(EVENTS, users);
        Jmh.compactHeap();
    }

    @Benchmark
    public long run() {
        pushAll().finish();
        return checksum;
    }

    private Pipeline<Visit> pushAll() {
        Pipeline<Visit> pipeline = Pipeline.builder(shape.windows().aggregate(Visit_AudienceAggregate.create()))
                .start(result -> checksum += result.value().users());
        for (Visit visit : visits) {
            pipeline.push(visit);
        }
        return pipeline;
    }
}
