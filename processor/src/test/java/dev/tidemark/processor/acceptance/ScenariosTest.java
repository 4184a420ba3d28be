package dev.tidemark.processor.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Scenario;
import dev.tidemark.watermark.WatermarkStrategy;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Flink's answers, through a strategy that the processor generated for each scenario's policy. */
class ScenariosTest {
    @Test
    void theNamedScenariosGiveFlinksAnswersStepByStep() throws IOException {
        List<Scenario> scenarios = Scenario.named();

        assertThat(scenarios).hasSize(23).anyMatch(scenario -> scenario.name().startsWith("worked-"));
        verify(scenarios);
    }

    @Test
    void theRandomScenariosGiveFlinksAnswersStepByStep() throws IOException {
        List<Scenario> scenarios = Scenario.random();

        assertThat(scenarios).hasSize(240);
        verify(scenarios);
    }

    @SuppressWarnings("unchecked") // Each holder's method takes an Event.
    private static void verify(List<Scenario> scenarios) {
        List<String> policies =
                scenarios.stream().map(ScenariosTest::policy).distinct().toList();
        Compiled compiled = new Javac()
                .alsoOnClassPath(Javac.locationOf(Event.class))
                .run(IntStream.range(0, policies.size())
                        .mapToObj(i -> holder("Policy" + i, policies.get(i)))
                        .toList())
                .succeeded();
        for (Scenario scenario : scenarios) {
            WatermarkStrategy<?> strategy = compiled.strategy("Policy" + policies.indexOf(policy(scenario)));
            scenario.verify((WatermarkStrategy<Event>) strategy);
        }
    }

    private static String policy(Scenario scenario) {
        String markers = "punctuatedBy = \"marker\"";
        if (!scenario.bounded()) {
            return markers;
        }
        return "outOfOrderness = \"" + scenario.bound().toMillis() + "ms\""
                + (scenario.punctuated() ? ", " + markers : "");
    }

    private static String holder(String name, String policy) {
        return """
                @WatermarkPolicy(%s)
                class %s {
                    @EventTime
                    static long time(dev.tidemark.testing.Event event) {
                        return event.time();
                    }
                }
                """.formatted(policy, name);
    }
}
