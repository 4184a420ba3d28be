package dev.tidemark.flink.internal.watermarks;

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
 * subtasks would then make those events late. So until it sees an event, it speaks for the splits: it is active exactly
 * while one of them is.
 */
final class MainGenerator<T> implements WatermarkGenerator<T> {
    private final Relay<T> relay;
    private final Subtask subtask;
    private final FinishedSplits finished;
    private final Consumer<Relay<?>> onFinished;
    private @Nullable SubtaskStatus status;
    private boolean hasEvents;
    private boolean toldIdle;
    private long toldWatermark = Long.MIN_VALUE;

    MainGenerator(Relay<T> relay, Subtask subtask) {
        this.relay = relay;
        this.subtask = subtask;
        finished = new FinishedSplits(relay);
        onFinished = finished::add;
    }

    @Override
    public void onEvent(T event, long eventTimestamp, WatermarkOutput output) {
        hasEvents |= eventTimestamp != TimestampAssigner.NO_TIMESTAMP;
        relay.onEvent(event, eventTimestamp, output);
    }

    @Override
    public void onPeriodicEmit(WatermarkOutput output) {
        if (hasEvents) {
            relay.tick();
            relay.clock.work.begin();
            relay.tell(output, /* withWatermark= */ true, relay.idle);
        } else {
            speakForSplits(output);
        }
        relay.clock.work.end();
    }

    private void speakForSplits(WatermarkOutput output) {
        SplitRound splits = subtask.splits;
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
            speakWithoutSplits(output);
        }
        splits.next();
    }

    /** Idle splits that have no watermark say no more than no splits, as when history is followed by a silent topic. */
    private long highestOfIdle(SplitRound splits, boolean anyFinished) {
        if (splits.highest == Long.MIN_VALUE && !anyFinished && finished.any()) {
            finished.tick();
            return finished.watermark();
        }
        finished.skipTick();
        return splits.highest;
    }

    private void speakWithoutSplits(WatermarkOutput output) {
        if (status == null) {
            status = new SubtaskStatus(output);
        }
        boolean sourceSaidIdle = !toldIdle && status.isIdle();
        finished.tick();
        relay.clock.work.begin();
        emit(finished.watermark(), output);
        if (sourceSaidIdle) {
            status.markIdle();
        } else if (finished.idle()) {
            toldIdle = true;
            status.markIdle();
        } else {
            markActive(output);
        }
    }

    private void emit(long watermark, WatermarkOutput output) {
        if (watermark > toldWatermark) {
            toldWatermark = watermark;
            output.emitWatermark(new Watermark(watermark));
        }
    }

    private void markIdle(WatermarkOutput output) {
        toldIdle = true;
        output.markIdle();
    }

    /** Flink itself would wait for the minimum to rise. */
    private void markActive(WatermarkOutput output) {
        if (toldIdle) {
            toldIdle = false;
            output.markActive();
        }
    }
}
