package dev.tidemark.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.flink.UpgradeJobs.Source;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.testing.Event;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Savepoints that each release wrote with its own jars, of jobs as users write them. Never write one anew. */
class UpgradeTest {
    private static final Path KEPT = Path.of("src/test/resources/savepoints");
    private static final String[] IDS_OF_FIRST_RELEASE = {"tidemark.operator-ids", "0.1.0"};
    private static final List<Event> AFTER_THE_SINK = List.of(Event.at(12), Event.at(13));

    /** Late and too late, among the entries ahead of the watermark, and beyond them. */
    private static final List<Event> AFTER_THE_HISTORY = List.of(
            Event.of("a", 803, 1_001),
            Event.of("a", 15, 1_003),
            Event.of("a", 2_505, 1_005),
            new Event("b", 3_000, 1_007, true),
            Event.of("a", 1_705, 1_009),
            Event.of("a", 4_100, 1_011));

    @TempDir
    Path folder;

    @Test
    void operatorsWithoutAUidKeepTheirStateFromTheSecondRelease() throws Exception {
        assertThat(linesAfter(KEPT.resolve("sink-0.2.0"))).containsExactly("2 then 3");
    }

    @Test
    void fromTheFirstReleaseTheyKeepItWithItsIdsAndAtEachLaterRestore() throws Exception {
        Path first = KEPT.resolve("sink-0.1.0");
        assertThatThrownBy(() -> linesAfter(first)).hasStackTraceContaining("Cannot map checkpoint/savepoint state");

        Source upgraded = new Source(UpgradeJobs.environment("rocksdb", IDS_OF_FIRST_RELEASE), List.of(), false);
        UpgradeJobs.addCountsWithASink(upgraded.events, folder.resolve("lines"));
        Path later = upgraded.savepoint(first, folder);

        assertThat(linesAfter(later, IDS_OF_FIRST_RELEASE)).containsExactly("2 then 3");
    }

    private List<String> linesAfter(Path savepoint, String... settings) throws Exception {
        Source source = new Source(UpgradeJobs.environment("hashmap", settings), AFTER_THE_SINK, true);
        UpgradeJobs.addCountsWithASink(source.events, folder.resolve("lines"));
        source.runFrom(savepoint);
        List<String> lines = new ArrayList<>();
        try (Stream<Path> files = Files.walk(folder.resolve("lines"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                lines.addAll(Files.readAllLines(file));
            }
        }
        return lines;
    }

    @ParameterizedTest
    @CsvSource({
        "long-0.2.0, false, hashmap, 3",
        "long-0.2.0, false, rocksdb, 1",
        "format-3, true, hashmap, 3",
        "format-3, true, rocksdb, 1"
    })
    void longTimelinesGoOnAsIfTheJobHadNeverStopped(String name, boolean ofFormat3, String backend, String parallelism)
            throws Exception {
        Source source = new Source(
                UpgradeJobs.environment(backend, "parallelism.default", parallelism), AFTER_THE_HISTORY, true);
        var results = UpgradeJobs.addLongJobs(source.events, ofFormat3);
        source.runFrom(KEPT.resolve(name));

        assertNeverStopped(results, ofFormat3);
    }

    @ParameterizedTest
    @CsvSource({"tumbling", "list"})
    void aJobCanBeAddedBeforeThoseWhoseUidIsSetOnTheirResults(String added) throws Exception {
        Source upgraded = new Source(UpgradeJobs.environment("hashmap"), List.of(), false);
        UpgradeJobs.addLongJobs(upgraded.events, false);
        Path later = upgraded.savepoint(KEPT.resolve("long-0.2.0"), folder);

        Source source = new Source(UpgradeJobs.environment("hashmap"), AFTER_THE_HISTORY, true);
        var windowed = Job.over(UpgradeJobs.STRATEGY).window(Windows.tumbling(Duration.ofSeconds(10)));
        Job<Event, ?> job =
                added.equals("list") ? windowed.aggregate(Aggregates.toList()) : windowed.aggregate(Aggregates.count());
        Queue<?> ofTheNewJob =
                InThisJvm.collect(TidemarkFlink.run(job, source.events).uid("added"));
        var results = UpgradeJobs.addLongJobs(source.events, false);
        source.runFrom(later);

        assertThat(ofTheNewJob).hasSize(1);
        assertNeverStopped(results, false);
    }

    private static void assertNeverStopped(Map<String, Queue<?>> results, boolean ofFormat3) {
        UpgradeJobs.longJobs(ofFormat3).forEach((uid, job) -> {
            List<Object> expected = new ArrayList<>();
            try (Pipeline<Event> pipeline =
                    Pipeline.builder(job).onLate(late -> {}).start(expected::add)) {
                UpgradeJobs.LONG_HISTORY.forEach(pipeline::push);
                expected.clear();
                AFTER_THE_HISTORY.forEach(pipeline::push);
                pipeline.finish();
            }
            assertThat(describe(results.get(uid))).as(uid).isNotEmpty().isEqualTo(describe(expected));
        });
    }

    /** The order among keys is open, also in a list of a later step. */
    private static List<String> describe(Collection<?> results) {
        return results.stream()
                .map(WindowResult.class::cast)
                .map(result -> Arrays.asList(
                                result.key(),
                                result.start(),
                                result.end(),
                                result.firing(),
                                result.value() instanceof List<?> list && list.get(0) instanceof WindowResult<?, ?>
                                        ? describe(list)
                                        : result.value())
                        .toString())
                .sorted()
                .toList();
    }
}
