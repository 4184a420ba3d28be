package dev.tidemark.benchmarks.neighbours;

import dev.tidemark.benchmarks.Jmh;
import dev.tidemark.benchmarks.Sink;
import dev.tidemark.benchmarks.Table;
import dev.tidemark.benchmarks.Totals;
import java.util.Map;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Each {@link Neighbour}. A call is a whole run, from an empty state to the last result. */
@State(Scope.Benchmark)
public class NeighbourBenchmark {
    private static final int EVENTS = 1_500_000;

    @Param("TUMBLING")
    public Neighbour job = Neighbour.TUMBLING;

    /** Whether the JVM must have the first release's runtime instead of today's. */
    @Param("false")
    public boolean released;

    private Consumer<Sink> run = sink -> {};

    @Setup
    public void build() {
        if (released != FirstRelease.isRunning()) {
            throw new IllegalStateException("The class path has the wrong version of the runtime");
        }
        run = job.prepare(EVENTS);
        Jmh.compactHeap();
    }

    @Benchmark
    public Object run() {
        Totals totals = new Totals();
        run.accept(totals);
        return totals;
    }

    public static Table table(Jmh jmh) {
        Table table = new Table("Job", "ns per event", "Against", "ns per event", "Ratio");
        row(
                table,
                "`inOrder()` on 100 keys",
                nanos(jmh, Neighbour.IN_ORDER),
                "a tumbling count",
                nanos(jmh, Neighbour.COUNT));
        double manyKeys = nanos(jmh, Neighbour.TUMBLING_MANY_KEYS);
        row(
                table,
                "Sessions of 30 s on 200,000 keys",
                nanosWarmedLonger(jmh, Neighbour.SESSIONS_MANY_KEYS),
                "tumbling 10 s on those keys",
                manyKeys);
        row(
                table,
                "Sliding 10 s by 2 s on 200,000 keys",
                nanosWarmedLonger(jmh, Neighbour.SLIDING_MANY_KEYS),
                "tumbling 10 s on those keys",
                manyKeys);
        FirstRelease release = FirstRelease.build();
        row(
                table,
                "`idleAfter`, `advanceAfter` and `maxFuture`",
                nanos(jmh, Neighbour.PRODUCTION_POLICY),
                "a bound alone",
                nanos(jmh, Neighbour.TUMBLING));
        row(
                table,
                "Tumbling 10 s on 1,000 keys",
                nanos(jmh, Neighbour.TUMBLING),
                "release 0.1.0",
                nanos(jmh, Neighbour.TUMBLING, release));
        row(
                table,
                "Sliding 60 s by 1 s on 1,000 keys",
                nanos(jmh, Neighbour.SLIDING),
                "release 0.1.0",
                nanos(jmh, Neighbour.SLIDING, release));
        return table;
    }

    private static void row(Table table, String job, double nanos, String relative, double relativeNanos) {
        table.row(job, nanos, relative, relativeNanos, Table.ratio(nanos, relativeNanos));
    }

    private static double nanos(Jmh jmh, Neighbour job) {
        return jmh.perEvent(NeighbourBenchmark.class, "run", EVENTS, Map.of("job", job))
                .nanos();
    }

    private static double nanosWarmedLonger(Jmh jmh, Neighbour job) {
        return jmh.perEventWarmedLonger(NeighbourBenchmark.class, "run", EVENTS, Map.of("job", job))
                .nanos();
    }

    private static double nanos(Jmh jmh, Neighbour job, FirstRelease release) {
        Map<String, ?> parameters = Map.of("job", job, "released", true);
        return release.measure(() -> jmh.perEvent(NeighbourBenchmark.class, "run", EVENTS, parameters)
                .nanos());
    }
}
