package dev.tidemark.benchmarks.jobs;

import dev.tidemark.benchmarks.Jmh;
import dev.tidemark.benchmarks.Table;
import dev.tidemark.benchmarks.Tick;
import dev.tidemark.join.Either;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.util.Map;
import java.util.stream.LongStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Each {@link JoinWorkload} in a pipeline, beside a tumbling sum of the same events by the same keys. */
@State(Scope.Benchmark)
public class JoinBenchmark {
    private static final int EVENTS = 2_000_000;

    @Param("BETWEEN")
    public String name = "BETWEEN";

    private JoinWorkload workload = JoinWorkload.BETWEEN;
    private Tick[] ticks = {};
    private long checksum;

    public static Table table(Jmh jmh) {
        Table table =
                new Table("ns per event in a pipeline", "The job", "A tumbling sum", "of the sum", "Bytes per event");
        for (JoinWorkload workload : JoinWorkload.values()) {
            Map<String, String> parameters = Map.of("name", workload.name());
            Jmh.Score job = jmh.perEvent(JoinBenchmark.class, "job", EVENTS, parameters);
            double sum = workload.scale > 1
                    ? Double.NaN
                    : jmh.perEvent(JoinBenchmark.class, "sum", EVENTS, parameters)
                            .nanos();
            table.row(workload.title, job.nanos(), sum, Table.ratio(job.nanos(), sum), job.bytes());
        }
        return table;
    }

    @Setup
    public void build() {
        workload = JoinWorkload.valueOf(name);
        Object[] keys = Contender.TIDEMARK.keys(workload);
        ticks = LongStream.range(0, EVENTS)
                .mapToObj(number ->
                        workload.event(number, (key, value, time) -> new Tick((String) keys[key], value, time)))
                .toArray(Tick[]::new);
        Jmh.compactHeap();
    }

    @Benchmark
    public long job() {
        if (workload.kind == JoinWorkload.Kind.ROLLING) {
            return pushAll(Pipeline.builder(workload.rolling()).start(result -> checksum += result.value()));
        }
        var pipeline =
                Pipeline.builder(workload.join()).start(pair -> checksum += JoinJobs.digest(pair.left(), pair.right()));
        for (Tick tick : ticks) {
            pipeline.push(JoinWorkload.isRight(tick.value()) ? Either.right(tick) : Either.left(tick));
        }
        pipeline.finish();
        return checksum;
    }

    @Benchmark
    public long sum() {
        var job = workload.keyed()
                .window(Windows.tumbling(Duration.ofSeconds(10)))
                .aggregate(Aggregates.sumLong(Tick::value));
        return pushAll(Pipeline.builder(job).start(result -> checksum += result.value()));
    }

    private long pushAll(Pipeline<Tick> pipeline) {
        for (Tick tick : ticks) {
            pipeline.push(tick);
        }
        pipeline.finish();
        return checksum;
    }
}
