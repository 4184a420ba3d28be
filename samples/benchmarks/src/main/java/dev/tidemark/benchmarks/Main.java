package dev.tidemark.benchmarks;

import dev.tidemark.benchmarks.distinct.DistinctBenchmark;
import dev.tidemark.benchmarks.jobs.JobTables;
import dev.tidemark.benchmarks.jobs.JoinBenchmark;
import dev.tidemark.benchmarks.kafka.KafkaBenchmark;
import dev.tidemark.benchmarks.neighbours.NeighbourBenchmark;
import dev.tidemark.benchmarks.nexmark.NexmarkBenchmark;
import dev.tidemark.benchmarks.nexmark.NexmarkMeasurement;
import dev.tidemark.benchmarks.snapshots.SnapshotBenchmark;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Runs the benchmarks and prints their tables in Markdown. The arguments are {@code quick} and names of tables. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        List<String> words = new ArrayList<>(Pattern.compile("tables=|[ ,]")
                .splitAsStream(String.join(" ", args))
                .filter(word -> !word.isEmpty())
                .toList());
        Jmh jmh = new Jmh(words.remove("quick"));
        WindowTables windows = new WindowTables(jmh);
        Map<String, Supplier<Table>> tables = new LinkedHashMap<>();
        tables.put("windows", windows::speed);
        tables.put("summaries", () -> RealJobBenchmark.summaries(jmh));
        tables.put("percentiles", () -> RealJobBenchmark.percentiles(jmh));
        tables.put("distinct", () -> DistinctBenchmark.table(jmh));
        tables.put("steps", () -> RealJobBenchmark.steps(jmh));
        tables.put("joins", () -> JoinBenchmark.table(jmh));
        tables.put("neighbours", () -> NeighbourBenchmark.table(jmh));
        tables.put("snapshots", () -> SnapshotBenchmark.table(jmh.quick));
        tables.put("text", () -> TextBenchmark.table(jmh));
        tables.put("memory", windows::memory);
        tables.put("growth", windows::growth);
        tables.put("situations", () -> SituationBenchmark.table(jmh));
        tables.put("flink", () -> FlinkJobBenchmark.table(jmh));
        tables.put("kafka", () -> KafkaBenchmark.table(jmh.quick));
        JobTables jobs = new JobTables(jmh.quick);
        tables.put("jobs", jobs::onHeap);
        tables.put("rocksdb", jobs::onRocksDb);
        tables.put("flink-joins", () -> jobs.joins("hashmap"));
        tables.put("rocksdb-joins", () -> jobs.joins("rocksdb"));
        tables.put("sparse", jobs::sparse);
        tables.put("checkpoints", jobs::checkpoints);
        tables.put("nexmark", () -> NexmarkBenchmark.table(jmh));
        tables.put("flink-nexmark", () -> NexmarkMeasurement.table("hashmap", jmh.quick));
        tables.put("rocksdb-nexmark", () -> NexmarkMeasurement.table("rocksdb", jmh.quick));
        tables.put("compile", () -> CompileBenchmark.table(jmh));
        if (!tables.keySet().containsAll(words)) {
            words.removeAll(tables.keySet());
            System.err.println("There is no table " + words + ". Choose from " + tables.keySet() + ", or add quick.");
            System.exit(2);
        }
        StringBuilder report = new StringBuilder();
        for (String name : words.isEmpty() ? tables.keySet() : words) {
            report.append('\n').append(Objects.requireNonNull(tables.get(name)).get());
        }
        System.out.printf(
                "%nJava %s on %d cores%n%s",
                Runtime.version(), Runtime.getRuntime().availableProcessors(), report);
    }
}
