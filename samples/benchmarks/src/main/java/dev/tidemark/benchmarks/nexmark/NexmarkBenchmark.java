package dev.tidemark.benchmarks.nexmark;

import dev.tidemark.benchmarks.Jmh;
import dev.tidemark.benchmarks.Table;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Each {@link Query} in a pipeline. */
@State(Scope.Benchmark)
public class NexmarkBenchmark {
    private static final int EVENTS = 2_000_000;

    @Param("Q5")
    public String name = "Q5";

    private Event[] events = {};
    private long checksum;

    public static Table table(Jmh jmh) {
        Table table = new Table("Nexmark in a pipeline", "ns per event", "Bytes per event");
        for (Query query : Query.values()) {
            Jmh.Score score = jmh.perEvent(NexmarkBenchmark.class, "query", EVENTS, Map.of("name", query.name()));
            table.row(query.title, score.nanos(), score.bytes());
        }
        return table;
    }

    @Setup
    public void build() {
        events = Events.generate(EVENTS);
    }

    @Benchmark
    public long query() {
        TidemarkQueries.of(Query.valueOf(name)).runInPipeline(events, digest -> checksum += digest);
        return checksum;
    }
}
