package dev.tidemark.flink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.window.WindowResult;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import javax.tools.ToolProvider;
import org.apache.flink.util.ExceptionUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each row of the table in docs/reference/changing-a-job.md, on both engines, from state of release 0.2.0 and from today's. */
@Tag("slow")
class ChangedJobTest {
    private static final Path KEPT = Path.of("src/test/resources/savepoints");
    private static final String NEW_UID = "give the job a new uid and restore with --allowNonRestoredState";
    private static final String KEEP = "call keepWhatFits()";

    @TempDir
    private static Path today;

    /**
     * A stored job and what it has become. An outcome is the results, each with its start in seconds, or after
     * {@code refused:} parts of the refusal.
     */
    private record Change(String stored, String now, boolean keepWhatFits, String inAPipeline, String onFlink) {
        @Override
        public String toString() {
            return stored + " to " + now + (keepWhatFits ? ", keeping what fits" : "");
        }
    }

    private static Change both(String stored, String now, String outcome) {
        return new Change(stored, now, false, outcome, outcome);
    }

    private static Change keeping(String stored, String now, String outcome) {
        return new Change(stored, now, true, outcome, outcome);
    }

    private static final List<Change> CHANGES = List.of(
            both("fields", "fields", "a 60 [30/null/false, 5/null/false, 20/null/false, 15/new/true]"),
            both("plain", "plain", "a 60 [30/null, 5/null, 20/null, 15/new]"),
            new Change(
                    "widened",
                    "widened",
                    false,
                    "a 60 [30, 5, 20, 15]",
                    "refused: not change a field's type; " + NEW_UID),
            new Change("renamed", "renamed", false, "a 60 [30, 5, 20, 15]", "refused: dev.tidemark.flink.Shop$Old"),
            both("reordered key", "reordered key", "Place[till=1, shop=a] 60 4"),
            new Change(
                    "widened key",
                    "widened key",
                    false,
                    "Till[number=1] 60 4",
                    "refused: may only reorder; " + NEW_UID),
            new Change(
                    "longer key",
                    "longer key",
                    false,
                    "refused: has gained Desk.floor; " + KEEP,
                    "refused: may only reorder"),
            both("summary", "summary", "a 60 Totals[prices=4, cheapest=5, cents=70, sales=4]"),
            both(
                    "sliding summary",
                    "sliding summary",
                    "a 0 Totals[prices=6, cheapest=5, cents=87, sales=6]; a 60 Totals[prices=4, cheapest=5, cents=70, sales=4]"),
            both(
                    "held summary",
                    "held summary",
                    "a 60 Held[least=5, sales=3]; a 120 Held[least=5, sales=3]; a 180 Held[least=15, sales=1]"),
            both("top", "shorter top", "a 60 [30]"),
            both("counts", "late counts", "a 60 4"),
            both("reduce", "late reduce", "a 60 30"),
            both("counts", "early counts", "a 60 4; a 60 4"),
            both("counts", "filled counts", "a 60 3; a 120 0; a 180 1"),
            both("options", "counts", "a 60 4"),
            both("counts", "two steps", "null 0 4"),
            both("zone", "zone", "a 0 6"),
            both("summary", "more figures", "refused: mean: @Mean; " + KEEP),
            keeping("summary", "more figures", "a 60 More[sales=4, mean=15.0, most=15, last=75000]"),
            keeping(
                    "sliding summary",
                    "more sliding figures",
                    "a 0 More[sales=6, mean=11.0, most=15, last=75000]; a 60 More[sales=4, mean=15.0, most=15, last=75000]"),
            both("top", "longer top", "refused: (top 2) where there is now (top 4); " + KEEP),
            keeping("top", "longer top", "a 60 [30, 20, 15]"),
            new Change(
                    "counts",
                    "sessions",
                    false,
                    "refused: sessions with a gap; " + KEEP,
                    "refused: sessions with a gap; " + NEW_UID),
            new Change("counts", "sessions", true, "a 75 1", "refused: " + NEW_UID),
            new Change("counts", "means", true, "a 60 15.0", "refused: " + NEW_UID),
            new Change("counts", "other key", true, "7 60 1", "refused: type of the job's key; " + NEW_UID),
            new Change("longer key", "longer key", true, "Desk[shop=a, floor=top] 60 1", "refused: " + NEW_UID),
            both("future", "guarded", "a -60 1; a 0 2; a 60 1; a 4070908740 1; a 4070908800 1"));

    static List<Change> changes() {
        return CHANGES;
    }

    @ParameterizedTest
    @MethodSource("changes")
    void stateOfTheLastReleaseGoesOnOrIsRefused(Change change) throws Exception {
        assertOutcomes(change, KEPT.resolve("shop-0.2.0"));
    }

    @ParameterizedTest
    @MethodSource("changes")
    void stateOfTodayGoesOnOrIsRefused(Change change) throws Exception {
        if (!Files.exists(today.resolve("_metadata"))) {
            storeTheShopAsItWas();
        }
        assertOutcomes(change, today);
    }

