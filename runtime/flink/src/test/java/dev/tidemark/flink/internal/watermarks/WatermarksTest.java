package dev.tidemark.flink.internal.watermarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.flink.Policies_AdvancingWatermarks;
import dev.tidemark.flink.Policies_EagerWatermarks;
import dev.tidemark.flink.Policies_IdleWatermarks;
import dev.tidemark.flink.SourceSubtask;
import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.testing.Allocation;
import dev.tidemark.testing.Event;
import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkOutput;
import dev.tidemark.watermark.WatermarkStrategy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.apache.flink.util.InstantiationUtil;
import org.junit.jupiter.api.Test;

/** A strategy inside the event-time logic of Flink's source operator. */
class WatermarksTest {
    private static final WatermarkStrategy<Event> ASCENDING = WatermarkStrategy.of(Event::time);

    private static SourceSubtask<Event> subtask(WatermarkStrategy<Event> strategy) {
        return new SourceSubtask<>(clock -> new FlinkStrategy<>(strategy, clock));
    }

    @Test
    void theTestsRunOnTheFlinkThatTheBuildNames() {
        String running = EnvironmentInformation.getVersion();
        assertThat(running).isEqualTo(System.getProperty("tidemark.flink.version", running));
    }

    @Test
    void itSurvivesSerializationIdlenessAndAlignment() throws Exception {
        var copy = InstantiationUtil.clone(TidemarkFlink.watermarks(Policies_EagerWatermarks.strategy())
                .withIdleness(Duration.ofHours(1))
                .withWatermarkAlignment("group", Duration.ofSeconds(20)));
        SourceSubtask<Event> source = new SourceSubtask<>(clock -> copy);
        source.split(0).collect(Event.at(100));

        assertThat(source.watermarks).containsExactly(94L);
        assertThat(copy.getAlignmentParameters().getMaxAllowedWatermarkDrift()).isEqualTo(20_000);
    }

    @Test
    void nothingIsAllocatedWhileTimeStandsStill() {
        SourceSubtask<Event> source = subtask(Policies_EagerWatermarks.strategy());
        var split = source.split(0);
        Event event = Event.at(100);

        assertThat(Allocation.bytesOnceWarm(() -> {
                    for (int i = 0; i < 10_000; i++) {
                        split.collect(event);
                    }
                }))
                .isZero();
        assertThat(source.watermarks).containsExactly(94L);
    }

    @Test
    void secondsReadAsMillisecondsAreLoggedOnceWithTheFix() {
        var split = subtask(Policies_EagerWatermarks.strategy()).split(0);
        split.collect(Event.at(1_748_779_200));
        split.collect(Event.at(1_748_779_201));

        assertThat(Path.of("target/tests.log"))
                .content()
                .containsOnlyOnce("the timestamp 174877920")
                .contains("2025-06-01T12:00:00Z as SECONDS. If that is meant, write @EventTime(unit = SECONDS)");
    }

    @Test
    void aSubtaskWithoutSplitsGoesIdle() {
        SourceSubtask<Event> source = subtask(Policies_IdleWatermarks.strategy());
        source.tick(29);
        assertThat(source.idle).isFalse();
        source.tick(1);
        assertThat(source.idle).isTrue();

        source.split(0);
        source.tick(1);
        assertThat(source.idle).as("once it has a split").isFalse();
    }

    @Test
    void aSubtaskIsNotIdleWhileASplitDeliversAndAYoungerOneHoldsTheWatermarkBack() {
        SourceSubtask<Event> source = subtask(Policies_IdleWatermarks.strategy());
        source.tick(20);
        source.split(1);
        source.split(0).collect(Event.at(100));
        source.tick(20);
        assertThat(source.watermarks).isEmpty();
        assertThat(source.idle).isFalse();

        source.tick(10);
        assertThat(source.watermarks).containsExactly(94L);
    }

    @Test
    void anEventEndsIdlenessEvenIfItRaisesNoWatermark() {
        SourceSubtask<Event> source = subtask(Policies_IdleWatermarks.strategy());
        source.split(0).collect(Event.at(100));
        source.tick(1);
        source.tick(30);
        assertThat(source.idle).isTrue();

        source.split(0).collect(Event.at(99));
        source.tick(1);
        assertThat(source.idle).isFalse();
    }

    @Test
    void underFlinksOwnIdlenessASplitThatReturnsWithAnOldEventCountsAgain() {
        SourceSubtask<Event> source =
                new SourceSubtask<>(clock -> TidemarkFlink.watermarks(ASCENDING).withIdleness(Duration.ofMillis(30)));
        source.split(0).collect(Event.at(100));
        for (int time = 200; time <= 400; time += 100) {
            source.split(1).collect(Event.at(time));
            source.tick(31);
        }
        assertThat(source.watermarks).containsExactly(99L, 399L);

        source.split(0).collect(Event.at(100));
        source.split(1).collect(Event.at(500));
        source.tick(1);
        assertThat(source.watermarks).containsExactly(99L, 399L);
    }

