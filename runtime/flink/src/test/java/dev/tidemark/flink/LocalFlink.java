package dev.tidemark.flink;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.awaitility.Awaitility;

/** The one Flink cluster of these tests, on 127.0.0.1. It starts when first used and ends with the JVM. */
public final class LocalFlink {
    public static final MiniCluster CLUSTER = start();

    private LocalFlink() {}

    private static MiniCluster start() {
        Map<String, String> settings = new HashMap<>();
        for (String key : List.of(
                "rest.address",
                "rest.bind-address",
                "jobmanager.rpc.address",
                "jobmanager.bind-host",
                "taskmanager.host",
                "taskmanager.bind-host")) {
            settings.put(key, "127.0.0.1");
        }
        settings.put("rest.bind-port", "0");
        settings.put("metrics.reporter.test.factory.class", ReportedCounters.class.getName());
        settings.put("taskmanager.memory.network.min", "128m");
        settings.put("taskmanager.memory.network.max", "128m");
        settings.put("taskmanager.memory.managed.size", "512m");
        MiniCluster cluster = new MiniCluster(new MiniClusterConfiguration.Builder()
                .setConfiguration(Configuration.fromMap(settings))
                .setNumSlotsPerTaskManager(4)
                .build());
        try {
            cluster.start();
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
        Runtime.getRuntime()
                .addShutdownHook(new Thread(() -> cluster.closeAsync().join()));
        return cluster;
    }

    /** Returns an environment at parallelism 2 that refuses Kryo. */
    public static StreamExecutionEnvironment environment(String... keysAndValues) {
        Map<String, String> settings = new HashMap<>(Map.of(
                "parallelism.default", "2",
                "pipeline.generic-types", "false",
                "pipeline.auto-watermark-interval", "10 ms",
                "execution.buffer-timeout.interval", "10 ms",
                "restart-strategy.type", "none"));
        for (int i = 0; i < keysAndValues.length; i += 2) {
            settings.put(keysAndValues[i], keysAndValues[i + 1]);
        }
        return new StreamExecutionEnvironment(Configuration.fromMap(settings));
    }

    public static JobGraph graphOf(StreamExecutionEnvironment environment) {
        return environment.getStreamGraph().getJobGraph();
    }

    /** The job starts from the savepoint unless that is null. */
    public static JobGraph graphOf(StreamExecutionEnvironment environment, Path savepoint) {
        JobGraph graph = graphOf(environment);
        if (savepoint != null) {
            graph.setSavepointRestoreSettings(
                    SavepointRestoreSettings.forPath(savepoint.toUri().toString()));
        }
        return graph;
    }

    /** Runs a bounded job to its end. */
    public static JobID execute(StreamExecutionEnvironment environment) throws Exception {
        JobGraph graph = graphOf(environment);
        CLUSTER.executeJobBlocking(graph);
        return graph.getJobID();
    }

    public static Running start(StreamExecutionEnvironment environment) throws Exception {
        return start(environment, null);
    }

    public static Running start(StreamExecutionEnvironment environment, Path savepoint) throws Exception {
        JobGraph graph = graphOf(environment, savepoint);
        CLUSTER.runDetached(graph);
        return new Running(graph.getJobID());
    }

    /** An unbounded job, which is cancelled on close. */
    public record Running(JobID id) implements AutoCloseable {
        /** Waits for a condition, and gives up at once if the job fails. */
        public void await(String what, Callable<Boolean> condition) {
            var result = CLUSTER.requestJobResult(id);
            Awaitility.await(what)
                    .dontCatchUncaughtExceptions()
                    .atMost(Duration.ofMinutes(2))
                    .pollInterval(Duration.ofMillis(10))
                    .until(() -> {
                        if (result.isDone()) {
                            result.get().toJobExecutionResult(getClass().getClassLoader());
                        }
                        return condition.call();
                    });
        }

        /** Takes a savepoint, which Flink refuses until every task is running. */
        public Path savepoint(Path folder) {
            List<String> written = new ArrayList<>();
            await(
                    "a savepoint",
                    () -> CLUSTER.triggerSavepoint(id, folder.toUri().toString(), false, SavepointFormatType.CANONICAL)
                            .handle((path, refusal) -> refusal == null && written.add(path))
                            .get());
            return Path.of(URI.create(written.get(0)));
        }

        @Override
        public void close() {
            var result = CLUSTER.requestJobResult(id);
            CLUSTER.cancelJob(id).handle((done, alreadyEnded) -> result.join()).join();
        }
    }
}
