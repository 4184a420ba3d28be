package dev.tidemark.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.annotations.summary.Count;
import dev.tidemark.annotations.summary.Max;
import dev.tidemark.annotations.summary.Min;
import dev.tidemark.annotations.summary.Sum;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.flink.Orders.Order;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Guards the format of rows and their layout. If the kept savepoint stops restoring, users' have too. */
class SummarySavepointTest {
    private static final Path KEPT = Path.of("src/test/resources/savepoints/summaries");
    private static final List<Order> BEFORE = Orders.ALL.subList(0, 8);
    private static final List<Order> AFTER = Orders.ALL.subList(8, 12);

    @Summary(Order.class)
    record Totals(
            @Count long orders,
            @Sum("number") long sum,
            @Min("time") long edge) {}

    @Summary(Order.class)
    record Widened(
            @Count long orders,
            @Sum("number") BigDecimal sum,
            @Min("time") long edge) {}

    @Summary(Order.class)
    record Changed(
            @Count long orders,
            @Sum("number") long sum,
            @Max("time") long edge) {}

    private static final Map<String, Aggregate<Order, ?, ?>> JOBS = Map.of(
            "sales", Orders_SalesAggregate.create(),
            "top", Aggregates.<Order>top(3, order -> order.number() % 4),
            "totals", SummarySavepointTest_TotalsAggregate.create());

    @ParameterizedTest
    @ValueSource(strings = {"hashmap", "rocksdb"})
    void theKeptSavepointRestoresEvenIfAComponentHasBeenWidened(String backend) throws Exception {
        Map<String, Aggregate<Order, ?, ?>> jobs = new TreeMap<>(JOBS);
        jobs.put("totals", SummarySavepointTest_WidenedAggregate.create());
        assertRestores(KEPT, backend, jobs);
    }

    /** With {@code -Dtidemark.savepoint.summaries=FOLDER} it keeps what it wrote. */
    @Test
    void aSavepointOfThisReleaseRestores(@TempDir Path folder) throws Exception {
        StreamExecutionEnvironment environment = environment("hashmap");
        DataStream<Order> orders = ListSource.unending(environment, BEFORE, Order.class, Orders.STRATEGY);
        Queue<Order> read = InThisJvm.collect(orders);
        add(JOBS, orders);
        List<String> written = new ArrayList<>();
        try (var job = LocalFlink.start(environment)) {
            job.await("all events", () -> read.size() == BEFORE.size());
            job.await(
                    "a savepoint",
                    () -> LocalFlink.CLUSTER
                            .triggerSavepoint(job.id(), folder.toUri().toString(), false, SavepointFormatType.CANONICAL)
                            .handle((path, refusal) -> refusal == null && written.add(path))
                            .get());
        }
        Path savepoint = Path.of(URI.create(written.get(0)));
        assertRestores(savepoint, "hashmap", JOBS);

        String keep = System.getProperty("tidemark.savepoint.summaries");
        if (keep != null) {
            Files.copy(
                    savepoint.resolve("_metadata"),
                    Files.createDirectories(Path.of(keep)).resolve("_metadata"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"hashmap", "rocksdb"})
    void changedFiguresAreRefusedWithTheDifference(String backend) {
        assertThatThrownBy(() ->
                        assertRestores(KEPT, backend, Map.of("totals", SummarySavepointTest_ChangedAggregate.create())))
                .rootCause()
                .hasMessageContainingAll(
                        "edge: @Min(\"time\") of long", "edge: @Max(\"time\") of long", "keepWhatFits()")
                .hasMessageNotContaining("orders");
    }

    @Test
    void aTopOfAnotherLengthIsRefused() {
        assertThatThrownBy(() ->
                        assertRestores(KEPT, "hashmap", Map.of("top", Aggregates.<Order>top(5, Order::number))))
                .rootCause()
                .hasMessageContainingAll("top 3", "top 5");
    }

    private static void assertRestores(Path savepoint, String backend, Map<String, Aggregate<Order, ?, ?>> jobs)
            throws Exception {
        StreamExecutionEnvironment environment = environment(backend);
        var results = add(jobs, ListSource.of(environment, AFTER, Order.class, Orders.STRATEGY));
        JobGraph graph = LocalFlink.graphOf(environment);
        graph.setSavepointRestoreSettings(
                SavepointRestoreSettings.forPath(savepoint.toUri().toString(), jobs.size() < JOBS.size()));
        LocalFlink.CLUSTER.executeJobBlocking(graph);

        jobs.forEach((uid, aggregate) -> assertThat(List.<Object>copyOf(results.get(uid)))
                .as(uid)
                .hasSize(2)
                .containsExactlyInAnyOrderElementsOf(
                        Pipeline.builder(job(aggregate)).run(Orders.ALL)));
    }

    private static Map<String, Queue<?>> add(Map<String, Aggregate<Order, ?, ?>> jobs, DataStream<Order> orders) {
        Map<String, Queue<?>> results = new TreeMap<>();
        jobs.forEach((uid, aggregate) -> results.put(
                uid,
                InThisJvm.collect(TidemarkFlink.builder(job(aggregate)).uid(uid).run(orders))));
        return results;
    }

    private static Job<Order, ?> job(Aggregate<Order, ?, ?> aggregate) {
        return Orders.job(Windows.tumbling(Duration.ofMinutes(1)), aggregate);
    }

    /** Few key groups and a high threshold keep the savepoint small, and in one file. */
    private static StreamExecutionEnvironment environment(String backend) {
        return LocalFlink.environment(
                "state.backend.type", backend,
                "parallelism.default", "1",
                "pipeline.max-parallelism", "4",
                "execution.checkpointing.data-inline-threshold", "1 mb");
    }
}
