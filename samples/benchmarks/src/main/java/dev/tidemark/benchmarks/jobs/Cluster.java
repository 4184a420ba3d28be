package dev.tidemark.benchmarks.jobs;

import dev.tidemark.benchmarks.FlinkJobBenchmark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.FileUtils;

/** A running local cluster, whose jobs have parallelism 2, object reuse, and a checkpoint each second to a folder. */
public final class Cluster {
    /** Longer than Flink's 200 ms between watermarks and 100 ms of buffering together. */
    private static final long SETTLING_MILLIS = 1_000;

    private final MiniCluster flink = new MiniCluster(FlinkJobBenchmark.onLoopback(Run.PARALLELISM));
    private final Path checkpoints = Files.createTempDirectory("tidemark-checkpoints");

    public Cluster() throws Exception {
        flink.start();
    }

    public Run run(TimedJob workload, Contender contender, String backend, Object[] prebuilt, long events)
            throws Exception {
        Run run = Run.begin(workload, events, /* ends= */ true, prebuilt);
        flink.executeJobBlocking(graph(workload, contender, backend, "1 s"));
        return run;
    }

    /** Returns the bytes of a checkpoint on the heap backend, once the job has worked through these events. */
    long checkpointSize(FlinkWorkload workload, Contender contender, long events) throws Exception {
        Run run = Run.begin(workload, events, /* ends= */ false, contender.keys(workload));
        JobGraph graph = graph(workload, contender, "hashmap", "1000 d");
        JobID job = graph.getJobID();
        flink.runDetached(graph);
        run.sourcesDone.await();
        Thread.sleep(SETTLING_MILLIS);
        // The barrier comes after all events and the last watermark.
        flink.triggerCheckpoint(job).get();
        var statistics = Objects.requireNonNull(
                flink.getArchivedExecutionGraph(job).get().getCheckpointStatsSnapshot());
        var ended = flink.requestJobResult(job);
        flink.cancelJob(job).get();
        ended.get();
        return Objects.requireNonNull(statistics.getHistory().getLatestCompletedCheckpoint())
                .getStateSize();
    }

    private JobGraph graph(TimedJob workload, Contender contender, String backend, String interval) {
        var environment = new StreamExecutionEnvironment(Configuration.fromMap(Map.of(
                "parallelism.default", String.valueOf(Run.PARALLELISM),
                "pipeline.object-reuse", "true",
                "pipeline.generic-types", "false",
                "restart-strategy.type", "none",
                "state.backend.type", backend,
                "execution.checkpointing.interval", interval,
                "execution.checkpointing.checkpoints-after-tasks-finish", "false",
                "execution.checkpointing.incremental", "true",
                "execution.checkpointing.dir", checkpoints.toUri().toString())));
        workload.addJob(contender, environment);
        return environment.getStreamGraph().getJobGraph();
    }

    public void stop() throws IOException {
        flink.closeAsync().join();
        FileUtils.deleteDirectory(checkpoints.toFile());
    }
}
