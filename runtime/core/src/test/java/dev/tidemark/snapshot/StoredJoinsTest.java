package dev.tidemark.snapshot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.testing.JoinScenario;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The kept file has a snapshot from the middle of each of these scenarios, which therefore must never change. */
class StoredJoinsTest {
    private static final Path FILE = Path.of("src/test/resources/joins.snapshots");

    @Test
    void everyKeptSnapshotOfAJoinOrARollingAggregateGoesOnAsNestedLoopsDo() throws IOException {
        if (System.getProperty("tidemark.snapshots.create") != null && !Files.exists(FILE)) {
            create();
        }
        try (InputStream in = Files.newInputStream(FILE)) {
            for (JoinScenario scenario : JoinScenario.oneOfEach()) {
                List<String> seen = new ArrayList<>();
                Pipeline<Object> pipeline = Pipeline.builder(scenario.job())
                        .onLate(event -> seen.add(JoinScenario.showLate(event)))
                        .restore(Snapshot.read(in))
                        .start(result -> seen.add(JoinScenario.show(result, 0).replace(" at 0", "")));
                assertThat(pipeline.status().openWindows()).isPositive();
                play(scenario, scenario.secondHalf(), pipeline);

                assertThat(seen)
                        .as("%s", scenario)
                        .containsExactlyInAnyOrderElementsOf(scenario.secondHalf().stream()
                                .flatMap(step -> step.expected().stream())
                                .map(result -> result.replaceAll(" at .*", ""))
                                .toList());
            }
            assertThat(in.read()).as("the end of the file").isEqualTo(-1);
        }
    }

    private static void create() throws IOException {
        try (OutputStream out = Files.newOutputStream(FILE)) {
            for (JoinScenario scenario : JoinScenario.oneOfEach()) {
                Pipeline<Object> pipeline = Pipeline.builder(scenario.job()).start(result -> {});
                play(scenario, scenario.firstHalf(), pipeline);
                pipeline.snapshot(Map.of()).writeTo(out);
            }
        }
    }

    private static void play(JoinScenario scenario, List<JoinScenario.Step> steps, Pipeline<Object> pipeline) {
        for (JoinScenario.Step step : steps) {
            if (step.event() != null) {
                pipeline.push(scenario.input(step.event()));
            }
            for (int side = 0; step.event() == null && side < (scenario.joins() ? 2 : 1); side++) {
                pipeline.advanceWatermark(side, step.watermark());
            }
        }
    }
}
