package dev.tidemark.benchmarks;

import dev.tidemark.benchmarks.Jmh.Score;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Each {@link RealJob} beside one sum, on the window workloads. */
@State(Scope.Benchmark)
public class RealJobBenchmark {
    @Param("SUM")
    public RealJob job = RealJob.SUM;

    @Param("TUMBLING_10S")
    public Shape shape = Shape.TUMBLING_10S;

    @Param("1000")
    public int keys;

    /** Whether the events come in order of time, so that nearly each is its key's latest. */
    @Param("false")
    public boolean sorted;

    private Consumer<Sink> run = sink -> {};

    static Table summaries(Jmh jmh) {
        Table table = new Table("ns per event", "One sum", "Summary", "of one sum", "By hand", "of one sum");
        for (WindowTables.Workload workload : WindowTables.WORKLOADS) {
            double sum = measure(jmh, RealJob.SUM, workload.shape(), workload.keys(), false)
                    .nanos();
            double summary = measure(jmh, RealJob.SUMMARY, workload.shape(), workload.keys(), false)
                    .nanos();
            double byHand = measure(jmh, RealJob.BY_HAND, workload.shape(), workload.keys(), false)
                    .nanos();
            table.row(workload.name(), sum, summary, Table.ratio(summary, sum), byHand, Table.ratio(byHand, sum));
        }
        return table;
    }

    static Table percentiles(Jmh jmh) {
        Table table = new Table("Three percentiles", "ns per event", "of one sum", "Bytes per event");
        addRow(table, jmh, "tumbling 10 s, 1,000 keys", RealJob.PERCENTILES, Shape.TUMBLING_10S, false);
        addRow(table, jmh, "sliding 60 s by 1 s, 1,000 keys", RealJob.PERCENTILES, Shape.SLIDING_60S, false);
        return table;
    }

    static Table steps(Jmh jmh) {
        Table table = new Table("Job", "ns per event", "of one sum", "Bytes per event");
        Shape tumbling = Shape.TUMBLING_10S;
        addRow(table, jmh, "tumbling with `idleAfter`", RealJob.IDLE_AFTER, tumbling, false);
        addRow(table, jmh, "the quiet shop, against tumbling", RealJob.TIMERS, tumbling, false);
        addRow(table, jmh, "the same on sorted events, which each move a timer", RealJob.TIMERS, tumbling, true);
        addRow(table, jmh, "tumbling with early results every 2 s", RealJob.EARLY, tumbling, false);
        addRow(table, jmh, "sliding with early results every 2 s", RealJob.EARLY, Shape.SLIDING_60S, false);
        addRow(table, jmh, "tumbling with gaps", RealJob.GAPS, tumbling, false);
        addRow(table, jmh, "tumbling, then sums of the sums", RealJob.CHAIN, tumbling, false);
        return table;
    }

    private static void addRow(Table table, Jmh jmh, String name, RealJob job, Shape shape, boolean sorted) {
        double sum = measure(jmh, RealJob.SUM, shape, 1_000, sorted).nanos();
        Score score = measure(jmh, job, shape, 1_000, sorted);
        table.row(name, score.nanos(), Table.ratio(score.nanos(), sum), score.bytes());
    }

    private static Score measure(Jmh jmh, RealJob job, Shape shape, int keys, boolean sorted) {
        return jmh.perEvent(
                RealJobBenchmark.class,
                "run",
                WindowTables.EVENTS,
                Map.of("job", job, "shape", shape, "keys", keys, "sorted", sorted));
    }

    @Setup
    public void build() {
        Tick[] ticks = Tick.stream(WindowTables.EVENTS, keys);
        if (sorted) {
            // Made anew, so that they lie in memory in the order in which they are read.
            ticks = Arrays.stream(ticks)
                    .sorted(Comparator.comparingLong(Tick::time))
                    .map(tick -> new Tick(tick.key(), tick.value(), tick.time()))
                    .toArray(Tick[]::new);
        }
        run = job.prepare(shape, ticks);
        Jmh.compactHeap();
    }

    @Benchmark
    public Object run() {
        Totals totals = new Totals();
        run.accept(totals);
        return totals;
    }
}
