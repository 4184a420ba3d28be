package dev.tidemark.flink.internal.combiner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.flink.OperatorHarness;
import dev.tidemark.flink.RandomJobs;
import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** When the combiner holds events, and when it lets them go. What comes out is {@link CombinedAgreementTest}'s part. */
class CombinerTest {
    private static final Windows SECONDS = Windows.tumbling(Duration.ofSeconds(1));

    private OperatorHarness<?> flink;

    private void start(Windows windows, Aggregate<Event, ?, ?> aggregate, int sources) throws Exception {
        var job = Job.over(WatermarkStrategy.<Event>of(Event::time))
                .keyBy(Event::key)
                .window(windows)
                .aggregate(aggregate);
        flink = OperatorHarness.of(job, options -> {}).start(sources, 1, null);
    }

    @AfterEach
    void close() throws Exception {
        flink.close();
    }

    /** Returns how many records crossed the shuffle meanwhile. */
    private long push(int count, IntFunction<Event> events) throws Exception {
        long before = flink.shuffled;
        for (int i = 0; i < count; i++) {
            Event event = events.apply(i);
            flink.event(0, new StreamRecord<>(event, event.time()));
        }
        return flink.shuffled - before;
    }

    @Test
    void aKeyCrossesAsOneRecordWhenItsFirstWindowIsDue() throws Exception {
        start(Windows.sliding(Duration.ofSeconds(5), Duration.ofSeconds(1)), Aggregates.count(), 1);
        push(9_000, i -> Event.of("k" + i % 3, i, 1));

        flink.watermark(0, 998);
        assertThat(flink.shuffled).isZero();
        flink.watermark(0, 999);
        assertThat(flink.shuffled).isEqualTo(3);
    }

    @Test
    void itHoldsOnlySoManyKeys() throws Exception {
        start(SECONDS, Aggregates.count(), 1);

        assertThat(push(65_536, i -> Event.of("k" + i, 0, 1))).isEqualTo(65_536);
    }

    @Test
    void itHoldsOnlySoManySlices() throws Exception {
        start(SECONDS, Aggregates.count(), 1);

        assertThat(push(16_384, i -> Event.at(i * 1_000L))).isOne();
    }

    @Test
    void itHoldsOnlySoManySessions() throws Exception {
        start(Windows.session(Duration.ofMillis(1)), Aggregates.count(), 1);

        assertThat(push(262_144, i -> Event.at(i * 2L))).isOne();
    }

    @Test
    void itFoldsOnlySoManyEventsIntoAccumulatorsThatMayGrow() throws Exception {
        start(SECONDS, new RandomJobs.Squares(/* mergesInAnyOrder= */ true), 1);

        assertThat(push(262_144, i -> Event.at(0))).isOne();
    }

    @Test
    void itStepsAsideWhereItSavesNothingAndThenTriesAgain() throws Exception {
        start(SECONDS, Aggregates.count(), 1);
        push(4_096, i -> Event.of("k" + i, 0, 1));
        flink.watermark(0, 999);

        assertThat(push(32 * 4_096, i -> Event.at(1_000))).isEqualTo(32 * 4_096);
        assertThat(push(100, i -> Event.at(1_000))).isZero();
    }

    @Test
    void afterIdlenessItHoldsNothingUntilTheWindowsWaitForItAgain() throws Exception {
        start(SECONDS, Aggregates.count(), 2);
        flink.status(0, WatermarkStatus.IDLE);
        flink.watermark(1, 5_000);
        flink.status(0, WatermarkStatus.ACTIVE);
        flink.watermark(0, 4_000);
        assertThat(holdsInTheEnd(9_000)).as("behind the job's watermark").isFalse();

        flink.watermark(0, 5_000);
        assertThat(holdsInTheEnd(9_000)).as("once it has caught up").isTrue();
    }

    @Test
    void soItDoesAfterARestore() throws Exception {
        start(SECONDS, Aggregates.count(), 1);
        flink.watermark(0, 5_000);
        flink.start(1, 2, flink.checkpoint());
        assertThat(holdsInTheEnd(9_000)).as("before its first watermark").isFalse();

        flink.watermark(0, 5_000);
        assertThat(holdsInTheEnd(9_000)).as("once it has caught up").isTrue();
    }

    @Test
    void eventsGoOnWhileTheJobManagerDoesNotAnswer() throws Exception {
        start(SECONDS, Aggregates.count(), 1);
        flink.start(1, 1, flink.checkpoint());
        flink.awaitsCalls = false;
        // A call to the job manager needs this lock.
        synchronized (flink.cluster) {
            assertThat(holdsInTheEnd(9_000)).isFalse();
            assertThat(flink.shuffled).isEqualTo(4);
        }
        flink.awaitsCalls = true;
        push(1, i -> Event.at(9_000));

        assertThat(holdsInTheEnd(9_000)).isTrue();
    }

    private boolean holdsInTheEnd(long time) throws Exception {
        for (int round = 0; round < 2; round++) {
            push(1, i -> Event.at(time));
            flink.pass(2_000);
        }
        push(1, i -> Event.at(time));
        return push(1, i -> Event.at(time)) == 0;
    }

    @Test
    void combinedEventsThatAReplayedWatermarkOvertakesAreCountedOneByOne() throws Exception {
        for (Windows windows : List.of(SECONDS, Windows.session(Duration.ofMillis(100)))) {
            start(windows, Aggregates.count(), 1);
            push(7, i -> Event.at(i < 5 ? i : 9_000));
            flink.keyed.get(0).signal(0, new Watermark(5_000));
            flink.watermark(0, Long.MAX_VALUE);

            assertThat(flink.cluster.dropped()).isEqualTo(5);
            assertThat(flink.takeResults())
                    .map(result -> (Object) ((WindowResult<?, ?>) result.getValue()).value())
                    .containsExactly(2L);
            flink.close();
        }
    }
}