    /** With {@code -Dtidemark.savepoint.changed=FOLDER} it keeps what it wrote, as in {@code shop-changed}. */
    @Test
    void incompleteFiguresAndDroppedWindowsOutliveFurtherRestores(@TempDir Path folder) throws Exception {
        storeAfterAChange(Shop.jobs().get("more sliding figures"), folder);
        for (Path stored :
                List.of(folder, Path.of(System.getProperty("tidemark.savepoint.changed", KEPT + "/shop-changed")))) {
            if (!Files.exists(stored) && System.getProperty("tidemark.savepoint.changed") != null) {
                Files.copy(
                        folder.resolve("_metadata"),
                        Files.createDirectories(stored).resolve("_metadata"));
                Files.copy(folder.resolve("snapshots"), stored.resolve("snapshots"));
            }
            assertOutcomes(
                    both(
                            "sliding summary",
                            "more sliding figures",
                            "a 0 More[sales=8, mean=11.0, most=15, last=75000]; a 60 More[sales=5, mean=15.0, most=15, last=75000]"),
                    stored);
        }
    }

    private static <T> void storeAfterAChange(ShopJob<T> job, Path folder) throws Exception {
        Path before = KEPT.resolve("shop-0.2.0");
        Pipeline<T> pipeline = Pipeline.builder(job.job())
                .keepWhatFits()
                .restore(snapshot(before, "sliding summary"))
                .start(result -> {});
        job.after().forEach(pipeline::push);
        pipeline.snapshot(Map.of("job", "sliding summary")).save(folder.resolve("snapshots"));

        StepRuns run = StepRuns.toASavepoint(
                "parallelism.default", "1", "execution.checkpointing.data-inline-threshold", "1 mb");
        TidemarkFlink.builder(job.job())
                .keepWhatFits()
                .uid("sliding summary")
                .run(run.source(job.after(), job.type(), job.job().plan().strategy()));
        String savepoint = run.stop(before.toUri().toString(), folder, /* allowUnclaimedState= */ true);
        Files.move(Path.of(URI.create(savepoint)).resolve("_metadata"), folder.resolve("_metadata"));
    }

    private static void assertOutcomes(Change change, Path stored) throws Exception {
        ShopJob<?> job = Shop.jobs().get(change.now);
        assertOutcome("a pipeline", change.inAPipeline, () -> inAPipeline(job, change, stored));
        for (String backend : List.of("hashmap", "rocksdb")) {
            assertOutcome(backend, change.onFlink, () -> onFlink(job, change, stored, backend));
        }
    }

    private static void assertOutcome(String engine, String expected, Callable<Collection<?>> run) throws Exception {
        String[] parts = expected.replace("refused: ", "").split("; ", -1);
        if (expected.startsWith("refused: ")) {
            assertThat(ExceptionUtils.stringifyException(catchThrowable(run::call)))
                    .as(engine)
                    .contains(parts);
        } else {
            assertThat(run.call().stream()
                            .map(result -> (WindowResult<?, ?>) result)
                            .map(result -> result.key() + " " + result.start() / 1000 + " " + result.value()))
                    .as(engine)
                    .containsExactly(parts);
        }
    }

    private static <T> Collection<?> inAPipeline(ShopJob<T> job, Change change, Path stored) throws IOException {
        var builder =
                Pipeline.builder(job.job()).onLate(late -> {}).renamed("dev.tidemark.flink.Shop.Old", Shop.Tick.class);

        return (change.keepWhatFits ? builder.keepWhatFits() : builder)
                .restore(snapshot(stored, change.stored))
                .run(job.after());
    }

    private static <T> Collection<?> onFlink(ShopJob<T> job, Change change, Path stored, String backend)
            throws Exception {
        StepRuns run = StepRuns.toTheEnd("parallelism.default", "1", "state.backend.type", backend);
        var builder = TidemarkFlink.builder(job.job()).uid(change.stored);
        Queue<?> results = run.collect((change.keepWhatFits ? builder.keepWhatFits() : builder)
                .run(run.source(job.after(), job.type(), job.job().plan().strategy())));
        // The savepoint also has all the other jobs.
        run.runFrom(stored.toUri().toString(), /* allowUnclaimedState= */ true);
        return results;
    }

    private static Snapshot snapshot(Path stored, String name) throws IOException {
        try (InputStream in = Files.newInputStream(stored.resolve("snapshots"))) {
            Snapshot snapshot = Snapshot.read(in);
            while (!snapshot.positions().get("job").equals(name)) {
                snapshot = Snapshot.read(in);
            }
            return snapshot;
        }
    }

    /** Compiles the earlier classes with today's processor, and runs them in a JVM where they come first. */
    private static void storeTheShopAsItWas() throws Exception {
        String classPath = System.getProperty("java.class.path");
        Path classes = Files.createDirectories(today.resolve("classes"));
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-cp",
                                classPath,
                                "-d",
                                classes.toString(),
                                "src/test/resources/before-change/Shop.java"))
                .isZero();
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Dorg.slf4j.simpleLogger.logFile=" + today.resolve("log"),
                        "-cp",
                        classes + File.pathSeparator + classPath,
                        ShopJob.class.getName(),
                        today.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(child.getInputStream().readAllBytes(), UTF_8);
        assertThat(child.waitFor()).as(output).isZero();
    }
}
