package dev.tidemark.flink;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.annotations.summary.Distinct;
import dev.tidemark.annotations.summary.Percentile;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.flink.Orders.Order;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Windows;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Guards the stored form of percentiles, on a cluster that refuses Kryo. The kept savepoint depends on the data here. */
class PercentileSavepointTest {
    private static final Path KEPT = Path.of("src/test/resources/savepoints/percentiles");
    private static final Map<String, Windows> WINDOWS = Map.of(
            "tumbling", Windows.tumbling(Duration.ofMinutes(1)),
            "sliding", Windows.sliding(Duration.ofMinutes(2), Duration.ofMinutes(1)),
            "sessions", Windows.session(Duration.ofMinutes(1)));

    /** At the savepoint, the shops have one order, a few, and enough for their values to be counted in pages. */
    private static final List<Order> ALL = IntStream.range(0, 200)
            .mapToObj(n -> new Order(
                    n % 170 == 0 ? "one" : n % 20 == 1 ? "few" : "many",
                    n * 7 % 12 * 1_000L,
                    n * 37 % 61 * 101 - 1_010,
                    n % 4 == 0 ? null : n % 5))
            .toList();

    private static final int STORED = 160;

    @Summary(Order.class)
    record Stored(
            @Percentile(value = "number", at = 50) double median,
            @Distinct("rating") long ratings,
            @Percentile(value = "time", at = 50) double removed,

            @Percentile(value = "rating", at = 90, where = "number > 0")
            OptionalDouble rating) {}

    @Summary(Order.class)
    record Changed(
            @Percentile(value = "rating", at = 25, where = "number > 0")
            Double rating,

            @Percentile(value = "number", at = 99.9) double high,
            @Percentile(value = "number", at = 50) double middle,
            @Distinct("rating") long ratings) {}

    @ParameterizedTest
    @CsvSource({"hashmap, false", "rocksdb, true"})
    void theKeptSavepointRestoresAlsoWithOtherPercentages(String backend, boolean changed) throws Exception {
        assertRestores(KEPT, backend, changed);
    }

    /** With {@code -Dtidemark.savepoint.percentiles=FOLDER} it keeps what it wrote. */
    @Test
    @Tag("slow")
    void aSavepointOfThisReleaseRestores(@TempDir Path folder) throws Exception {
        StreamExecutionEnvironment environment = environment("rocksdb", 1);
        DataStream<Order> orders =
                ListSource.unending(environment, ALL.subList(0, STORED), Order.class, Orders.STRATEGY);
        Queue<Order> read = InThisJvm.collect(orders);
        add(orders, /* changed= */ false);
        List<String> written = new ArrayList<>();
        try (var job = LocalFlink.start(environment)) {
            job.await("all events", () -> read.size() == STORED);
            job.await(
                    "a savepoint",
                    () -> LocalFlink.CLUSTER
                            .triggerSavepoint(job.id(), folder.toUri().toString(), false, SavepointFormatType.CANONICAL)
                            .handle((path, refusal) -> refusal == null && written.add(path))
                            .get());
        }
        Path savepoint = Path.of(URI.create(written.get(0)));
        assertRestores(savepoint, "hashmap", /* changed= */ true);

        String keep = System.getProperty("tidemark.savepoint.percentiles");
        if (keep != null) {
            Files.copy(
                    savepoint.resolve("_metadata"),
                    Files.createDirectories(Path.of(keep)).resolve("_metadata"));
        }
    }

    private static void assertRestores(Path savepoint, String backend, boolean changed) throws Exception {
        StreamExecutionEnvironment environment = environment(backend, 2);
        var results =
                add(ListSource.of(environment, ALL.subList(STORED, ALL.size()), Order.class, Orders.STRATEGY), changed);
        JobGraph graph = LocalFlink.graphOf(environment);
        graph.setSavepointRestoreSettings(
                SavepointRestoreSettings.forPath(savepoint.toUri().toString(), false));
        LocalFlink.CLUSTER.executeJobBlocking(graph);

        WINDOWS.forEach((uid, windows) -> assertThat(List.<Object>copyOf(results.get(uid)))
                .as(uid)
                .hasSizeGreaterThan(2)
                .containsExactlyInAnyOrderElementsOf(
                        Pipeline.builder(job(windows, changed)).run(ALL)));
    }

    private static Map<String, Queue<?>> add(DataStream<Order> orders, boolean changed) {
        Map<String, Queue<?>> results = new TreeMap<>();
        new TreeMap<>(WINDOWS)
                .forEach((uid, windows) -> results.put(
                        uid,
                        InThisJvm.collect(TidemarkFlink.builder(job(windows, changed))
                                .uid(uid)
                                .run(orders))));
        return results;
    }

    private static Job<Order, ?> job(Windows windows, boolean changed) {
        Aggregate<Order, ?, ?> summary = changed
                ? PercentileSavepointTest_ChangedAggregate.create()
                : PercentileSavepointTest_StoredAggregate.create();
        return Orders.job(windows, summary);
    }

    /** Few key groups and a high threshold keep the savepoint small, and in one file. */
    private static StreamExecutionEnvironment environment(String backend, int parallelism) {
        return LocalFlink.environment(
                "state.backend.type",
                backend,
                "parallelism.default",
                Integer.toString(parallelism),
                "pipeline.max-parallelism",
                "4",
                "execution.checkpointing.data-inline-threshold",
                "1 mb");
    }
}
