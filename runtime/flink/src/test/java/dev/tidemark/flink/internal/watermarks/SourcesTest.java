package dev.tidemark.flink.internal.watermarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.flink.Policies_AdvancingWatermarks;
import dev.tidemark.flink.Policies_IdleWatermarks;
import dev.tidemark.flink.Policies_MarkersWatermarks;
import dev.tidemark.flink.Policies_OnlyAdvancingWatermarks;
import dev.tidemark.flink.internal.watermarks.RandomSourcesTest.Policy;
import dev.tidemark.flink.internal.watermarks.RealSource.Alignment;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import java.time.Duration;
import java.util.stream.LongStream;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sequences in Flink's real source operator in which a record could stay unread or turn late, or a window stay open. */
class SourcesTest {
    private static final WatermarkStrategy<Event> ASCENDING = WatermarkStrategy.of(Event::time);

    @ParameterizedTest
    @EnumSource(names = {"IDLE_AND_ADVANCING", "IDLE_AND_LAGGING"})
    void aQuietSplitWhoseWatermarkRanAheadOfASlowOneIsReadAgain(Policy policy) throws Exception {
        RealSource source = new RealSource(policy.strategy(), 1, new Alignment(20, 20, true));
        QueueReader reader = source.add(0, "a", "b");
        reader.send("b", 0);
        for (int time = 0; time < 100; time++) {
            reader.send("a", time);
            source.run(10);
        }
        reader.send("b", 5_000);
        for (int time = 100; time < 6_000; time += 50) {
            reader.send("a", time + 1);
        }

        assertThat(source.runUntil(source::hasReadAll)).isTrue();
        assertThat(source.read).contains(5_000L);
    }

