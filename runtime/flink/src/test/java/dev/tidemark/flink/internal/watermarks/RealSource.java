package dev.tidemark.flink.internal.watermarks;

import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.flink.runtime.event.WatermarkEvent;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.io.PushingAsyncDataInput.DataOutput;
import org.apache.flink.streaming.runtime.streamrecord.LatencyMarker;
import org.apache.flink.streaming.runtime.streamrecord.RecordAttributes;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.StatusWatermarkValve;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.util.function.ThrowingConsumer;

/** The subtasks of a source, their coordinator's part in alignment, and Flink's valve before the next operator. */
final class RealSource {
    /**
     * @param drift negative for no alignment
     * @param canPause whether the reader can pause single splits
     */
    record Alignment(long drift, long interval, boolean canPause) {
        static final Alignment NONE = new Alignment(-1, 1, true);
    }

    final List<RealSubtask> subtasks = new ArrayList<>();
    final List<Long> read = new ArrayList<>();
    final List<Long> late = new ArrayList<>();
    long watermark = Long.MIN_VALUE;
    long now;

    /** How long the operators that are chained to the source take. */
    Duration perEvent = Duration.ZERO;

    Duration perWatermark = Duration.ZERO;

    private final Alignment alignment;

    RealSource(WatermarkStrategy<Event> strategy, int parallelism, Alignment alignment) throws Exception {
        this(strategy, parallelism, alignment, /* tickMillis= */ 10);
    }

    RealSource(WatermarkStrategy<Event> strategy, int parallelism, Alignment alignment, long tickMillis)
            throws Exception {
        this.alignment = alignment;
        StatusWatermarkValve valve = new StatusWatermarkValve(parallelism);
        Output next = new Output(record -> {}, mark -> watermark = mark.getTimestamp(), status -> {});
        for (int i = 0; i < parallelism; i++) {
            int channel = i;
            Output chain = new Output(
                    record -> {
                        subtasks.get(channel).clock.advanceTime(perEvent);
                        read.add(record.getTimestamp());
                        if (record.getTimestamp() <= watermark) {
                            late.add(record.getTimestamp());
                        }
                    },
                    mark -> {
                        subtasks.get(channel).clock.advanceTime(perWatermark);
                        valve.inputWatermark(mark, channel, next);
                    },
                    status -> valve.inputWatermarkStatus(status, channel, next));
            subtasks.add(new RealSubtask(
                    clock -> aligned(new FlinkStrategy<>(strategy, clock)), alignment.canPause(), tickMillis, chain));
        }
    }

    private org.apache.flink.api.common.eventtime.WatermarkStrategy<Event> aligned(FlinkStrategy<Event> strategy) {
        return alignment.drift() < 0
                ? strategy
                : strategy.withWatermarkAlignment(
                        "group", Duration.ofMillis(alignment.drift()), Duration.ofMillis(alignment.interval()));
    }

    /** Gives a subtask new splits, and returns its reader. */
    QueueReader add(int subtask, String... splits) throws Exception {
        for (String split : splits) {
            subtasks.get(subtask).addSplit(split);
        }
        return subtasks.get(subtask).reader;
    }

    void run(long millis) throws Exception {
        for (long end = now + millis; now < end; ) {
            now++;
            for (RealSubtask subtask : subtasks) {
                subtask.runUntil(now);
            }
            if (now % alignment.interval() == 0) {
                announce();
            }
        }
    }

    /** Returns whether the condition came true within a minute. */
    boolean runUntil(BooleanSupplier condition) throws Exception {
        for (long end = now + 60_000; now < end && !condition.getAsBoolean(); ) {
            run(10);
        }
        return condition.getAsBoolean();
    }

    boolean hasReadAll() {
        return subtasks.stream().allMatch(subtask -> subtask.reader.hasReadAll());
    }

    /** As Flink's coordinator does: the lowest report plus the drift, to those that have reported. */
    private void announce() {
        subtasks.stream()
                .map(subtask -> subtask.reported)
                .filter(Objects::nonNull)
                .min(Long::compare)
                .map(lowest -> Math.min(lowest, Long.MAX_VALUE - alignment.drift()) + alignment.drift())
                .ifPresent(limit -> subtasks.stream()
                        .filter(subtask -> subtask.reported != null)
                        .forEach(subtask -> subtask.allowUpTo(limit)));
    }

    private record Output(
            Consumer<StreamRecord<Event>> records,
            ThrowingConsumer<Watermark, Exception> watermarks,
            ThrowingConsumer<WatermarkStatus, Exception> statuses)
            implements DataOutput<Event> {
        @Override
        public void emitRecord(StreamRecord<Event> record) {
            records.accept(record);
        }

        @Override
        public void emitWatermark(Watermark watermark) throws Exception {
            watermarks.accept(watermark);
        }

        @Override
        public void emitWatermark(WatermarkEvent event) {}

        @Override
        public void emitWatermarkStatus(WatermarkStatus status) throws Exception {
            statuses.accept(status);
        }

        @Override
        public void emitLatencyMarker(LatencyMarker marker) {}

        @Override
        public void emitRecordAttributes(RecordAttributes attributes) {}
    }
}
