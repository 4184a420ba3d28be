package dev.tidemark.flink;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.Snapshot;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One job of {@link Shop}, with the way to make its events. Its {@code main} stores the state of all of them, and uses
 * only what release 0.2.0 has, so that it also runs on that release's jars.
 */
record ShopJob<T>(Class<T> type, Maker<T> maker, Job<T, ?> job) {
    interface Maker<T> {
        T make(String shop, int cents, long at);
    }

    /** These close the first minute, and leave the second open. */
    List<T> before() {
        return List.of(
                maker.make("a", 10, 1_000),
                maker.make("a", 30, 61_000),
                maker.make("a", 5, 62_000),
                maker.make("a", 20, 70_000));
    }

    /** The first is for the closed minute. */
    List<T> after() {
        return List.of(maker.make("a", 7, 3_000), maker.make("a", 15, 75_000));
    }

    /** Writes a snapshot of each job, and one savepoint of all, into the folder that is given. */
    public static void main(String[] arguments) throws Exception {
        Path folder = Files.createDirectories(Path.of(arguments[0]));
        StepRuns run = StepRuns.toASavepoint(
                "parallelism.default", "1", "execution.checkpointing.data-inline-threshold", "1 mb");
        try (OutputStream out = Files.newOutputStream(folder.resolve("snapshots"))) {
            for (Map.Entry<String, ShopJob<?>> each : new TreeMap<>(Shop.jobs()).entrySet()) {
                each.getValue().store(each.getKey(), run).writeTo(out);
            }
        }
        Path savepoint = Path.of(URI.create(run.stop(null, folder)));
        Files.move(savepoint.resolve("_metadata"), folder.resolve("_metadata"));
        Files.delete(savepoint);
        System.exit(0);
    }

    private Snapshot store(String name, StepRuns run) {
        TidemarkFlink.builder(job)
                .uid(name)
                .run(run.source(before(), type, job.plan().strategy()));
        Pipeline<T> pipeline = Pipeline.builder(job).start(result -> {});
        before().forEach(pipeline::push);
        return pipeline.snapshot(Map.of("job", name));
    }
}
