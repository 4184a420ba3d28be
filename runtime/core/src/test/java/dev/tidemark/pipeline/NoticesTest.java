package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.sums;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkOutput;
import dev.tidemark.watermark.WatermarkStrategy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoticesTest {
    @RegisterExtension
    final Warnings warnings = new Warnings();

    @Test
    void lateEventsWithNoHandlerAreLoggedOnceWithTheFix() {
        Pipeline.builder(sums(ASCENDING)).run(List.of(Event.at(50), Event.at(1), Event.at(2)));

        assertThat(warnings.messages).singleElement().asString().contains("dropped as late", "Raise outOfOrderness");
    }

    @Test
    void skippedEventsWithNoHandlerAreLoggedOnceWithTheFix() {
        Pipeline.builder(sums(Jobs.skippingNegatives())).run(List.of(Event.of("a", 1, -1), Event.of("a", 2, -1)));

        assertThat(warnings.messages).singleElement().asString().contains("was skipped", "onInvalid");
    }

    @Test
    void eventsBeyondMaxFutureAreLoggedOnceWithTheFix() {
        WatermarkStrategy<Event> allTooFar = ASCENDING.withGenerator(context -> new WatermarkGenerator<>() {
            @Override
            public void onEvent(Event event, long eventTimestamp, WatermarkOutput output) {
                context.onFutureEvent(eventTimestamp);
            }

            @Override
            public void onPeriodicEmit(WatermarkOutput output) {}
        });

        Pipeline.builder(sums(allTooFar)).run(List.of(Event.at(1), Event.at(2)));

        assertThat(warnings.messages).singleElement().asString().contains("moved no watermark", "raise maxFuture");
    }

    @Test
    void nothingIsLoggedForWhatAHandlerReceives() {
        List<Event> handled = new ArrayList<>();

        Pipeline.builder(sums(Jobs.skippingNegatives()))
                .onLate(handled::add)
                .onInvalid((event, problem) -> handled.add(event))
                .run(List.of(Event.at(50), Event.at(1), Event.of("a", 60, -1)));

        assertThat(handled).containsExactly(Event.at(1), Event.of("a", 60, -1));
        assertThat(warnings.messages).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1748779200, SECONDS", "1748779200000000, MICROSECONDS", "1748779200000000000, NANOSECONDS"})
    void aTimestampInAnotherUnitIsLoggedOnceWithTheUnit(long timestamp, String unit) {
        Pipeline.builder(sums(ASCENDING)).run(List.of(Event.at(timestamp), Event.at(timestamp + 1)));

        assertThat(warnings.messages).singleElement().asString().contains("2025-06-01T12:00:00Z as " + unit);
    }

    @Test
    void ordinaryAndSmallTimestampsAreLeftAlone() {
        Pipeline.builder(sums(ASCENDING)).run(List.of(Event.at(-5), Event.at(86_400_000), Event.at(1748779200000L)));

        assertThat(warnings.messages).isEmpty();
    }

    @Test
    void closeFiresNothingAndSaysSoIfWindowsWereOpen() {
        List<Object> out = new ArrayList<>();
        Pipeline<Event> pipeline = Pipeline.builder(sums(ASCENDING)).start(out::add);
        pipeline.push(Event.at(1));

        pipeline.close();
        pipeline.close();

        assertThat(out).isEmpty();
        assertThat(warnings.messages).singleElement().asString().contains("closed with 1 open", "Call finish()");
    }
}
