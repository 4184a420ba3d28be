package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.awaitPushed;
import static dev.tidemark.kafka.consumer.Rig.eventually;
import static dev.tidemark.kafka.consumer.Rig.pause;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.Job;
import dev.tidemark.time.StreamClock;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkOutput;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BacklogTest {
    @RegisterExtension
    final Rig rig = new Rig();

    static Stream<Named<WatermarkStrategy<Reading>>> policies() {
        return Stream.of(
                Named.of("idleAfter and advanceAfter", Reading_AdvancingWatermarks.strategy()),
                Named.of("withIdleness", ReadingWatermarks.strategy().withIdleness(ofMillis(500))),
                Named.of("timeLag", Reading_LaggingWatermarks.strategy()),
                Named.of("all that reads a clock", Reading_EverythingWatermarks.strategy()),
                Named.of("markers", Reading_MarkedWatermarks.strategy()),
                Named.of("hand-written", ReadingWatermarks.strategy().withGenerator(BacklogTest::followingTheClock)));
    }

    private static WatermarkGenerator<Reading> followingTheClock(WatermarkStrategy.Context context) {
        StreamClock clock = context.clock();
        return new WatermarkGenerator<>() {
            @Override
            public void onEvent(Reading event, long timestamp, WatermarkOutput output) {}

            @Override
            public void onPeriodicEmit(WatermarkOutput output) {
                output.emitWatermark(clock.epochMillis() - 100);
            }
        };
    }

    @ParameterizedTest
    @MethodSource("policies")
    void aBacklogThatIsReadSlowlyLosesNothingAndThenEveryWindowFires(WatermarkStrategy<Reading> policy)
            throws Exception {
        rig.create(4);
        int[] steps = {5, 50, 500};
        for (int partition = 0; partition < steps.length; partition++) {
            rig.sendSteps(partition, "a", steps[partition], 10_000);
            rig.send(partition, "mark,10000");
        }
        rig.properties.put("max.poll.records", 50);
        // Slow throughout, and once stuck for longer than any timeout of the policy.
        AtomicInteger seen = new AtomicInteger();
        var job = Job.over(policy)
                .filter(reading -> {
                    int count = seen.incrementAndGet();
                    pause(count == 1000 ? 700 : count % 10 == 0 ? 5 : 0);
                    return reading.key().equals("a");
                })
                .keyBy(Reading::key)
                .window(Windows.tumbling(ofSeconds(1)))
                .aggregate(Aggregates.count());
        KafkaPipeline run = rig.start(rig.builder(job));

        rig.awaitResults(IntStream.range(0, 10)
                .mapToObj(second -> "a@" + second * 1000 + "=222")
                .toArray(String[]::new));
        awaitPushed(run, 2223);
        assertThat(run.status().pipeline().late()).isZero();
        assertThat(run.status().pipeline().future()).isZero();
    }

    @Test
    void aSparsePartitionDoesNotRunAheadAndOpenWindows() throws Exception {
        rig.create(2);
        rig.sendSteps(0, "dense", 1, 20_000);
        rig.send(0, "dense,5000000");
        rig.sendSteps(1, "sparse", 1000, 5_000_000);
        KafkaPipeline run = rig.start(rig.builder().pipeline(options -> options.maxOpenWindows(5)));

        awaitPushed(run, 25_001);
        assertThat(run.status().pipeline().late()).isZero();
    }

    @Test
    void aLongBacklogWaitsForAnEmptyPartitionToGoIdleRatherThanFillMemory() throws Exception {
        rig.create(2);
        long events = Merge.LONG_BACKLOG + 30_000;
        rig.sendSteps(0, "a", 100, events * 100);
        var job = Reading.perSecond(Reading_IdleWatermarks.strategy());

        awaitPushed(rig.start(rig.builder(job).pipeline(options -> options.maxOpenWindows(5))), events);
    }

    /** The run stops at each partition that ends, for as long as that holds the watermark. */
    @Test
    @Tag("slow")
    void partitionsThatEndInTheMiddleOfABacklogCostOneIdleAfterTogether() throws Exception {
        int ending = 40;
        rig.create(ending + 1);
        long events = Merge.LONG_BACKLOG + 30_000;
        rig.sendSteps(0, "a", 1, events);
        for (int partition = 1; partition <= ending; partition++) {
            // The second is read only when the backlog has reached the first.
            rig.send(partition, "a," + 500L * partition, "a," + (500L * partition + 1));
        }
        // One wait for each would take 160 s, which is longer than a test waits.
        KafkaPipeline run = rig.start(
                rig.builder(Reading.perSecond(ReadingWatermarks.strategy().withIdleness(ofSeconds(4)))));

        awaitPushed(run, events + 2L * ending);
        assertThat(run.status().pipeline().late()).isZero();
    }

    @Test
    void anEmptyPartitionWithoutIdleAfterStopsNoReadingAndTheStatusNamesIt() throws Exception {
        rig.create(2);
        rig.sendSteps(0, "a", 1, 5000);
        KafkaPipeline run = rig.start(rig.builder());

        awaitPushed(run, 5000);
        eventually(() ->
                assertThat(run.status().explanation()).contains("read to their end", rig.topic + "-1", "idleAfter"));
        eventually(() -> assertThat(run.status().lag()).hasValue(0));
        assertThat(run.status().partitions())
                .extracting(PartitionStatus::offset)
                .containsExactly(5000L, 0L);
        assertThat(run.status().heldBackBy()).hasValue(rig.partition(1));
        assertThat(rig.results).isEmpty();
    }

    @Test
    void aPartitionOfEventsBeyondMaxFutureStillGoesIdle() throws Exception {
        rig.create(2);
        rig.send(0, "a,0", "a,1000");
        long tomorrow = System.currentTimeMillis() + 86_400_000 - Reading.START;
        KafkaPipeline run = rig.start(rig.builder(Reading.perSecond(Reading_GuardedWatermarks.strategy())));

        eventually(() -> {
            rig.send(1, "b," + tomorrow);
            assertThat(rig.results).containsExactly("a@0=1");
            assertThat(run.status().pipeline().future()).isPositive();
        });
    }

    @Test
    void processingTimeStampsABacklogAsItIsRead() throws Exception {
        rig.create(3);
        rig.sendSteps(0, "a", 1, 3000);
        rig.sendSteps(1, "a", 1, 30);
        AtomicLong counted = new AtomicLong();
        rig.closeLater(rig.builder(Reading.perSecond(WatermarkStrategy.forProcessingTime()))
                .start(result -> counted.addAndGet(result.value())));

        eventually(() -> assertThat(counted).hasValue(3030));
    }
}
