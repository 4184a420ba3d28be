package dev.tidemark.pipeline;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Allocation;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The build runs tests with escape analysis off, so nothing here passes by the grace of the JIT. */
class PushAllocationTest {
    private static final int EVENTS = 100_000;
    private static final long START = 1_750_000_000_000L;

    /** A mutable event, so that the test itself allocates nothing. */
    private static final class Reading {
        String key;
        long time;
    }

    private static final List<Aggregate<Reading, ?, ?>> NUMERIC = List.of(
            Aggregates.count(),
            Aggregates.sumLong(reading -> reading.time),
            Aggregates.minLong(reading -> reading.time),
            Aggregates.maxLong(reading -> reading.time),
            Aggregates.sumDouble(reading -> (double) reading.time),
            Aggregates.minDouble(reading -> (double) reading.time),
            Aggregates.maxDouble(reading -> (double) reading.time),
            Aggregates.mean(reading -> (double) reading.time));

    private final String[] keys = IntStream.range(0, 20).mapToObj(i -> "k" + i).toArray(String[]::new);
    private final Reading reading = new Reading();
    private long pushed;
    private long results;
    private Object kept;

    @ParameterizedTest
    @MethodSource("dev.tidemark.pipeline.Jobs#withCalendar")
    @Tag("slow")
    void onceWarmPushAllocatesOnlyResults(Windows windows) {
        long bytesOfResult = Allocation.bytesOnceWarm(() -> kept = WindowResult.ofLong("", 0, 1, 1_000_000, 0));
        assertThat(kept).isNotNull();
        for (Aggregate<Reading, ?, ?> aggregate : NUMERIC) {
            for (int lateness : new int[] {0, 15}) {
                Job<Reading, ?> job = Job.over(WatermarkStrategy.<Reading>of(r -> r.time)
                                .withOutOfOrderness(ofMillis(10))
                                .withIdleness(ofHours(1)))
                        .keyBy(r -> r.key)
                        .window(windows)
                        .allowedLateness(ofMillis(lateness))
                        .aggregate(aggregate);
                Pipeline<Reading> pipeline = Pipeline.builder(job)
                        .partitions(2)
                        .onLate(late -> {})
                        .onWatermark(watermark -> {})
                        .start(result -> results++);
                long fewest = Long.MAX_VALUE;
                for (int run = 0; run < 8 && fewest != 0; run++) {
                    results = 0;
                    fewest = Math.min(fewest, Allocation.bytes(() -> pushMany(pipeline)) - results * bytesOfResult);
                }
                assertThat(fewest).as("%s, lateness %d", aggregate, lateness).isZero();
            }
        }
    }

    @Test
    void onceWarmAProcessThatMovesTimersAllocatesNothing() {
        Job<Reading, Void> job = Job.over(WatermarkStrategy.<Reading>of(r -> r.time))
                .keyBy(r -> r.key)
                .<Boolean, Void>process((event, context) -> {
                    context.setState(event.time % 3 == 0 ? null : Boolean.TRUE);
                    context.cancelTimer(event.time + 20);
                    context.setTimer(event.time + 30);
                });
        Pipeline<Reading> pipeline = Pipeline.builder(job).partitions(2).start(result -> {});

        assertThat(Allocation.bytesOnceWarm(() -> pushMany(pipeline))).isZero();
    }

    private void pushMany(Pipeline<Reading> pipeline) {
        for (int i = 0; i < EVENTS; i++) {
            // The disorder repeats, as tables grow whenever a stream sets a new record.
            int scrambled = ((int) (pushed % 2000) * 0x9E3779B9) >>> 8;
            reading.key = keys[scrambled % keys.length];
            reading.time = START + pushed++ / 2 - (scrambled >> 8) % 40;
            pipeline.push(i & 1, reading);
        }
    }
}
