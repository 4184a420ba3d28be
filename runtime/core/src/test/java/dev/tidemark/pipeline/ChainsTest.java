package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.TENS;
import static dev.tidemark.pipeline.Jobs.sum;
import static dev.tidemark.pipeline.Jobs.sums;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.testing.Event;
import dev.tidemark.time.ManualClock;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ChainsTest {
    private static final Job.Keyed<Event, String> KEYED = Job.over(ASCENDING).keyBy(Event::key);
    private static final Windows HUNDREDS = Windows.tumbling(ofMillis(100));

    @RegisterExtension
    final Warnings warnings = new Warnings();

    private final List<Object> out = new ArrayList<>();

    private static Job<WindowResult<String, Long>, WindowResult<String, Long>> totals(
            Job.Events<WindowResult<String, Long>> sums) {
        return sums.keyBy(WindowResult::key).window(HUNDREDS).aggregate(Aggregates.sumLong(WindowResult::value));
    }

    @Test
    void aStepThatCanFireAWindowTwiceCannotBeFollowedWhereverItStands() {
        var late = KEYED.window(TENS).allowedLateness(ofMillis(1)).aggregate(Aggregates.count());
        var early = sums(ASCENDING)
                .then(sums -> sums.keyBy(WindowResult::key)
                        .window(HUNDREDS)
                        .earlyResults(ofMillis(5))
                        .aggregate(Aggregates.count()));

        assertThatThrownBy(() -> late.then(ChainsTest::totals)).hasMessageContainingAll("allowedLateness", "twice");
        assertThatThrownBy(() -> early.then(ChainsTest::totals)).hasMessageContainingAll("earlyResults", "twice");
    }

    @Test
    void aLaterStepMustBeBuiltFromTheResults() {
        var other = Job.over(WatermarkStrategy.<WindowResult<String, Long>>of(WindowResult::start));

        assertThatThrownBy(() -> sums(ASCENDING).then(sums -> totals(other)))
                .hasMessageContaining("from the events that it is given");
    }

    @Test
    void aLaterStepCanFilterAndCanItselfBeAChain() {
        var job = sums(ASCENDING)
                .then(sums -> totals(sums.filter(sum -> sum.value() > 1)).then(ChainsTest::totals));

        assertThat(Pipeline.builder(job).run(List.of(Event.of("a", 1, 5), Event.at(11), Event.of("a", 21, 2))))
                .containsExactly(sum("a", 0, 100, 7));
    }

    @Test
    void theStatusExplainsTheStepThatIsDueFirst() {
        Pipeline<Event> pipeline =
                Pipeline.builder(sums(ASCENDING).then(ChainsTest::totals)).start(out::add);
        pipeline.push(Event.at(1));
        assertThat(pipeline.status().explanation()).contains("the next window of step 1 is due");

        pipeline.advanceWatermark(0, 50);

        assertThat(pipeline.status().explanation()).contains("the next window of step 2 is due");
        assertThat(pipeline.status().nextDue()).hasValue(99);
        assertThat(pipeline.status().firingTimestamp()).hasValue(100);
    }

    @Test
    void allStepsShareOneLimitOnOpenWindows() {
        Pipeline<Event> pipeline = Pipeline.builder(sums(ASCENDING).then(ChainsTest::totals))
                .maxOpenWindows(3)
                .start(out::add);
        List.of(Event.of("a", 1, 1), Event.of("b", 2, 1), Event.of("c", 20, 1)).forEach(pipeline::push);

        assertThatThrownBy(() -> pipeline.push(Event.of("d", 21, 1))).hasMessageContaining("3 windows are open");
    }

    @Test
    void eventsThatWaitForTheirTurnCountAsOpenAndAreExplained() {
        var job = Job.over(ASCENDING.withOutOfOrderness(ofMillis(50)))
                .keyBy(Event::key)
                .inOrder()
                .<Void, Event>process((event, context) -> context.emit(event));
        Pipeline<Event> pipeline = Pipeline.builder(job).maxOpenWindows(2).start(out::add);
        pipeline.push(Event.at(7));
        pipeline.push(Event.at(5));

        assertThatThrownBy(() -> pipeline.push(Event.at(6)))
                .hasMessageContaining("the next event is due at 1970-01-01T00:00:00.005Z");
    }

    @Test
    void whatIsLateInALaterStepIsCountedAndLoggedOnce() {
        var job = KEYED.<Void, Event>process((event, context) -> context.emit(event))
                .then(events -> events.window(TENS).aggregate(Aggregates.count()));
        Pipeline<Event> pipeline = Pipeline.builder(job).start(out::add);

        List.of(Event.at(50), Event.at(1), Event.at(2)).forEach(pipeline::push);

        assertThat(warnings.messages).singleElement().asString().contains("step 2 dropped a result", "inOrder");
        assertThat(pipeline.status().late()).isEqualTo(2);
        assertThat(pipeline.status().pushed()).isEqualTo(3);
        assertThat(pipeline.status().explanation()).contains("too late for a later step: 2");
    }

    @Test
    void aSinkThatThrowsLosesNoResultOfAChain() {
        boolean[] broken = {true};
        Pipeline<Event> pipeline = Pipeline.builder(sums(ASCENDING).then(ChainsTest::totals))
                .start(result -> {
                    if (broken[0]) {
                        throw new IllegalStateException("down");
                    }
                    out.add(result);
                });
        pipeline.push(Event.at(1));
        assertThatThrownBy(() -> pipeline.push(Event.at(150))).hasMessage("down");

        broken[0] = false;
        pipeline.finish();

        assertThat(out).containsExactly(sum("a", 0, 100, 1), sum("a", 100, 200, 1));
    }

    @Test
    void aFunctionOfALaterStepThatThrowsStopsThePipeline() {
        var job = sums(ASCENDING).then(sums -> totals(sums.filter(sum -> 1 / sum.value() > 0)));
        Pipeline<Event> pipeline = Pipeline.builder(job).start(out::add);
        pipeline.push(Event.of("a", 1, 0));

        assertThatThrownBy(() -> pipeline.push(Event.at(20))).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(pipeline::finish).hasMessageContaining("The pipeline has stopped");
    }

    @Test
    void theClassOfTheEventLetsAJobOverProcessingTimeInferIt() {
        var job = Job.over(WatermarkStrategy.forProcessingTime(Event.class))
                .keyBy(Event::key)
                .window(TENS)
                .aggregate(Aggregates.sumLong(Event::value));

        assertThat(Pipeline.builder(job)
                        .clock(new ManualClock(Instant.ofEpochMilli(42)))
                        .run(List.of(Event.at(1))))
                .containsExactly(sum("a", 40, 50, 1));
    }
}
