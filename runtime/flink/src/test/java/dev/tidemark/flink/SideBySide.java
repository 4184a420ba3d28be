package dev.tidemark.flink;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.flink.internal.watermarks.FlinkStrategy;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.PipelineBuilder;
import dev.tidemark.testing.Event;
import dev.tidemark.time.ManualClock;
import dev.tidemark.window.WindowResult;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;

/** One job in the embedded pipeline and in Flink's operators. Each step is played on both, and must cause the same. */
public final class SideBySide<R> {
    /** Everything that came out so far. */
    public final List<String> seen = new ArrayList<>();

    private final ManualClock clock = new ManualClock(Instant.EPOCH);
    private final List<String> embeddedOutput = new ArrayList<>();
    private final List<String> steps = new ArrayList<>();
    private final Pipeline<Event> embedded;
    private final SourceSubtask<Event> source;
    private final OperatorHarness<R> operator;
    private final boolean ticks;

    /** Without {@code ticks}, the periodic emit follows each event. */
    public SideBySide(
            Job<Event, R> job, Function<FlinkStrategy.WallClock, WatermarkStrategy<Event>> onFlink, boolean ticks)
            throws Exception {
        this.ticks = ticks;
        PipelineBuilder<Event, R> builder = Pipeline.builder(job)
                .partitions(0)
                .clock(clock)
                .onLate(event -> embeddedOutput.add("late " + event))
                .onWatermark(watermark -> embeddedOutput.add("watermark " + watermark));
        if (ticks) {
            builder.watermarkInterval(Duration.ofMillis(1));
        }
        embedded = builder.start(result -> embeddedOutput.add(describe(result)));
        operator =
                OperatorHarness.of(job, options -> options.onLate(stream -> {})).start(1, 1, null);
        source = new SourceSubtask<>(onFlink);
        source.onRecord = record -> operator.event(0, record);
        source.onWatermark = watermark -> operator.watermark(0, watermark.getTimestamp());
    }

    public void add(int partition) {
        embedded.addPartition(partition);
        source.split(partition);
        compare("add " + partition);
    }

    public boolean hasWatermark(int partition) {
        return embedded.watermark(partition) > Long.MIN_VALUE;
    }

    /** Flink looks at the remaining splits only at the next tick, so this comes between two at the same time. */
    public void remove(int partition) {
        tick(1);
        embedded.removePartition(partition);
        source.release(partition);
        source.tick(0);
        compare("remove " + partition);
    }

    public void push(int partition, Event event) {
        embedded.push(partition, event);
        source.split(partition).collect(event);
        if (!ticks) {
            source.tick(0);
        }
        compare("push " + partition + " " + event);
    }

    public void tick(long millis) {
        clock.advance(Duration.ofMillis(millis));
        embedded.tick();
        source.tick(millis);
        compare("tick " + millis);
    }

    public void supplyWatermark(int partition, long watermark) {
        embedded.advanceWatermark(partition, watermark);
        source.split(partition).emitWatermark(new Watermark(watermark));
        compare("watermark " + partition + " " + watermark);
    }

    /** Flink's operators go on from a checkpoint, and the pipeline never stops. */
    public void restore() throws Exception {
        OperatorHarness.Checkpoint checkpoint = operator.checkpoint();
        compare("checkpoint");
        operator.start(1, 1, checkpoint);
        compare("restore");
    }

    public void finish() {
        embedded.finish();
        source.main.emitWatermark(Watermark.MAX_WATERMARK);
        compare("finish");
    }

    public void assertNoState() {
        assertThat(embedded.status().openWindows()).as("embedded state").isZero();
        assertThat(operator.keyed.get(0).flink.numKeyedStateEntries())
                .as("Flink's state")
                .isZero();
        assertThat(operator.keyed.get(0).flink.numEventTimeTimers())
                .as("Flink's timers")
                .isZero();
    }

    public void close() throws Exception {
        embedded.close();
        operator.close();
    }

    /** The order among keys is open, but each result says at which watermark it came. */
    private void compare(String step) {
        steps.add(step);
        List<String> flinkOutput = new ArrayList<>();
        operator.takeResults().forEach(result -> flinkOutput.add(describe(result.getValue())));
        operator.takeLate().forEach(event -> flinkOutput.add("late " + event.getValue()));
        source.watermarks.forEach(watermark -> flinkOutput.add("watermark " + watermark));
        assertThat(embeddedOutput.stream().sorted().toList())
                .as(() -> "embedded against Flink after\n" + String.join("\n", steps))
                .isEqualTo(flinkOutput.stream().sorted().toList());
        seen.addAll(flinkOutput);
        source.watermarks.clear();
        embeddedOutput.clear();
    }

    private static String describe(Object result) {
        if (result instanceof WindowResult<?, ?> window) {
            // The order across merged sessions is open.
            Object value = window.value() instanceof List<?> list
                    ? list.stream().map(String::valueOf).sorted().toList()
                    : window.value();
            return "result "
                    + Arrays.asList(
                            window.key(), window.start(), window.end(), value, window.watermark(), window.firing());
        }
        return "result " + result;
    }
}
