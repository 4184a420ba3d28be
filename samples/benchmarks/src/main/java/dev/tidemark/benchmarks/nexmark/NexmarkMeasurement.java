package dev.tidemark.benchmarks.nexmark;

import dev.tidemark.benchmarks.Table;
import dev.tidemark.benchmarks.jobs.Cluster;
import dev.tidemark.benchmarks.jobs.Contender;
import dev.tidemark.benchmarks.jobs.Measurement;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Times queries as whole Flink jobs of one contender, in one JVM. The arguments are the queries, the contender, the state
 * backend, and the seconds that a run is to take, as in {@code q5,join sql rocksdb 1.5}. It prints ns an event for each.
 */
public final class NexmarkMeasurement {
    private static final double SECONDS = 1.5;

    private NexmarkMeasurement() {}

    public static void main(String[] args) throws Exception {
        List<Query> queries = Stream.of(args[0].toUpperCase(Locale.ROOT).split(","))
                .map(Query::valueOf)
                .toList();
        Contender contender = Contender.valueOf(args[1].toUpperCase(Locale.ROOT));
        double seconds = Double.parseDouble(args[3]);
        Event[] events = Events.generate(Query.MOST_EVENTS);
        Cluster cluster = new Cluster();
        try {
            for (Query query : queries) {
                System.out.println(Measurement.nanosPerEvent(cluster, query, contender, args[2], events, seconds));
            }
        } finally {
            cluster.stop();
        }
    }

    /** A quick table leaves out the peers. */
    public static Table table(String backend, boolean quick) {
        Query[] queries = Query.values();
        double[] leftOut = new double[queries.length];
        Arrays.fill(leftOut, Double.NaN);
        double[] ours = fork(Contender.TIDEMARK, backend);
        double[] dataStream = quick ? leftOut : fork(Contender.DATASTREAM, backend);
        double[] sql = quick ? leftOut : fork(Contender.SQL, backend);
        Table table =
                new Table("ns per event on " + backend, "Tidemark", "DataStream", "Flink SQL", "Against the faster");
        double product = 1;
        for (int i = 0; i < queries.length; i++) {
            double faster = Math.min(dataStream[i], sql[i]);
            table.row(queries[i].title, ours[i], dataStream[i], sql[i], Table.ratio(faster, ours[i]));
            product *= faster / ours[i];
        }
        table.row("Geometric mean", "", "", "", Table.ratio(Math.pow(product, 1.0 / queries.length), 1));
        return table;
    }

    private static double[] fork(Contender contender, String backend) {
        String all = Stream.of(Query.values()).map(Query::name).collect(Collectors.joining(","));
        return Measurement.fork(NexmarkMeasurement.class, "3g", all, contender, backend, SECONDS);
    }
}
