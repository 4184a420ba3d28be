package dev.tidemark.flink;

import static dev.tidemark.flink.SavepointJobs.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.flink.SavepointJobs.Reading;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Guards the state format. If the kept savepoint stops restoring, users' savepoints have too: never write it anew. */
class SavepointTest {
    private static final Path KEPT = Path.of("src/test/resources/savepoints");
    private static final Path FORMAT_1 = KEPT.resolve("format-1");

    /** The last is format 1 as a job of format 2 saved it, with the sliding windows that it inherited. */
    @ParameterizedTest
    @CsvSource({
        "format-1, hashmap, 3",
        "format-1, rocksdb, 1",
        "format-2, hashmap, 3",
        "format-2, rocksdb, 1",
        "format-2-from-1, hashmap, 1"
    })
    void aKeptSavepointRestoresOnEitherBackendAndAtAnotherParallelism(String name, String backend, String parallelism)
            throws Exception {
        assertRestores(KEPT.resolve(name), name.endsWith("1"), backend, parallelism);
    }

    /** With {@code -Dtidemark.savepoint=FOLDER} it keeps what it wrote, which is how the kept savepoints were made. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSavepointOfThisReleaseRestores(boolean fromFormat1, @TempDir Path folder) throws Exception {
        StreamExecutionEnvironment environment = environment("hashmap", "2");
        List<Reading> events = fromFormat1 ? List.of() : SavepointJobs.BEFORE;
        DataStream<Reading> readings = ListSource.unending(environment, events, Reading.class, SavepointJobs.STRATEGY);
        Queue<Reading> read = InThisJvm.collect(readings);
        addJobs(readings, fromFormat1);
        Path savepoint;
        try (var job = LocalFlink.start(environment, fromFormat1 ? FORMAT_1 : null)) {
            job.await("all events", () -> read.size() == events.size());
            savepoint = job.savepoint(folder);
        }
        assertRestores(savepoint, fromFormat1, "hashmap", "2");

        String keep = System.getProperty("tidemark.savepoint");
        if (keep != null) {
            Path kept = Files.createDirectories(Path.of(fromFormat1 ? keep + "-from-1" : keep));
            Files.copy(savepoint.resolve("_metadata"), kept.resolve("_metadata"));
        }
    }

    @Test
    void aJobWhoseAggregateChangedIsRefusedRatherThanMisreadingTheState() {
        StreamExecutionEnvironment environment = environment("hashmap", "1");
        var job = Job.over(SavepointJobs.STRATEGY)
                .keyBy(Reading::sensor)
                .window(Windows.tumbling(Duration.ofSeconds(10)))
                .aggregate(Aggregates.mean(reading -> (double) reading.value()));
        TidemarkFlink.run(job, ListSource.of(environment, SavepointJobs.AFTER, Reading.class, SavepointJobs.STRATEGY));

        assertThatThrownBy(() -> restore(environment, FORMAT_1, /* allowUnclaimedState= */ true))
                .rootCause()
                .hasMessageContainingAll("Tidemark mean", "Tidemark sumLong");
    }

    @Test
    void stateOfALaterFormatIsRefusedWithAReason() throws Exception {
        var snapshot = StoredTypes.key(Types.STRING)
                .createSerializer(new ExecutionConfig().getSerializerConfig())
                .snapshotConfiguration();
        DataOutputSerializer out = new DataOutputSerializer(64);
        snapshot.writeSnapshot(out);
        // Flink's magic number comes first, and then our format.
        byte[] later = ByteBuffer.wrap(out.getCopyOfBuffer()).putInt(4, 2).array();

        assertThatThrownBy(() -> new KeySerializer.Snapshot()
                        .readSnapshot(
                                snapshot.getCurrentVersion(),
                                new DataInputDeserializer(later),
                                getClass().getClassLoader()))
                .hasMessageContaining("format 2, and this release reads 1");
    }

    private static void assertRestores(Path savepoint, boolean ofFormat1, String backend, String parallelism)
            throws Exception {
        StreamExecutionEnvironment environment = environment(backend, parallelism);
        var results = addJobs(
                ListSource.of(environment, SavepointJobs.AFTER, Reading.class, SavepointJobs.STRATEGY), ofFormat1);
        restore(environment, savepoint, /* allowUnclaimedState= */ false);

        SavepointJobs.all(ofFormat1)
                .forEach((uid, job) -> assertThat(List.<Object>copyOf(results.get(uid)))
                        .as(uid)
                        .isNotEmpty()
                        .containsExactlyInAnyOrderElementsOf(afterTheSavepoint(job)));
        long day = 86_400_000;
        var ofB = new ArrayList<>(List.of(WindowResult.of("b", START, START + 10_000, -3L, 0)));
        if (!ofFormat1) {
            // With the watermark restored, a late event fires its window at once, as it would have without the restore.
            ofB.add(WindowResult.of("b", START, START + 10_000, 3L, 0));
        }
        assertThat(List.<Object>copyOf(results.get("results")))
                .containsExactlyInAnyOrder(
                        WindowResult.of(
                                "a",
                                START,
                                START + day,
                                List.of(WindowResult.of("a", START, START + 10_000, 5L, 0)),
                                0),
                        WindowResult.of("b", START, START + day, ofB, 0));
    }

    /** Returns what a job that never stopped gives from that point on. */
    private static List<Object> afterTheSavepoint(Job<Reading, ?> job) {
        List<Object> results = new ArrayList<>();
        try (Pipeline<Reading> pipeline = Pipeline.builder(job).start(results::add)) {
            SavepointJobs.BEFORE.forEach(pipeline::push);
            results.clear();
            SavepointJobs.AFTER.forEach(pipeline::push);
            pipeline.finish();
        }
        return results;
    }

    @SuppressWarnings("unchecked")
    private static Map<String, Queue<?>> addJobs(DataStream<Reading> readings, boolean ofFormat1) {
        Map<String, Queue<?>> results = new HashMap<>();
        SavepointJobs.all(ofFormat1).forEach((uid, job) -> {
            if (uid.equals("tidemark")) {
                var sums = (DataStream<WindowResult<String, Long>>) TidemarkFlink.run(job, readings);
                results.put(uid, InThisJvm.collect(sums));
                results.put(
                        "results",
                        InThisJvm.collect(TidemarkFlink.builder(SavepointJobs.earlyResults())
                                .uid("results")
                                .run(sums)));
            } else {
                results.put(
                        uid,
                        InThisJvm.collect(TidemarkFlink.builder(job).uid(uid).run(readings)));
            }
        });
        return results;
    }

    /** Few key groups and a high threshold keep the savepoint small, and in one file. */
    private static StreamExecutionEnvironment environment(String backend, String parallelism) {
        return LocalFlink.environment(
                "state.backend.type",
                backend,
                "parallelism.default",
                parallelism,
                // Without checkpoints, Flink does not align a savepoint.
                "execution.checkpointing.interval",
                "1000 d",
                "execution.checkpointing.checkpoints-after-tasks-finish",
                "false",
                "pipeline.max-parallelism",
                "8",
                "execution.checkpointing.data-inline-threshold",
                "1 mb");
    }

    private static void restore(StreamExecutionEnvironment environment, Path savepoint, boolean allowUnclaimedState)
            throws Exception {
        JobGraph graph = LocalFlink.graphOf(environment);
        graph.setSavepointRestoreSettings(
                SavepointRestoreSettings.forPath(savepoint.toUri().toString(), allowUnclaimedState));
        LocalFlink.CLUSTER.executeJobBlocking(graph);
    }
}