    @Test
    void backpressureIsNotSilence() {
        SourceSubtask<Event> source = subtask(Policies_AdvancingWatermarks.strategy());
        source.split(0).collect(Event.at(100));
        source.tick(1);
        source.io.getSoftBackPressuredTimePerSecond().markStart();
        source.tick(10_000);
        assertThat(source.idle).isFalse();
        assertThat(source.watermarks).containsExactly(94L);

        source.io.getSoftBackPressuredTimePerSecond().markEnd();
        source.tick(30);
        assertThat(source.idle).isTrue();
    }

    @Test
    void timeMovesOnWhenAllSplitsAreIdle() {
        SourceSubtask<Event> source = subtask(Policies_AdvancingWatermarks.strategy());
        source.split(1);
        source.split(0).collect(Event.at(100));
        source.tick(1);
        source.tick(1_000);

        assertThat(source.watermarks).containsExactly(1_094L);
        assertThat(source.idle).isTrue();
    }

    /** Flink would make the split active for each, and log two lines at every tick. */
    @Test
    void flinkHearsOfNoWatermarkFromAnIdleSplitUntilItReturns() {
        SourceSubtask<Event> source = subtask(Policies_AdvancingWatermarks.strategy());
        source.split(0).collect(Event.at(100));
        LongStream.of(1, 100, 100, 100).forEach(source::tick);
        assertThat(source.splitWatermarks).containsExactly(94L);
        assertThat(source.watermarks).containsExactly(94L, 194L, 294L, 394L);

        source.split(0).collect(Event.at(101));
        assertThat(source.splitWatermarks).containsExactly(94L, 394L);
    }

    @Test
    void anIdleSplitMovesTimeOnAfterFlinksOwnIdlenessHasStoppedTheMainGenerator() {
        var source =
                new SourceSubtask<Event>(clock -> new FlinkStrategy<>(Policies_AdvancingWatermarks.strategy(), clock)
                        .withIdleness(Duration.ofSeconds(1)));
        LongStream.of(1, 1_001).forEach(source::tick);
        source.split(0).collect(Event.at(100));
        LongStream.of(1, 100, 100).forEach(source::tick);

        assertThat(source.splitWatermarks).containsExactly(94L, 194L, 294L);
    }

    @Test
    void aFinishedSplitDoesNotKeepTheSubtaskActive() {
        SourceSubtask<Event> source = subtask(Policies_IdleWatermarks.strategy());
        source.split(1);
        source.split(0).collect(Event.at(100));
        source.tick(1);
        source.release(0);
        source.tick(30);

        assertThat(source.idle).isTrue();
    }

    @Test
    void aHandWrittenGeneratorCannotBypassTheMinimumThroughTheMainOutput() {
        // Trusts the clock until it has seen an event, which the main generator never does.
        SourceSubtask<Event> source = subtask(ASCENDING.withGenerator(context -> new WatermarkGenerator<>() {
            private long last = Long.MIN_VALUE;

            @Override
            public void onEvent(Event event, long eventTimestamp, WatermarkOutput output) {
                last = eventTimestamp;
            }

            @Override
            public void onPeriodicEmit(WatermarkOutput output) {
                output.emitWatermark(last == Long.MIN_VALUE ? context.clock().epochMillis() : last);
            }
        }));
        source.split(0).collect(Event.at(100));
        source.tick(5_000);

        assertThat(source.watermarks).containsExactly(100L);
    }

    @Test
    void aSourceThatEmitsThroughItsMainOutputHasWatermarksAndIdleness() {
        SourceSubtask<Event> source = subtask(Policies_IdleWatermarks.strategy());
        source.main.collect(Event.at(100));
        source.tick(1);
        source.tick(30);

        assertThat(source.watermarks).containsExactly(94L);
        assertThat(source.idle).isTrue();
    }

    @Test
    void processingTimeIsNeverStampedBehindTheWatermark() {
        AtomicLong now = new AtomicLong(1_000);
        SourceSubtask<Event> source =
                new SourceSubtask<>(clock -> new FlinkStrategy<>(WatermarkStrategy.forProcessingTime(), now::get));
        List<Long> stamps = new ArrayList<>();
        source.onRecord = record -> stamps.add(record.getTimestamp());
        source.split(0);
        source.tick(1);
        now.set(400);
        source.split(0).collect(Event.at(0));

        assertThat(source.watermarks).containsExactly(999L);
        assertThat(stamps).containsExactly(1_000L);
    }

    @Test
    void aFailureSaysThatARestartWillNotHelp() {
        SourceSubtask<Event> source = subtask(WatermarkStrategy.forRecordTimestamps());

        assertThatThrownBy(() -> source.split(0).collect(Event.at(0), -1))
                .cause()
                .isInstanceOf(InvalidTimestampException.class)
                .hasMessageContainingAll("-1", "again after each restart", "onInvalid = SKIP");
    }
}
