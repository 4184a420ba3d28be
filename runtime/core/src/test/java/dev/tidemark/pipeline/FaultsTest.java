package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.TENS;
import static dev.tidemark.pipeline.Jobs.sum;
import static dev.tidemark.pipeline.Jobs.sums;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rule on exceptions that {@link Pipeline} states. */
class FaultsTest {
    private static final class Fault extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    @RegisterExtension
    final Warnings warnings = new Warnings();

    @ParameterizedTest
    @MethodSource("dev.tidemark.pipeline.Jobs#allKinds")
    void callbacksThatFailAtRandomStillAcceptEachItemOnceAndInOrder(Windows windows) {
        Random random = new Random(11);

        assertThat(deliveries(windows, () -> random.nextInt(10) == 0))
                .hasSizeGreaterThan(500)
                .isEqualTo(deliveries(windows, () -> false));
    }

    private static List<Object> deliveries(Windows windows, Supplier<Boolean> fails) {
        List<Object> accepted = new ArrayList<>();
        int[] unreported = {0};
        Consumer<Object> flaky = item -> {
            if (fails.get()) {
                unreported[0] = 1;
                throw new Fault();
            }
            accepted.add(item);
        };
        Pipeline<Event> pipeline = Pipeline.builder(sums(Jobs.skippingNegatives(), windows))
                .onLate(flaky)
                .onInvalid((event, problem) -> flaky.accept(event))
                .onWatermark(flaky::accept)
                .start(flaky);
        Random random = new Random(2);
        for (int i = 0; i < 1000; i++) {
            Event event = Event.of("k" + random.nextInt(8), i - random.nextInt(60), random.nextInt(20) - 1);
            Throwable thrown = catchThrowable(() -> pipeline.push(event));
            assertThat(thrown instanceof Fault).isEqualTo(unreported[0] == 1);
            unreported[0] = 0;
        }
        while (catchThrowable(pipeline::finish) instanceof Fault) {
            assertThat(pipeline.status().explanation()).contains("call finish() again");
        }
        return accepted;
    }

    @ParameterizedTest
    @ValueSource(strings = {"time", "filter", "key", "value"})
    void anEventThatCannotBeReadIsRefusedAndNothingChanges(String where) {
        var job = Job.over(WatermarkStrategy.<Event>of(
                        e -> failing(e, where, "time").time()))
                .filter(e -> failing(e, where, "filter").value() > 0)
                .keyBy(e -> failing(e, where, "key").key())
                .window(TENS)
                .aggregate(Aggregates.<Event>sumLong(
                        e -> failing(e, where, "value").value()));
        List<Object> out = new ArrayList<>();
        Pipeline<Event> pipeline = Pipeline.builder(job).start(out::add);
        pipeline.push(Event.at(1));

        assertThatThrownBy(() -> pipeline.push(new Event("b", 500, 1, true))).isInstanceOf(Fault.class);

        pipeline.push(Event.at(2));
        pipeline.finish();
        assertThat(out).containsExactly(sum("a", 0, 10, 2));
        assertThat(pipeline.status().pushed()).isEqualTo(2);
    }

    private static Event failing(Event event, String where, String here) {
        if (event.marker() && where.equals(here)) {
            throw new Fault();
        }
        return event;
    }

    @Test
    void aFunctionThatFailsWhileChangingStateStopsThePipeline() {
        var job = Job.over(ASCENDING).window(TENS).aggregate(Aggregates.<Event>reduce((a, b) -> failing(b, "", "")));
        List<Object> out = new ArrayList<>();
        try (Pipeline<Event> pipeline = Pipeline.builder(job).start(out::add)) {
            pipeline.push(Event.at(1));

            assertThatThrownBy(() -> pipeline.push(new Event("a", 2, 1, true))).isInstanceOf(Fault.class);

            assertThatThrownBy(pipeline::finish)
                    .hasMessageContaining("The pipeline has stopped")
                    .hasCauseInstanceOf(Fault.class);
        }
        assertThat(out).isEmpty();
        assertThat(warnings.messages).singleElement().asString().contains("will not fire");
    }

    @Test
    void aSinkThatAlwaysFailsCannotFillTheHeap() {
        Pipeline<Event> pipeline = Pipeline.builder(sums(ASCENDING))
                .maxOpenWindows(5)
                .start(result -> {
                    throw new Fault();
                });
        for (int i = 0; i < 6; i++) {
            Event event = Event.at(i * 10L);
            assertThat(catchThrowable(() -> pipeline.push(event)) instanceof Fault)
                    .isEqualTo(i > 0);
        }

        assertThatThrownBy(() -> pipeline.push(Event.at(60))).hasMessageContaining("5 items wait for a callback");
    }
}
