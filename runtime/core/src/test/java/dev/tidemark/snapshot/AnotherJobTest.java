package dev.tidemark.snapshot;

import static dev.tidemark.snapshot.Parts.BOUNDED;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.PipelineBuilder;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.pipeline.Warnings;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Which changes to a job a snapshot refuses, and which it takes. */
class AnotherJobTest {
    @RegisterExtension
    final Warnings warnings = new Warnings();

    private static final Windows TENS = Windows.tumbling(ofMillis(10));
    private static final Job.Keyed<Event, String> KEYED = Job.over(BOUNDED).keyBy(Event::key);
    private static final Job<Event, ?> COUNTS = KEYED.window(TENS).aggregate(Aggregates.count());

    private record Counter() implements KeyedProcess<String, Event, Long, Long> {
        @Override
        public void onEvent(Event event, Context<String, Long, Long> context) {
            context.setState(1L);
        }
    }

    @Test
    void otherWindowsAreRefusedWithTheDifference() {
        assertRefused(
                COUNTS,
                KEYED.window(Windows.session(ofMillis(10))).aggregate(Aggregates.count()),
                "The snapshot cannot be restored: it is of another job: the snapshot has (windows of 10 ms every 10 ms)"
                        + " where there is now (sessions with a gap of 10 ms). To go on without what does not fit, call"
                        + " keepWhatFits() on the pipeline's builder, before restore.");
        assertRefused(
                COUNTS,
                KEYED.window(Windows.tumbling(ofMillis(10), ofMillis(1))).aggregate(Aggregates.count()),
                "an offset of 1 ms");
    }

    @Test
    void anotherAggregateIsRefusedWithTheDifference() {
        assertRefused(
                COUNTS,
                KEYED.window(TENS).aggregate(Aggregates.sumLong(Event::value)),
                "(the aggregate count) where there is now (the aggregate sumLong)");
        assertRefused(
                KEYED.window(TENS).aggregate(Aggregates.top(2, Event::value)),
                KEYED.window(TENS).aggregate(Aggregates.top(3, Event::value)),
                "(top 2) where there is now (top 3)");
        assertRefused(
                KEYED.window(TENS).aggregate(new Parts.Trail()),
                KEYED.window(TENS).aggregate(new Parts.Histogram()),
                "class Histogram that merges in any order). If the aggregate's class was only renamed, call renamed(");
    }

    @Test
    void otherStepsAreRefusedWithTheDifference() {
        Job<Event, Event> process = KEYED.process(new Parts.Reminders());
        Job<Event, ?> chain = process.then(events -> events.window(TENS).aggregate(Aggregates.count()));
        assertRefused(chain, process, "with 2 steps where there is now 1");
        assertRefused(process, KEYED.inOrder().process(new Parts.Reminders()), "now (a process in order)");
        assertRefused(
                chain,
                process.then(events -> events.keyBy(Event::key).window(TENS).aggregate(Aggregates.count())),
                "in step 2, the snapshot has (no key)");
    }

    @Test
    void aKeyOrAStateOfAnotherTypeIsRefusedWithBothTypes() {
        assertRefused(
                COUNTS,
                Job.over(BOUNDED).keyBy(Event::value).window(TENS).aggregate(Aggregates.count()),
                "it holds a java.lang.String where the job now has a java.lang.Long");
        assertRefused(
                KEYED.process(new Parts.Reminders()),
                KEYED.process(new Counter()),
                "Parts$Recent where the job now has a java.lang.Long");
    }

    @Test
    void moreLatenessOpensNoWindowThatWasDropped() {
        var minutes = Job.over(WatermarkStrategy.of(Event::time))
                .keyBy(Event::key)
                .window(Windows.tumbling(Duration.ofMinutes(1)));
        Run before = new Run(minutes.aggregate(Aggregates.count()));
        before.push(Event.at(1_000), Event.at(70_000));
        Run after = new Run(minutes.allowedLateness(Duration.ofHours(1)).aggregate(Aggregates.count()));
        after.restore(before.pipeline.snapshot(Map.of()));

        after.push(Event.at(3_000));
        after.restart();
        after.push(Event.at(4_000), Event.at(130_000), Event.at(71_000));

        assertThat(after.trace)
                .containsExactly(
                        "late " + Event.at(3_000),
                        "late " + Event.at(4_000),
                        "a 60000 120000 ON_TIME at 129999 = 1",
                        "watermark 129999",
                        "a 60000 120000 LATE at 129999 = 2");
    }

    @Test
    void aStepThatDoesNotFitStartsEmptyAndTheOthersStay() {
        Job<Event, Event> process = KEYED.process(new Parts.Reminders());
        Run before = new Run(process.then(events -> events.window(TENS).aggregate(Aggregates.count())));
        before.push(Event.at(1), Event.at(37));
        Run after = new Run(
                process.then(events -> events.window(TENS).aggregate(Aggregates.toList())),
                PipelineBuilder::keepWhatFits);

        after.restore(before.pipeline.snapshot(Map.of()));
        after.pipeline.finish();

        assertThat(after.trace.get(0)).contains("[Event[key=a, time=52,");
        assertThat(warnings.messages)
                .singleElement()
                .asString()
                .contains("Step 2 starts empty", "the aggregate toList", "up to 1970-01-01T00:00:00.037Z");
    }

