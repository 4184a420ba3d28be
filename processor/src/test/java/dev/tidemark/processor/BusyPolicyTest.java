package dev.tidemark.processor;

import static dev.tidemark.processor.Policies.event;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.time.ManualClock;
import dev.tidemark.time.StreamClock;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A bound of 1 s, idleAfter of 2 s, advanceAfter of 5 s and maxFuture of 1 min, after a burst of events at 50 s. */
class BusyPolicyTest {
    private static final long AFTER_BURST = 48_999;
    private static final long FUTURE = 9_000_000;

    private final ManualClock time = new ManualClock(Instant.ofEpochSecond(100));
    private long readings;

    /** Not a ManualClock itself, since a pipeline reads one of those for every event. */
    private final StreamClock clock = new StreamClock() {
        @Override
        public long epochMillis() {
            readings++;
            return time.epochMillis();
        }

        @Override
        public long elapsedNanos() {
            readings++;
            return time.elapsedNanos();
        }
    };

    private final Pipeline<Object> pipeline = Pipeline.builder(Job.over(Policies.named("Production"))
                    .window(Windows.tumbling(Duration.ofSeconds(10)))
                    .aggregate(Aggregates.count()))
            .clock(clock)
            .onLate(late -> {})
            .start(result -> {});

    @BeforeEach
    void pushABurst() {
        for (int i = 0; i < 20_000; i++) {
            pipeline.push(event(50_000));
        }
    }

    @Test
    void theClockIsSeldomReadAndALaterEventStillMovesTheWatermarkAtOnce() {
        assertThat(readings).isLessThan(1_000);

        pipeline.push(event(50_001));
        assertThat(pipeline.watermark()).isEqualTo(AFTER_BURST + 1);
    }

    @Test
    void silenceCountsFromTheNextTick() {
        assertThat(afterSeconds(1)).isEqualTo(AFTER_BURST);
        assertThat(afterSeconds(4)).isEqualTo(AFTER_BURST);
        assertThat(afterSeconds(1)).isEqualTo(AFTER_BURST + 5_000);
    }

    @Test
    void afterAPauseSilenceCountsFromTheEventAgain() {
        afterSeconds(1);
        pipeline.push(event(50_000));

        assertThat(afterSeconds(5)).isEqualTo(AFTER_BURST + 5_000);
    }

    @Test
    void everyEventFromTheFutureIsCountedAndHidesNoOtherEvent() {
        pipeline.push(event(FUTURE));
        pipeline.push(event(FUTURE - 1));
        pipeline.push(event(51_000));

        assertThat(pipeline.status().future()).isEqualTo(2);
        assertThat(pipeline.watermark()).isEqualTo(AFTER_BURST + 1_000);
    }

    @Test
    void anEventFromTheFutureDoesNotTurnOlderEventsIntoSilence() {
        time.advance(Duration.ofSeconds(30));
        pipeline.push(event(49_500));
        pipeline.push(event(FUTURE));

        assertThat(pipeline.watermark()).isEqualTo(AFTER_BURST);
    }

    @Test
    void eventsFromTheFutureDoNotEndASilence() {
        for (int second = 0; second < 5; second++) {
            pipeline.push(event(FUTURE));
            afterSeconds(1);
        }

        assertThat(pipeline.watermark()).isEqualTo(AFTER_BURST + 5_000);
    }

    private long afterSeconds(int seconds) {
        time.advance(Duration.ofSeconds(seconds));
        pipeline.tick();
        return pipeline.watermark();
    }
}
