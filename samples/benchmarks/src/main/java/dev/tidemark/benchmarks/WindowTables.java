package dev.tidemark.benchmarks;

import dev.tidemark.benchmarks.Jmh.Score;
import java.util.List;
import java.util.Map;

/** The tables about the four window workloads. */
final class WindowTables {
    static final int EVENTS = 4_000_000;

    private static final Score LEFT_OUT = new Score(Double.NaN, Double.NaN);

    /** Flink gets fewer events where it is slow. */
    record Workload(String name, Shape shape, int keys, int flinkEvents) {}

    static final List<Workload> WORKLOADS = List.of(
            new Workload("tumbling 10 s, 1,000 keys", Shape.TUMBLING_10S, 1_000, EVENTS),
            new Workload("sliding 60 s by 1 s, 1,000 keys", Shape.SLIDING_60S, 1_000, 100_000),
            new Workload("session gap 300 ms, 1,000 keys", Shape.SESSION_300MS, 1_000, 500_000),
            new Workload("tumbling 60 s, 1,000,000 keys", Shape.TUMBLING_60S, 1_000_000, 2_000_000));

    private final Jmh jmh;

    WindowTables(Jmh jmh) {
        this.jmh = jmh;
    }

    Table speed() {
        Table table = new Table("ns per event", "Floor", "Tidemark", "of the floor", "Flink", "Jet");
        for (Workload workload : WORKLOADS) {
            double floor =
                    measure("floor", Shape.TUMBLING_10S, workload.keys, EVENTS).nanos();
            double tidemark = tidemark(workload).nanos();
            double jet = peer("jet", workload, EVENTS).nanos();
            table.row(
                    workload.name,
                    floor,
                    tidemark,
                    Table.ratio(tidemark, floor),
                    flink(workload).nanos(),
                    jet);
        }
        return table;
    }

    Table memory() {
        Table table =
                new Table("Bytes", "Tidemark allocates per event", "Flink", "Tidemark holds per open window", "Flink");
        for (Workload workload : WORKLOADS) {
            Tick[] held = Tick.stream(Math.min(workload.flinkEvents, 1_000_000), workload.keys);
            table.row(
                    workload.name,
                    tidemark(workload).bytes(),
                    flink(workload).bytes(),
                    Footprint.perWindow(sink -> TidemarkWindows.hold(workload.shape, held, sink)),
                    jmh.quick
                            ? Double.NaN
                            : Footprint.perWindow(sink -> FlinkWindows.hold(workload.shape, held, sink)));
        }
        return table;
    }

    Table growth() {
        Table table = new Table("Ten times the…", "ns per event before", "after", "Change", "Results per event");
        double tumbling = tidemark(Shape.TUMBLING_10S, 1_000, EVENTS);
        grown(table, "events, tumbling", tumbling, tidemark(Shape.TUMBLING_10S, 1_000, 10 * EVENTS), "");
        for (Workload workload : WORKLOADS.subList(0, 3)) {
            grown(
                    table,
                    "keys, " + workload.name.substring(0, workload.name.indexOf(' ')),
                    tidemark(workload).nanos(),
                    tidemark(workload.shape, 10_000, EVENTS),
                    Table.ratio(results(workload.shape, 10_000), results(workload.shape, 1_000)));
        }
        grown(
                table,
                "overlap, 60 to 600",
                tidemark(Shape.SLIDING_60S, 1_000, EVENTS),
                tidemark(Shape.SLIDING_600S, 1_000, EVENTS),
                Table.ratio(results(Shape.SLIDING_600S, 1_000), results(Shape.SLIDING_60S, 1_000)));
        grown(table, "partitions, 1 to 10", tumbling, partitioned(10), "");
        grown(table, "partitions, 10 to 100", partitioned(10), partitioned(100), "");
        return table;
    }

    private static void grown(Table table, String what, double before, double after, String results) {
        table.row(what, before, after, Table.ratio(after, before), results);
    }

    private static double results(Shape shape, int keys) {
        Totals totals = new Totals();
        TidemarkWindows.run(shape, Tick.stream(EVENTS, keys), totals);
        return (double) totals.results;
    }

    private Score tidemark(Workload workload) {
        return measure("tidemark", workload.shape, workload.keys, EVENTS);
    }

    private double tidemark(Shape shape, int keys, int events) {
        return measure("tidemark", shape, keys, events).nanos();
    }

    private double partitioned(int partitions) {
        return jmh.perEvent(WindowBenchmark.class, "tidemarkPartitioned", EVENTS, Map.of("partitions", partitions))
                .nanos();
    }

    private Score flink(Workload workload) {
        return peer("flink", workload, workload.flinkEvents);
    }

    private Score peer(String method, Workload workload, int events) {
        return jmh.quick ? LEFT_OUT : measure(method, workload.shape, workload.keys, events);
    }

    private Score measure(String method, Shape shape, int keys, int events) {
        return jmh.perEvent(
                WindowBenchmark.class, method, events, Map.of("shape", shape, "keys", keys, "events", events));
    }
}
