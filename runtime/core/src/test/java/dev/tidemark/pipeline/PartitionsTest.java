package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.sum;
import static dev.tidemark.pipeline.Jobs.sums;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Event;
import dev.tidemark.time.ManualClock;
import dev.tidemark.watermark.WatermarkStrategy;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PartitionsTest {
    private static final WatermarkStrategy<Event> IDLING = ASCENDING.withIdleness(ofSeconds(10));

    private final ManualClock clock = new ManualClock(Instant.EPOCH);
    private final List<Object> out = new ArrayList<>();

    @Test
    void aPartitionThatNeverSpokeBlocksOnlyUntilItIsIdle() {
        Pipeline<Event> pipeline = start(IDLING, 2);
        pipeline.push(0, Event.at(1));
        clock.advance(ofMillis(9_999));
        pipeline.push(0, Event.at(15));
        assertThat(out).isEmpty();

        clock.advance(ofMillis(1));
        pipeline.push(0, Event.at(16));

        assertThat(out).containsExactly(sum("a", 0, 10, 1));
    }

    @Test
    void aPartitionThatReturnsCountsAgainAtOnceAndTheWatermarkDoesNotFall() {
        Pipeline<Event> pipeline = start(IDLING, 2);
        pipeline.push(1, Event.at(1));
        clock.advance(ofSeconds(10));
        pipeline.push(0, Event.at(25));
        assertThat(pipeline.watermark()).isEqualTo(24);

        pipeline.push(1, Event.at(21));
        pipeline.push(0, Event.at(90));
        assertThat(pipeline.watermark()).isEqualTo(24);

        pipeline.push(1, Event.at(40));
        assertThat(pipeline.watermark()).isEqualTo(39);
    }

    @Test
    void whenAllAreIdleTheWatermarkGoesToTheHighest() {
        Pipeline<Event> pipeline = start(IDLING, 3);
        pipeline.push(0, Event.at(50));
        pipeline.push(1, Event.at(20));
        pipeline.tick();

        clock.advance(ofSeconds(10));
        pipeline.tick();

        assertThat(pipeline.watermark()).isEqualTo(49);
    }

    @Test
    void timeInsideASlowCallbackIsNotSilence() {
        Pipeline<Event> pipeline =
                Pipeline.builder(sums(IDLING)).clock(clock).partitions(2).start(result -> clock.advance(ofHours(1)));
        pipeline.push(0, Event.at(1));
        pipeline.push(1, Event.at(12));
        pipeline.push(0, Event.at(12));

        pipeline.push(0, Event.at(500));
        pipeline.tick();

        assertThat(clock.epochMillis()).isEqualTo(3_600_000);
        assertThat(pipeline.watermark()).isEqualTo(11);
        assertThat(pipeline.status().silentFor()).contains(Duration.ZERO);
    }

    @Test
    void aRebalanceAddsAndRemovesPartitionsWhileRunning() {
        Pipeline<Event> pipeline = start(ASCENDING, 0);
        pipeline.addPartition(7);
        pipeline.push(7, Event.at(5));
        pipeline.addPartition(300);
        pipeline.push(7, Event.at(30));
        assertThat(pipeline.watermark()).isEqualTo(4);

        pipeline.removePartition(300);
        assertThat(out).containsExactly(sum("a", 0, 10, 1));

        pipeline.removePartition(7);
        assertThat(pipeline.watermark()).isEqualTo(29);
        assertThat(pipeline.status().explanation()).contains("There is no partition");

        pipeline.addPartition(7);
        pipeline.push(7, Event.at(31));
        pipeline.finish();
        assertThat(out).endsWith(sum("a", 30, 40, 2));
    }

    @Test
    void removingTheOnlyPartitionThatHasNotEndedDoesNotEndTime() {
        Pipeline<Event> pipeline = start(ASCENDING, 2);
        pipeline.push(0, Event.at(5));
        pipeline.advanceWatermark(1, Long.MAX_VALUE);

        pipeline.removePartition(0);

        assertThat(pipeline.watermark()).isEqualTo(4);
    }

    @Test
    void theWatermarkIsTheLowestOfManyPartitionsThatComeAndGo() {
        Random random = new Random(3);
        Pipeline<Event> pipeline = start(ASCENDING, 0);
        Map<Integer, Long> model = new HashMap<>();
        long expected = Long.MIN_VALUE;
        for (int step = 0; step < 50_000; step++) {
            int id = random.nextInt(1 + step / 500);
            if (model.putIfAbsent(id, Long.MIN_VALUE) == null) {
                pipeline.addPartition(id);
            } else if (random.nextInt(200) == 0) {
                model.remove(id);
                pipeline.removePartition(id);
            } else {
                long watermark = (long) step - random.nextInt(500);
                model.merge(id, watermark, Math::max);
                pipeline.advanceWatermark(id, watermark);
            }
            expected = Math.max(
                    expected, model.values().stream().min(Long::compare).orElse(expected));
            assertThat(pipeline.watermark()).isEqualTo(expected);
        }
        assertThat(expected).isGreaterThan(45_000);
    }

    private Pipeline<Event> start(WatermarkStrategy<Event> strategy, int partitions) {
        return Pipeline.builder(sums(strategy))
                .clock(clock)
                .partitions(partitions)
                .start(out::add);
    }
}
