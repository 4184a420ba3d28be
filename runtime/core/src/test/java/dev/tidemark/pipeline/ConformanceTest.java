package dev.tidemark.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Event;
import dev.tidemark.testing.Scenario;
import dev.tidemark.watermark.GeneratorState;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkOutput;
import dev.tidemark.watermark.WatermarkStrategy;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Flink's answers, through built-in and hand-written strategies. The processor's tests use generated ones. */
class ConformanceTest {
    @ParameterizedTest
    @MethodSource("dev.tidemark.testing.Scenario#named")
    void aNamedScenarioGivesFlinksAnswersStepByStep(Scenario scenario) {
        scenario.verify(strategyOf(scenario));
    }

    @Test
    void theRandomScenariosGiveFlinksAnswersStepByStep() throws IOException {
        List<Scenario> scenarios = Scenario.random();
        assertThat(scenarios).hasSize(240);
        scenarios.forEach(scenario -> scenario.verify(strategyOf(scenario)));
    }

    @Test
    void theNamedScenariosGiveTheSameWithARestartBeforeEveryStep() throws IOException {
        Scenario.named().forEach(scenario -> scenario.verifyWithRestarts(strategyOf(scenario)));
    }

    @Test
    void theRandomScenariosGiveTheSameWithARestartBeforeEveryStep() throws IOException {
        Scenario.random().forEach(scenario -> scenario.verifyWithRestarts(strategyOf(scenario)));
    }

    private static WatermarkStrategy<Event> strategyOf(Scenario scenario) {
        WatermarkStrategy<Event> ascending = WatermarkStrategy.of(Event::time);
        WatermarkStrategy<Event> periodic =
                scenario.bounded() ? ascending.withOutOfOrderness(scenario.bound()) : ascending.withSourceWatermarks();
        return scenario.punctuated()
                ? periodic.withGenerator(context -> withMarkers(periodic.createWatermarkGenerator(context)))
                : periodic;
    }

    private static WatermarkGenerator<Event> withMarkers(WatermarkGenerator<Event> periodic) {
        return new WatermarkGenerator<>() {
            @Override
            public void onEvent(Event event, long eventTimestamp, WatermarkOutput output) {
                periodic.onEvent(event, eventTimestamp, output);
                if (event.marker()) {
                    output.emitWatermark(eventTimestamp);
                }
            }

            @Override
            public void onPeriodicEmit(WatermarkOutput output) {
                periodic.onPeriodicEmit(output);
            }

            @Override
            public void saveState(GeneratorState state) {
                periodic.saveState(state);
            }

            @Override
            public void restoreState(GeneratorState state) {
                periodic.restoreState(state);
            }
        };
    }
}
