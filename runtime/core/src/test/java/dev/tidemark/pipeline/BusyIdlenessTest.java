package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.sums;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Event;
import dev.tidemark.time.ManualClock;
import dev.tidemark.time.StreamClock;
import dev.tidemark.window.Windows;
import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** On a busy stream, a generator with idleness is spared the events that are not the latest. */
class BusyIdlenessTest {
    private final ManualClock time = new ManualClock(Instant.EPOCH);
    private long readings;

    /** Not a ManualClock itself, since a pipeline reads one of those for every event. */
    private final StreamClock clock = new StreamClock() {
        @Override
        public long epochMillis() {
            return time.epochMillis();
        }

        @Override
        public long elapsedNanos() {
            readings++;
            return time.elapsedNanos();
        }
    };

    private final Pipeline<Event> pipeline = Pipeline.builder(
                    sums(ASCENDING.withIdleness(ofMillis(100)), Windows.tumbling(ofHours(1))))
            .partitions(2)
            .clock(clock)
            .start(result -> {});

    @Test
    void theClockIsSeldomRead() {
        makeBusy();

        assertThat(readings).isLessThan(1000);
    }

    @Test
    void aPartitionThatSendsOnlyOlderEventsIsNotIdle() {
        makeBusy();
        for (int i = 0; i < 5; i++) {
            time.advance(ofMillis(90));
            pipeline.push(0, Event.at(5));
            pipeline.push(1, Event.at(2000 + i));
            time.advance(ofMillis(i == 0 ? 20 : 5));
            pipeline.tick();

            assertThat(pipeline.watermark()).isEqualTo(49);
        }
    }

    @Test
    void aPartitionThatFallsSilentIsIdleAndItsNextEventEndsThat() {
        makeBusy();
        for (int i = 0; i < 3; i++) {
            pipeline.push(1, Event.at(2000 + i));
            time.advance(ofMillis(60));
            pipeline.tick();
        }
        assertThat(pipeline.watermark()).isEqualTo(2001);

        pipeline.push(0, Event.at(5));
        pipeline.push(1, Event.at(3000));

        assertThat(pipeline.watermark()).isEqualTo(2001);
    }

    private void makeBusy() {
        IntStream.range(0, 50_000).forEach(i -> {
            pipeline.push(0, Event.at(50));
            pipeline.push(1, Event.at(1000));
        });
    }
}
