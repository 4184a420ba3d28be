package dev.tidemark.snapshot;

import static dev.tidemark.snapshot.Parts.BOUNDED;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import dev.tidemark.time.ManualClock;
import dev.tidemark.watermark.GeneratorState;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkOutput;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Hand-written and built-in generators across a restart. The processor's tests have the generated ones. */
class GeneratorStateTest {
    private static final WatermarkStrategy<Event> IDLING = BOUNDED.withIdleness(Duration.ofSeconds(1));

    /** The watermark is the time of the third event back. */
    private static final class ThirdLast implements WatermarkGenerator<Event> {
        private long[] times = {Long.MIN_VALUE, Long.MIN_VALUE, Long.MIN_VALUE};

        @Override
        public void onEvent(Event event, long eventTimestamp, WatermarkOutput output) {
            times = Arrays.copyOfRange(times, 1, 4);
            times[2] = eventTimestamp;
        }

        @Override
        public void onPeriodicEmit(WatermarkOutput output) {
            output.emitWatermark(times[0]);
        }

        @Override
        public void saveState(GeneratorState state) {
            state.put("times", times);
        }

        @Override
        public void restoreState(GeneratorState state) {
            times = state.names().contains("times") ? state.getAll("times") : times;
        }
    }

    /** Does what another does but save its state, as the code of release 0.1.0 does. */
    private record Forgetful(WatermarkGenerator<Event> inner) implements WatermarkGenerator<Event> {
        @Override
        public void onEvent(Event event, long eventTimestamp, WatermarkOutput output) {
            inner.onEvent(event, eventTimestamp, output);
        }

        @Override
        public void onPeriodicEmit(WatermarkOutput output) {
            inner.onPeriodicEmit(output);
        }
    }

    @Test
    void aHandWrittenGeneratorThatOptsInGoesOnWhereItWas() {
        Run run = run(BOUNDED.withGenerator(context -> new ThirdLast()), 1);
        run.push(Event.at(1), Event.at(2), Event.at(3));
        run.restart();
        run.push(Event.at(4));
        assertThat(run.pipeline.watermark()).isEqualTo(2);
    }

    @Test
    void aGeneratorThatSavesNothingKeepsItsWatermarkAndItsIdlePartitionWakesAtTheNextEvent() {
        Run run = withSecondPartitionIdle(
                BOUNDED.withGenerator(context -> new Forgetful(IDLING.createWatermarkGenerator(context))));
        run.restart();
        run.restart();
        assertThat(run.pipeline.watermark()).isEqualTo(179);
        run.push(Event.at(300));
        assertThat(run.pipeline.watermark()).isEqualTo(279);
        run.pipeline.push(1, Event.at(50));
        run.push(Event.at(400));
        assertThat(run.pipeline.watermark()).isEqualTo(279);
        assertThat(run.pipeline.watermark(1)).isEqualTo(79);
    }

    @Test
    void underAPolicyWithoutIdlenessAnIdlePartitionCountsAgain() {
        Run run = run(BOUNDED, 2);
        run.restore(withSecondPartitionIdle(IDLING).pipeline.snapshot(Map.of()));
        run.push(Event.at(300));
        assertThat(run.pipeline.watermark()).isEqualTo(179);
        assertThat(run.pipeline.status().heldBackBy()).hasValue(1);
    }

    @Test
    void timeSpentDownIsNotSilenceAndSilenceBeforeItStillCounts() {
        Run run = run(IDLING, 2);
        run.tickAfter(600);
        Snapshot snapshot = run.pipeline.snapshot(Map.of());
        run.clock.advance(Duration.ofDays(1));
        run.pipeline =
                Pipeline.builder(job(IDLING)).clock(run.clock).restore(snapshot).start(result -> {});

        run.push(Event.at(100));
        run.tickAfter(399);
        assertThat(run.pipeline.watermark()).isEqualTo(Long.MIN_VALUE);
        run.tickAfter(1);
        assertThat(run.pipeline.watermark()).isEqualTo(79);
    }

    @Test
    void processingTimeDoesNotStepBackOnAMachineWhoseClockIsBehind() {
        Run run = run(WatermarkStrategy.forProcessingTime(), 1);
        run.tickAfter(5_000);
        run.clock = new ManualClock(Instant.EPOCH);
        run.restart();
        run.push(Event.at(0));
        assertThat(run.pipeline.status().late()).isZero();
    }

    private static Run withSecondPartitionIdle(WatermarkStrategy<Event> strategy) {
        Run run = run(strategy, 2);
        run.pipeline.push(1, Event.at(100));
        run.tickAfter(600);
        run.push(Event.at(200));
        run.tickAfter(600);
        assertThat(run.pipeline.watermark()).isEqualTo(179);
        return run;
    }

    private static Run run(WatermarkStrategy<Event> strategy, int partitions) {
        return new Run(job(strategy), builder -> builder.partitions(partitions));
    }

    private static Job<Event, ?> job(WatermarkStrategy<Event> strategy) {
        return Job.over(strategy).window(Windows.tumbling(ofMillis(10))).aggregate(Aggregates.count());
    }
}
