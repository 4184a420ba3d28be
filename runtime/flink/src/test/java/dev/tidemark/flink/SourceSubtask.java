package dev.tidemark.flink;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.flink.internal.watermarks.FlinkStrategy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.runtime.metrics.groups.TaskIOMetricGroup;
import org.apache.flink.runtime.metrics.groups.UnregisteredMetricGroups;
import org.apache.flink.streaming.api.operators.source.TimestampsAndWatermarks;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.io.PushingAsyncDataInput;
import org.apache.flink.streaming.runtime.streamrecord.LatencyMarker;
import org.apache.flink.streaming.runtime.streamrecord.RecordAttributes;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.tasks.TestProcessingTimeService;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.util.clock.ManualClock;
import org.apache.flink.util.function.ThrowingConsumer;

/** The event-time logic of Flink's source operator, with its generators and their combining, driven step by step. */
public final class SourceSubtask<T> {
    public final List<Long> watermarks = new ArrayList<>();
    public final List<Long> splitWatermarks = new ArrayList<>();
    public final ManualClock clock;
    public final TaskIOMetricGroup io =
            UnregisteredMetricGroups.createUnregisteredTaskMetricGroup().getIOMetricGroup();
    public final ReaderOutput<T> main;
    public ThrowingConsumer<StreamRecord<T>, Exception> onRecord = record -> {};
    public ThrowingConsumer<Watermark, Exception> onWatermark = watermark -> {};
    public boolean idle;

    private final TimestampsAndWatermarks<T> logic;
    private boolean ticking;
    private boolean twice;
    private Watermark pending;

    /** The strategy is asked for with a wall clock that stands at 0 and moves with {@link #tick}. */
    public SourceSubtask(Function<FlinkStrategy.WallClock, WatermarkStrategy<T>> strategy) {
        ManualClock manual = new ManualClock();
        clock = manual;
        logic = TimestampsAndWatermarks.createProgressiveEventTimeLogic(
                strategy.apply(() -> manual.absoluteTimeMillis()),
                new UnregisteredMetricsGroup(),
                new TestProcessingTimeService(),
                0,
                clock,
                clock,
                io);
        Downstream downstream = new Downstream();
        main = logic.createMainOutput(downstream, downstream);
    }

    /** Adds the split if it is new. */
    public SourceOutput<T> split(int number) {
        return main.createOutputForSplit(String.valueOf(number));
    }

    public void release(int number) {
        main.releaseOutputForSplit(String.valueOf(number));
    }

    /** Lets time pass, then runs the periodic emit. */
    public void tick(long millis) {
        clock.advanceTime(Duration.ofMillis(millis));
        ticking = true;
        logic.emitImmediateWatermark(0);
        ticking = false;
        assertThat(!twice || idle)
                .as("only a tick that ends idle has two watermarks")
                .isTrue();
        twice = false;
        deliver();
    }

    /** Once all splits are idle, Flink 2.2 gives the highest watermark that it knows, and then the adapter a higher one. */
    private void deliver() {
        if (pending != null) {
            Watermark last = pending;
            pending = null;
            watermarks.add(last.getTimestamp());
            try {
                onWatermark.accept(last);
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
        }
    }

    private final class Downstream
            implements PushingAsyncDataInput.DataOutput<T>, TimestampsAndWatermarks.WatermarkUpdateListener {
        @Override
        public void emitRecord(StreamRecord<T> record) throws Exception {
            onRecord.accept(record);
        }

        @Override
        public void emitWatermark(Watermark watermark) {
            twice |= pending != null;
            pending = watermark;
            if (!ticking) {
                deliver();
            }
        }

        @Override
        public void emitWatermarkStatus(WatermarkStatus status) {
            idle = status.isIdle();
        }

        @Override
        public void emitWatermark(org.apache.flink.runtime.event.WatermarkEvent event) {}

        @Override
        public void emitLatencyMarker(LatencyMarker marker) {}

        @Override
        public void emitRecordAttributes(RecordAttributes attributes) {}

        @Override
        public void updateIdle(boolean isIdle) {}

        @Override
        public void updateCurrentEffectiveWatermark(long watermark) {}

        @Override
        public void updateCurrentSplitWatermark(String split, long watermark) {
            splitWatermarks.add(watermark);
        }

        @Override
        public void updateCurrentSplitIdle(String split, boolean isIdle) {}

        @Override
        public void splitFinished(String split) {}
    }
}
