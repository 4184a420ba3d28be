package dev.tidemark.flink.internal.watermarks;

import dev.tidemark.flink.internal.platform.FlinkInternals;
import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.TimestampAssigner;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.jspecify.annotations.Nullable;

/**
 * The first generator of a subtask, and under {@code assignTimestampsAndWatermarks} the only one.
 *
 * <p>In most sources it sees no events, and its output bypasses the minimum over splits. Left to itself it would time
 * out, and so declare the subtask idle while a split is delivering events but the minimum has yet to rise. Other
 * subtasks would then make those events late. So until it sees an event, it is active exactly while one of the
 * splits is.
 */
final class MainGenerator<T> implements WatermarkGenerator<T> {
    private final GeneratorAdapter<T> adapter;
    private final Subtask subtask;
    private final FinishedSplits finished;
    private final Consumer<GeneratorAdapter<?>> onFinished;
    private @Nullable WatermarkOutput subtaskOutput;
    private boolean hasEvents;
    private boolean sentIdle;
    private long sentWatermark = Long.MIN_VALUE;

    MainGenerator(GeneratorAdapter<T> adapter, Subtask subtask) {
        this.adapter = adapter;
        this.subtask = subtask;
        finished = new FinishedSplits(adapter);
        onFinished = finished::add;
    }

    @Override
    public void onEvent(T event, long eventTimestamp, WatermarkOutput output) {
        hasEvents |= eventTimestamp != TimestampAssigner.NO_TIMESTAMP;
        adapter.onEvent(event, eventTimestamp, output);
    }

    @Override
    public void onPeriodicEmit(WatermarkOutput output) {
        if (hasEvents) {
            adapter.tick();
            adapter.clock.work.begin();
            adapter.sendTick(output, /* withWatermark= */ true, adapter.idle);
        } else {
            emitForSplits(output);
        }
        adapter.clock.work.end();
    }

    private void emitForSplits(WatermarkOutput output) {
        SplitReports splits = subtask.splits;
        boolean anyFinished = splits.takeFinished(onFinished);
        if (splits.anyActive) {
            finished.skipTick();
            markActive(output);
        } else if (splits.anyIdle) {
            emit(highestOfIdle(splits, anyFinished), output);
            markIdle(output);
        } else if (anyFinished) {
            // The next split may be on its way, with older events. Only a whole interval without one moves time.
            finished.skipTick();
            if (!finished.idle()) {
                markActive(output);
            }
        } else {
            emitWithoutSplits(output);
        }
        splits.next();
    }

    /** Idle splits that have no watermark say no more than no splits, as when history is followed by a silent topic. */
    private long highestOfIdle(SplitReports splits, boolean anyFinished) {
        if (splits.highest == Long.MIN_VALUE && !anyFinished && finished.any()) {
            finished.tick();
            return finished.watermark();
        }
        finished.skipTick();
        return splits.highest;
    }

    private void emitWithoutSplits(WatermarkOutput output) {
        if (subtaskOutput == null) {
            subtaskOutput = FlinkInternals.subtaskOutput(output);
        }
        boolean sourceSaidIdle = !sentIdle && FlinkInternals.isIdle(subtaskOutput);
        finished.tick();
        adapter.clock.work.begin();
        emit(finished.watermark(), output);
        if (sourceSaidIdle || finished.idle()) {
            sentIdle = !sourceSaidIdle;
            output.markIdle();
            subtaskOutput.markIdle();
        } else {
            markActive(output);
        }
    }

    private void emit(long watermark, WatermarkOutput output) {
        if (watermark > sentWatermark) {
            sentWatermark = watermark;
            output.emitWatermark(new Watermark(watermark));
        }
    }

    private void markIdle(WatermarkOutput output) {
        sentIdle = true;
        output.markIdle();
    }

    /** Flink itself would wait for the minimum to rise. */
    private void markActive(WatermarkOutput output) {
        if (sentIdle) {
            sentIdle = false;
            output.markActive();
        }
    }
}
