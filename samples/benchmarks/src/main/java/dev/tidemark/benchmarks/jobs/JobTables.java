package dev.tidemark.benchmarks.jobs;

import static dev.tidemark.benchmarks.jobs.Workload.HOT_ITEMS;
import static dev.tidemark.benchmarks.jobs.Workload.MANY_KEYS;
import static dev.tidemark.benchmarks.jobs.Workload.SESSIONS;
import static dev.tidemark.benchmarks.jobs.Workload.SLIDING;
import static dev.tidemark.benchmarks.jobs.Workload.TUMBLING;

import dev.tidemark.benchmarks.Table;
import java.util.List;
import java.util.stream.Stream;

/** The tables of whole Flink jobs. A quick one has shorter runs, and leaves out the peers. */
public final class JobTables {
    private static final List<Workload> SUMS = List.of(TUMBLING, SLIDING, SESSIONS, MANY_KEYS, HOT_ITEMS);

    /** 70 seconds of event time, which fill the longest window. */
    private static final long EVENTS_BEFORE_A_CHECKPOINT = 700_000;

    private final boolean quick;

    public JobTables(boolean quick) {
        this.quick = quick;
    }

    public Table onHeap() {
        Table table = new Table("ns per event in a Flink job", "Tidemark", "DataStream", "Flink SQL", "Faster by");
        for (Workload workload : those(/* sparse= */ false)) {
            double ours = measure(workload, Contender.TIDEMARK, "hashmap");
            double dataStream = measure(workload, Contender.DATASTREAM, "hashmap");
            // SQL cannot give out late events.
            double sql = workload == Workload.ON_LATE ? Double.NaN : measure(workload, Contender.SQL, "hashmap");
            table.row(workload.title, ours, dataStream, sql, Table.ratio(sql < dataStream ? sql : dataStream, ours));
        }
        table.row("The source alone", "", measure(TUMBLING, Contender.SOURCE, "hashmap"), "", "");
        return table;
    }

    public Table onRocksDb() {
        Table table = new Table("ns per event on RocksDB", "Tidemark", "DataStream", "Faster by");
        for (Workload workload : SUMS) {
            double ours = measure(workload, Contender.TIDEMARK, "rocksdb");
            double dataStream = measure(workload, Contender.DATASTREAM, "rocksdb");
            table.row(workload.title, ours, dataStream, Table.ratio(dataStream, ours));
        }
        return table;
    }

    /** The peers of a workload are those that have the feature. They do not run with ten times the buffer. */
    public Table joins(String backend) {
        Table table = new Table("ns per event on " + backend, "Tidemark", "DataStream", "Flink SQL", "Faster by");
        for (JoinWorkload workload : JoinWorkload.values()) {
            double ours = measure(workload, Contender.TIDEMARK, backend);
            double dataStream = workload == JoinWorkload.BETWEEN || workload == JoinWorkload.BETWEEN_HOT
                    ? measure(workload, Contender.DATASTREAM, backend)
                    : Double.NaN;
            double sql = workload.scale == 1 ? measure(workload, Contender.SQL, backend) : Double.NaN;
            table.row(workload.title, ours, dataStream, sql, Table.ratio(dataStream < sql ? dataStream : sql, ours));
        }
        return table;
    }

    public Table sparse() {
        Table table = new Table("ns per event on RocksDB", "Tidemark", "DataStream", "Of DataStream");
        for (Workload workload : those(/* sparse= */ true)) {
            double ours = measure(workload, Contender.TIDEMARK, "rocksdb");
            double dataStream = measure(workload, Contender.DATASTREAM, "rocksdb");
            table.row(workload.title, ours, dataStream, Table.ratio(ours, dataStream));
        }
        return table;
    }

    private static List<Workload> those(boolean sparse) {
        return Stream.of(Workload.values())
                .filter(workload -> workload.sparse == sparse)
                .toList();
    }

    public Table checkpoints() {
        Table table = new Table("kB in a checkpoint", "Tidemark", "DataStream", "Flink SQL");
        try {
            Cluster cluster = new Cluster();
            try {
                for (Workload workload : SUMS) {
                    table.row(
                            workload.title,
                            kilobytes(cluster, workload, Contender.TIDEMARK),
                            kilobytes(cluster, workload, Contender.DATASTREAM),
                            kilobytes(cluster, workload, Contender.SQL));
                }
            } finally {
                cluster.stop();
            }
        } catch (Exception e) {
            throw new IllegalStateException("A job failed", e);
        }
        return table;
    }

    private double measure(FlinkWorkload workload, Contender contender, String backend) {
        // A million keys need longer runs to get past their first window.
        int seconds = quick ? 1 : workload == MANY_KEYS ? 6 : workload instanceof JoinWorkload ? 2 : 3;
        return isLeftOut(contender) ? Double.NaN : Measurement.fork(workload, contender, backend, seconds);
    }

    private double kilobytes(Cluster cluster, Workload workload, Contender contender) throws Exception {
        return isLeftOut(contender)
                ? Double.NaN
                : (double) cluster.checkpointSize(workload, contender, EVENTS_BEFORE_A_CHECKPOINT) / 1000;
    }

    private boolean isLeftOut(Contender contender) {
        return quick && contender != Contender.TIDEMARK;
    }
}
