package dev.tidemark.processor;

import static dev.tidemark.processor.Policies.event;
import static dev.tidemark.processor.Policies.marker;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.time.ManualClock;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Generated policies in a real pipeline, with windows of 10 s and a clock that starts at 100 s. */
class PolicyTest {
    private static final long NONE = Long.MIN_VALUE;

    private final ManualClock clock = new ManualClock(Instant.ofEpochSecond(100));
    private final List<String> results = new ArrayList<>();
    private Pipeline<Object> pipeline;

    @Test
    void withNoAttributesTheWatermarkFollowsAscendingTimestamps() {
        start("Ascending", 1);
        assertThat(after(event(5_000), event(4_000))).isEqualTo(4_999);
    }

    @Test
    void aMarkerIsWindowedBeforeItClosesItsWindow() {
        start("Marked", 1);
        assertThat(after(event(20_000), event(1))).isEqualTo(NONE);
        assertThat(after(marker(9_999, null))).isEqualTo(9_999);
        assertThat(results).containsExactly("0: 2");
    }

    @Test
    void aBoundAndMarkersGiveTheHigherOfTheTwo() {
        start("Both", 1);
        assertThat(after(event(5_000))).isEqualTo(3_999);
        assertThat(after(marker(4_500, null))).isEqualTo(4_500);
        assertThat(after(event(7_000), marker(5_000, null))).isEqualTo(5_999);
    }

    @Test
    void watermarkFromMovesToTheMarkersMemberUnlessThatIsTooFarAhead() {
        start("Heartbeat", 1);
        assertThat(after(marker(5_000, 2_000L))).isEqualTo(2_000);
        assertThat(after(marker(6_000, 160_001L))).isEqualTo(2_000);
        assertThat(pipeline.status().future()).isOne();
    }

    @Test
    void timeLagFollowsTheClockAndNoEvent() {
        start("Lagging", 1);
        assertThat(afterSeconds(0)).isEqualTo(90_000);
        assertThat(after(event(500_000))).isEqualTo(90_000);
        assertThat(afterSeconds(3)).isEqualTo(93_000);
    }

    @Test
    void aBoundAndTimeLagGiveTheHigherOfTheTwo() {
        start("Highest", 1);
        assertThat(after(event(95_000))).isEqualTo(93_999);
        assertThat(afterSeconds(5)).isEqualTo(95_000);
    }

    @Test
    void aPartitionThatNeverSpokeGoesIdleAndCountsAgainWhenItSpeaks() {
        start("Idle", 2);
        assertThat(afterSeconds(4)).isEqualTo(NONE);
        assertThat(after(event(5_000))).isEqualTo(NONE);
        assertThat(afterSeconds(1)).isEqualTo(4_999);
        pipeline.push(1, event(1_000));
        assertThat(after(event(9_000))).isEqualTo(4_999);
    }

    @Test
    void anEventThatRaisesNoWatermarkStillEndsIdleness() {
        start("Idle", 2);
        pipeline.push(1, event(1_000));
        afterSeconds(5);
        pipeline.push(1, event(500));
        assertThat(after(event(9_000))).isEqualTo(999);
    }

    @Test
    void advanceAfterMovesOnByTheWholeSilenceButNotBeforeTheFirstEvent() {
        start("Advancing", 1);
        assertThat(afterSeconds(60)).isEqualTo(NONE);
        assertThat(after(event(3_000))).isEqualTo(1_999);
        assertThat(afterSeconds(4)).isEqualTo(1_999);
        assertThat(afterSeconds(1)).isEqualTo(6_999);
        assertThat(afterSeconds(3)).isEqualTo(9_999);
        assertThat(results).containsExactly("0: 1");
    }

    @Test
    void pausesDoNotAddUp() {
        start("Advancing", 1);
        after(event(3_000));
        afterSeconds(5);
        assertThat(after(event(4_000))).isEqualTo(6_999);
        assertThat(afterSeconds(5)).isEqualTo(7_999);
    }

    @Test
    void withMarkersAloneAdvanceAfterStartsFromTheLastMarkerOrElseTheHighestTime() {
        start("MarkedAdvancing", 1);
        after(event(1_000));
        assertThat(afterSeconds(5)).isEqualTo(5_999);
        after(marker(20_000, null), event(50_000));
        assertThat(afterSeconds(5)).isEqualTo(25_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"IdleFirst", "AdvanceFirst"})
    void theLastWindowClosesWhenAllAreQuietAndOneNeverSpoke(String policy) {
        start(policy, 3);
        pipeline.push(0, event(1_000));
        pipeline.push(1, event(2_000));
        for (int second = 0; second < 7; second++) {
            afterSeconds(1);
        }
        assertThat(results).isEmpty();
        assertThat(afterSeconds(1)).isEqualTo(9_999);
        assertThat(results).containsExactly("0: 2");
    }

    @Test
    void anAdvancingIdlePartitionNeitherHoldsBackNorOvertakesAnActiveOne() {
        start("IdleFirst", 2);
        pipeline.push(1, event(1_000));
        for (long time = 1_000; time <= 20_000; time += 1_000) {
            after(event(time / 2));
            afterSeconds(1);
        }
        assertThat(pipeline.watermark()).isEqualTo(9_999);
        assertThat(after(event(90_000))).isEqualTo(89_999);
    }

    @Test
    void anEventFromTheFutureIsWindowedAndCountedButMovesNothing() {
        start("Guarded", 1);
        assertThat(after(event(160_000), event(160_001))).isEqualTo(159_999);
        assertThat(pipeline.status().future()).isOne();
        pipeline.finish();
        assertThat(results).containsExactly("160000: 2");
    }

    @Test
    void maxFutureReadsTheClockAfreshBeforeItIgnoresAnEvent() {
        start("Guarded", 1);
        after(event(100_000));
        clock.advance(Duration.ofHours(1));
        assertThat(after(event(3_700_000))).isEqualTo(3_699_999);
        assertThat(pipeline.status().future()).isZero();
    }

    @Test
    void aPartitionWithOnlyFutureEventsGoesIdle() {
        start("Guarded", 2);
        for (int second = 0; second < 5; second++) {
            pipeline.push(1, event(9_000_000));
            after(event(1_000));
            afterSeconds(1);
        }
        assertThat(pipeline.watermark()).isEqualTo(999);
    }

    @Test
    void withOutOfOrdernessReplacesTheBoundOrAddsOneAndKeepsTheRest() {
        for (String policy : List.of("Both", "Marked")) {
            start(Policies.named(policy).withOutOfOrderness(Duration.ofSeconds(3)), 1);
            assertThat(after(event(5_000))).isEqualTo(1_999);
            assertThat(after(marker(4_000, null))).isEqualTo(4_000);
        }
    }

    private void start(String policy, int partitions) {
        start(Policies.named(policy), partitions);
    }

    private void start(WatermarkStrategy<Object> strategy, int partitions) {
        pipeline = Pipeline.builder(Job.over(strategy)
                        .window(Windows.tumbling(Duration.ofSeconds(10)))
                        .aggregate(Aggregates.count()))
                .partitions(partitions)
                .clock(clock)
                .onLate(late -> {})
                .start(result -> results.add(result.start() + ": " + result.value()));
    }

    private long after(Object... events) {
        List.of(events).forEach(pipeline::push);
        return pipeline.watermark();
    }

    private long afterSeconds(int seconds) {
        clock.advance(Duration.ofSeconds(seconds));
        pipeline.tick();
        return pipeline.watermark();
    }
}
