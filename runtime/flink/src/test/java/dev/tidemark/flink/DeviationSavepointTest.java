package dev.tidemark.flink;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.annotations.summary.Max;
import dev.tidemark.annotations.summary.StdDev;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.flink.Orders.Order;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Release 0.2.0 wrote the kept savepoint after the first eight orders. Its deviations have no cell for an origin. */
class DeviationSavepointTest {
    private static final Path KEPT = Path.of("src/test/resources/savepoints/deviations");
    private static final Map<String, Windows> WINDOWS = Map.of(
            "tumbling", Windows.tumbling(Duration.ofMinutes(1)),
            "sliding", Windows.sliding(Duration.ofMinutes(2), Duration.ofMinutes(1)),
            "sessions", Windows.session(Duration.ofMinutes(1)));

    @Summary(Order.class)
    record Spread(
            @StdDev("large") double spread, @Max("number") int last) {
        static long large(Order order) {
            return 1_000_000L * order.number();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"hashmap", "rocksdb"})
    void rowsWithoutOriginsGoOn(String backend) throws Exception {
        StreamExecutionEnvironment environment = LocalFlink.environment(
                "state.backend.type", backend, "parallelism.default", "1", "pipeline.max-parallelism", "4");
        var results = add(ListSource.of(environment, Orders.ALL.subList(8, 12), Order.class, Orders.STRATEGY));
        JobGraph graph = LocalFlink.graphOf(environment);
        graph.setSavepointRestoreSettings(
                SavepointRestoreSettings.forPath(KEPT.toUri().toString(), false));
        LocalFlink.CLUSTER.executeJobBlocking(graph);

        WINDOWS.forEach((uid, windows) -> assertThat(shown(List.copyOf(results.get(uid))))
                .as(uid)
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(
                        shown(Pipeline.builder(job(windows)).run(Orders.ALL))));
    }

    private static Map<String, Queue<WindowResult<String, Spread>>> add(DataStream<Order> orders) {
        Map<String, Queue<WindowResult<String, Spread>>> results = new TreeMap<>();
        WINDOWS.forEach((uid, windows) -> results.put(
                uid,
                InThisJvm.collect(TidemarkFlink.builder(job(windows)).uid(uid).run(orders))));
        return results;
    }

    private static Job<Order, WindowResult<String, Spread>> job(Windows windows) {
        return Orders.job(windows, DeviationSavepointTest_SpreadAggregate.create());
    }

    /** The last digits of a deviation depend on the parts that it was joined from. */
    private static List<String> shown(List<WindowResult<String, Spread>> results) {
        return results.stream()
                .map(result -> String.format(
                        Locale.ROOT,
                        "%s %d %.3f %d",
                        result.key(),
                        result.start(),
                        result.value().spread(),
                        result.value().last()))
                .toList();
    }
}