    @Test
    void resultsThatTheSinkHasNotTakenAreNotGivenToAJobThatEndsInAnotherStep() {
        Job<Event, WindowResult<String, Long>> counts = KEYED.window(TENS).aggregate(Aggregates.count());
        Run before = new Run(counts);
        before.refusing = true;
        before.push(Event.at(1), Event.at(50));
        Snapshot snapshot = before.pipeline.snapshot(Map.of());
        Job<Event, ?> longer = counts.then(results -> results.window(TENS).aggregate(Aggregates.count()));

        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Run(longer).restore(snapshot))
                .withMessageContaining("until the sink has taken them");
        new Run(longer, PipelineBuilder::keepWhatFits).restore(snapshot);
        assertThat(warnings.messages).singleElement().asString().endsWith("do not fit the job: 1.");
    }

    @Test
    void aGapGoesOnWithANewConstantAndEndsIfItLacksTheValueBeforeIt() {
        Job<Event, ?> previous = KEYED.window(TENS).aggregate(Aggregates.count(), Gaps.previous(ofMillis(20)));
        Job<Event, ?> zeros = KEYED.window(TENS).aggregate(Aggregates.count(), Gaps.value(0L, ofMillis(20)));

        assertThat(fillers(previous, zeros)).containsExactly("a 10 20 ON_TIME at 79 = 0", "a 20 30 ON_TIME at 79 = 0");
        assertThat(fillers(zeros, previous)).isEmpty();
    }

    private static List<String> fillers(Job<Event, ?> first, Job<Event, ?> second) {
        Run before = new Run(first);
        before.push(Event.at(1), Event.of("b", 31, 1));
        Run after = new Run(second);
        after.restore(before.pipeline.snapshot(Map.of()));
        after.push(Event.of("b", 100, 1));
        return after.trace.stream().filter(line -> line.startsWith("a ")).toList();
    }

    @Test
    void aRenamedAggregateGoesOn() {
        record Tally() implements Aggregate<Event, StringBuilder, String> {
            @Override
            public StringBuilder create() {
                return new StringBuilder();
            }

            @Override
            public StringBuilder add(StringBuilder tally, Event event) {
                return tally.append('|');
            }

            @Override
            public StringBuilder merge(StringBuilder first, StringBuilder second) {
                return first.append(second);
            }

            @Override
            public String result(StringBuilder tally) {
                return tally.toString();
            }
        }
        var builder = Pipeline.builder(KEYED.window(TENS).aggregate(new Tally()))
                .renamed(Parts.Trail.class.getName(), Tally.class);

        assertThat(builder.restore(snapshotOf(KEYED.window(TENS).aggregate(new Parts.Trail())))
                        .run(List.of(Event.at(6))))
                .extracting(WindowResult::value)
                .containsExactly("1 |", "1 ");
    }

    @Test
    void aWatermarkFarAheadOfTheClockIsNamedAsTheCauseOfLateEvents() {
        Pipeline<Event> pipeline = Pipeline.builder(COUNTS).start(result -> {});
        pipeline.push(Event.at(Instant.parse("2099-01-01T00:00:00Z").toEpochMilli()));
        pipeline.push(Event.at(System.currentTimeMillis()));

        assertThat(pipeline.status().helpfulAttribute()).hasValue("maxFuture");
        assertThat(List.of(pipeline.status().explanation(), warnings.messages.get(0)))
                .allSatisfy(text -> assertThat(text)
                        .contains("far ahead of the clock", "set maxFuture")
                        .doesNotContain("outOfOrderness"));
    }

    @Test
    void theFilterAndTheBoundMayChange() {
        Run after = new Run(Job.over(BOUNDED.withOutOfOrderness(ofMillis(2)))
                .filter(event -> event.value() < 5)
                .keyBy(Event::key)
                .window(TENS)
                .aggregate(Aggregates.count()));
        after.restore(snapshotOf(COUNTS));
        after.push(Event.of("a", 1, 5), Event.of("a", 11, 1));
        assertThat(after.trace).containsExactly("a 0 10 ON_TIME at 12 = 1", "watermark 12");
        assertThat(after.pipeline.status().filtered()).isOne();
    }

    @Test
    void aWiderBoundNeverTakesTheWatermarkBack() {
        Run after = new Run(Job.over(BOUNDED.withOutOfOrderness(ofMillis(900)))
                .keyBy(Event::key)
                .window(TENS)
                .aggregate(Aggregates.count()));
        after.restore(snapshotOf(COUNTS));
        after.push(Event.at(500));
        assertThat(after.pipeline.watermark()).isEqualTo(-6);
        assertThat(after.pipeline.watermark(0)).isEqualTo(-6);
    }

    private static void assertRefused(Job<Event, ?> before, Job<Event, ?> after, String difference) {
        Snapshot snapshot = snapshotOf(before);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Pipeline.builder(after).restore(snapshot).start(result -> {}))
                .withMessageContaining(difference);
    }

    private static Snapshot snapshotOf(Job<Event, ?> job) {
        Run run = new Run(job);
        run.push(Event.at(5), Event.at(15));
        return run.pipeline.snapshot(Map.of());
    }
}
