package dev.tidemark.snapshot;

import static dev.tidemark.snapshot.Parts.BOUNDED;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.Windows;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Which changes to a job a snapshot refuses, and which it takes. */
class AnotherJobTest {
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
                        + " where there is now (sessions with a gap of 10 ms). Run the job that took it");
        assertRefused(
                COUNTS,
                KEYED.window(Windows.tumbling(ofMillis(10), ofMillis(1))).aggregate(Aggregates.count()),
                "an offset of 1 ms");
        assertRefused(
                COUNTS,
                KEYED.window(TENS).allowedLateness(ofMillis(5)).aggregate(Aggregates.count()),
                "lacks (allowed lateness of 5 ms)");
        assertRefused(
                COUNTS,
                KEYED.window(TENS).earlyResults(ofMillis(5)).aggregate(Aggregates.count()),
                "early results every 5 ms");
        assertRefused(
                COUNTS,
                KEYED.window(TENS).aggregate(Aggregates.count(), Gaps.previous(ofMillis(50))),
                "gaps filled with the previous value");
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
                "class Histogram that merges in any order");
    }

    @Test
    void otherStepsAreRefusedWithTheDifference() {
        Job<Event, Event> process = KEYED.process(new Parts.Reminders());
        Job<Event, ?> chain = process.then(events -> events.window(TENS).aggregate(Aggregates.count()));
        assertRefused(process, chain, "with 1 step where there are now 2");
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
