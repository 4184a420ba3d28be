package dev.tidemark.join;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.PipelineBuilder;
import dev.tidemark.testing.FlightJoins;
import dev.tidemark.testing.FlightJoins.Flight;
import dev.tidemark.testing.JoinScenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class RandomJoinsTest {
    private static final int SEEDS = Integer.getInteger("tidemark.seeds", 60);

    private record WithTime() implements KeyedProcess<String, Object, Void, String> {
        @Override
        public void onEvent(Object result, Context<String, Void, String> context) {
            context.emit(JoinScenario.show(result, context.timestamp()));
        }
    }

    @Test
    void eachStepGivesWhatNestedLoopsGiveAcrossRestoresAndNoStateIsLeft() {
        for (int seed = 0; seed < SEEDS; seed++) {
            if (seed % 10 != 9) {
                play(new JoinScenario(seed), new Random(seed));
            }
        }
    }

    @Test
    @Tag("slow")
    void soDoesAKeyWithThousandsOfEvents() {
        for (int seed = 9; seed < SEEDS / 2; seed += 10) {
            play(new JoinScenario(seed), new Random(seed));
        }
    }

    private static void play(JoinScenario scenario, Random random) {
        List<String> seen = new ArrayList<>();
        Job<Object, String> job =
                scenario.job().then(results -> results.keyBy(result -> "all").process(new WithTime()));
        PipelineBuilder<Object, String> builder =
                Pipeline.builder(job).onLate(event -> seen.add(JoinScenario.showLate(event)));
        Pipeline<Object> pipeline = builder.start(seen::add);
        for (JoinScenario.Step step : scenario.steps) {
            if (step.event() != null) {
                pipeline.push(scenario.input(step.event()));
            } else {
                // The last one stops short of the end, which would release all state anyway.
                for (int side = 0; side < (scenario.joins() ? 2 : 1); side++) {
                    pipeline.advanceWatermark(side, Math.min(step.watermark(), 1_000_000));
                }
                assertThat(seen.stream().map(result -> Long.valueOf(result.replaceAll(".* at ", ""))))
                        .as("%s", scenario)
                        .isSorted();
            }
            assertThat(seen.stream().sorted().toList())
                    .as("%s, %s", scenario, step.event() == null ? step.watermark() : step.event())
                    .isEqualTo(step.expected().stream().sorted().toList());
            seen.clear();
            if (random.nextInt(scenario.steps.size()) < 4) {
                long open = pipeline.status().openWindows();
                pipeline = builder.restore(pipeline.snapshot(Map.of())).start(seen::add);
                assertThat(pipeline.status().openWindows()).isEqualTo(open);
            }
        }
        boolean keepsVersions = scenario.kind == JoinScenario.Kind.AS_OF && scenario.upper < 0;
        long versions = scenario.steps.stream()
                .filter(step ->
                        keepsVersions && step.event() != null && step.event().marker())
                .map(step -> step.event().key())
                .distinct()
                .count();
        assertThat(pipeline.status().openWindows()).as("%s", scenario).isEqualTo(versions);
    }

    @Test
    @Tag("slow")
    void aYearOfFlightsGivesTheFiguresOfPlainCounting() {
        List<Flight> flights = FlightJoins.read();
        List<Either<Flight, Flight>> onBothSides = flights.stream()
                .flatMap(flight -> Stream.<Either<Flight, Flight>>of(Either.left(flight), Either.right(flight)))
                .toList();
        FlightJoins.check(
                Pipeline.builder(FlightJoins.NEAR).run(onBothSides),
                Pipeline.builder(FlightJoins.LATEST).run(onBothSides),
                Pipeline.builder(FlightJoins.LAST_HOUR).run(flights));
    }
}