    @Test
    void aSplitThatIsPausedJustAsItTimesOutIsResumed() throws Exception {
        RealSource source = new RealSource(
                ASCENDING.withIdleness(Duration.ofMillis(95)), 1, new Alignment(20, 5, /* canPause= */ true));
        QueueReader reader = source.add(0, "a", "b");
        reader.send("b", 1_000);
        // Its silence counts from the tick at 10 ms, and is long enough at 105. The next tick is at 110.
        source.run(107);
        source.subtasks.get(0).allowUpTo(0);
        assertThat(reader.paused).containsExactly("b");
        source.subtasks.get(0).runUntil(111);
        reader.send("b", 1_001);

        assertThat(source.runUntil(source::hasReadAll)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSplitThatTheSourceMarksIdleAfterAnEventStaysIdle(boolean sourceWatermarks) throws Exception {
        RealSource source = new RealSource(
                sourceWatermarks ? ASCENDING.withSourceWatermarks() : Policies_MarkersWatermarks.strategy(),
                1,
                Alignment.NONE);
        QueueReader reader = source.add(0, "quiet", "busy");
        reader.send("quiet", 1);
        reader.then("quiet", output -> output.createOutputForSplit("quiet").markIdle());
        source.run(50);
        reader.then("busy", output -> output.createOutputForSplit("busy").emitWatermark(new Watermark(500)));
        source.run(50);

        assertThat(source.watermark).isEqualTo(500);
    }

    /** The second has more events between two ticks than are timed as a matter of course. */
    @ParameterizedTest
    @ValueSource(longs = {20_000, 10})
    void eventsThatWaitBehindASlowChainedOperatorAreNotLate(long microsPerEvent) throws Exception {
        RealSource source = new RealSource(Policies_AdvancingWatermarks.strategy(), 1, Alignment.NONE);
        QueueReader reader = source.add(0, "b", "a");
        reader.send("b", 0);
        // The reader stays with the split that it read last.
        reader.send("a", 0);
        source.run(10);
        source.perEvent = Duration.ofNanos(microsPerEvent * 1_000);
        LongStream.range(0, 400_000 / microsPerEvent).forEach(time -> reader.send("a", 1_000 + time));
        LongStream.rangeClosed(1, 100).forEach(time -> reader.send("b", time));

        assertThat(source.runUntil(source::hasReadAll)).isTrue();
        assertThat(source.read).endsWith(99L, 100L);
        assertThat(source.late).isEmpty();
    }

    @Test
    void timeThatChainedOperatorsSpendOnAWatermarkIsNotSilence() throws Exception {
        RealSource source = new RealSource(Policies_OnlyAdvancingWatermarks.strategy(), 1, Alignment.NONE);
        source.perWatermark = Duration.ofMillis(500);
        source.add(0, "a").send("a", 100);
        source.run(530);

        assertThat(source.watermark).isEqualTo(94);
    }

    @Test
    void lightWorkDoesNotSlowTheSilenceOfAnotherSplit() throws Exception {
        RealSource source = new RealSource(Policies_OnlyAdvancingWatermarks.strategy(), 1, Alignment.NONE);
        source.perEvent = Duration.ofMillis(3);
        QueueReader reader = source.add(0, "busy", "quiet");
        reader.send("quiet", 6);
        for (int i = 0; i < 101; i++) {
            reader.send("busy", 5_000);
            source.run(10);
        }

        assertThat(source.watermark).isEqualTo(1_000);
    }

    @Test
    void eventsThatWaitForAlignmentAreNotLateWhereSplitsCannotBePaused() throws Exception {
        RealSource source = new RealSource(
                Policies_OnlyAdvancingWatermarks.strategy(), 2, new Alignment(20, 20, /* canPause= */ false));
        QueueReader slow = source.add(0, "slow");
        QueueReader ahead = source.add(1, "ahead");
        ahead.send("ahead", 1_000);
        for (int time = 0; time < 200; time++) {
            slow.send("slow", time);
            if (time > 20 && time < 55) {
                ahead.send("ahead", 1_000 + time);
            }
            if (time <= 20) {
                ahead.send("ahead", 1_000);
            }
            source.run(10);
        }
        assertThat(ahead.hasReadAll()).isFalse();
        slow.send("slow", 9_000);

        assertThat(source.runUntil(source::hasReadAll)).isTrue();
        assertThat(source.late).isEmpty();
    }

    @Test
    void splitsThatEndBetweenTicksMoveTimeOnceNoMoreFollow() throws Exception {
        RealSource source = new RealSource(ASCENDING, 1, Alignment.NONE);
        for (long time : new long[] {500, 900, 100, 300}) {
            QueueReader reader = source.add(0, "file-" + time);
            reader.send("file-" + time, time);
            reader.finish("file-" + time);
            source.run(10);
        }
        assertThat(source.late).isEmpty();

        source.run(10);
        assertThat(source.watermark).isEqualTo(899);
    }

    @Test
    void timeMovesOnFromFinishedSplitsWhileTheOthersHaveNeverSpoken() throws Exception {
        RealSource source = new RealSource(Policies_AdvancingWatermarks.strategy(), 1, Alignment.NONE);
        QueueReader reader = source.add(0, "history", "silent topic");
        reader.send("history", 100);
        reader.finish("history");

        assertThat(source.runUntil(() -> source.watermark > 1_000)).isTrue();
    }

    @Test
    void aSubtaskGoesIdleOnceItsLastSplitHasBeenFinishedForLongEnough() throws Exception {
        RealSource source = new RealSource(Policies_IdleWatermarks.strategy(), 2, Alignment.NONE);
        QueueReader ending = source.add(0, "file");
        QueueReader going = source.add(1, "topic");
        for (int i = 0; i < 12; i++) {
            if (i < 9) {
                ending.send("file", 100);
            } else if (i == 9) {
                ending.finish("file");
            }
            going.send("topic", 1_000);
            source.run(10);
            assertThat(source.watermark).isEqualTo(i < 11 ? 94 : 994);
        }
    }

    @Test
    void theWatermarkOfFinishedSplitsDoesNotWakeASubtaskThatItsSourceMarkedIdle() throws Exception {
        RealSource source = new RealSource(ASCENDING, 2, Alignment.NONE);
        QueueReader ending = source.add(0, "shard");
        ending.send("shard", 100);
        ending.finish("shard");
        ending.then("shard", ReaderOutput::markIdle);
        source.run(50);
        source.add(1, "other").send("other", 1_000);
        source.run(20);

        assertThat(source.watermark).isEqualTo(999);
    }
}
