package dev.tidemark.flink.internal.watermarks;

import dev.tidemark.flink.internal.platform.FlinkLog;
import dev.tidemark.watermark.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.TimestampAssigner;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.jspecify.annotations.Nullable;

/**
 * Runs one generator, and knows both what it has said and what Flink has been told of that. What it says for an event
 * is passed on at once; of a tick only the outcome is. A watermark is passed on only if it has risen, since in Flink
 * any other, even {@code Long.MIN_VALUE}, would end idleness.
 */
final class GeneratorAdapter<T> implements dev.tidemark.watermark.WatermarkOutput {
    final ReadingClock clock;
    long watermark = Long.MIN_VALUE;
    boolean idle;

    private final WatermarkGenerator<T> generator;
    private final Subtask subtask;
    private @Nullable WatermarkOutput eventOutput;
    private @Nullable WatermarkOutput tickOutput;
    private boolean ticking;
    private boolean statusWasSet;
    private long sentWatermark = Long.MIN_VALUE;
    private boolean sentIdle;

    GeneratorAdapter(WatermarkGenerator<T> generator, ReadingClock clock, Subtask subtask) {
        this.generator = generator;
        this.clock = clock;
        this.subtask = subtask;
    }

    @SuppressWarnings("ReferenceEquality")
    void onEvent(T event, long timestamp, WatermarkOutput output) {
        if (timestamp != TimestampAssigner.NO_TIMESTAMP) {
            // The output seldom changes, and storing a reference costs a GC barrier.
            if (eventOutput != output) {
                eventOutput = output;
            }
            if (!clock.hadEvent) {
                clock.hadEvent = true;
                undoFlinksIdleness(tickOutput == null ? output : tickOutput);
            }
            generator.onEvent(event, timestamp, this);
            subtask.ticks.sawEvent();
        }
        clock.work.end();
    }

    /**
     * Flink's withIdleness marks a split idle without telling this generator, and counts on a repeated watermark to undo that. We undo it with
     * the event, and not at the tick, so that a source may mark its split idle after the event.
     */
    private void undoFlinksIdleness(WatermarkOutput output) {
        if (!idle && !subtask.sourceWatermarks) {
            output.markActive();
        }
    }

    /** While nothing can be read time stands still, or a watermark that follows the clock would never be caught up. */
    void tick() {
        clock.advance();
        boolean silent = !clock.hadEvent;
        if (!silent || !clock.blocked) {
            ticking = true;
            generator.onPeriodicEmit(this);
            ticking = false;
        }
        clock.hadEvent = false;
        subtask.ticks.notMissed();
        clock.work.ticked(this, silent && !idle && !clock.blocked && !clock.finished);
    }

    /** Tells Flink the outcome of a tick. */
    void sendTick(WatermarkOutput output, boolean withWatermark, boolean asIdle) {
        tickOutput = output;
        send(output, withWatermark, asIdle);
    }

    private void send(WatermarkOutput output, boolean withWatermark, boolean asIdle) {
        if (withWatermark && watermark > sentWatermark) {
            sentWatermark = watermark;
            sentIdle = false;
            output.emitWatermark(new Watermark(watermark));
        }
        if (statusWasSet || asIdle != sentIdle) {
            statusWasSet = false;
            sentIdle = asIdle;
            if (asIdle) {
                output.markIdle();
            } else {
                output.markActive();
            }
        }
    }

    @Override
    public void emitWatermark(long timestamp) {
        if (timestamp > watermark) {
            watermark = timestamp;
            idle = false;
            passOn();
        }
    }

    @Override
    public void markIdle() {
        idle = true;
        statusWasSet = true;
        passOn();
    }

    @Override
    public void markActive() {
        idle = false;
        statusWasSet = true;
        passOn();
    }

    @Override
    public void warn(String message) {
        FlinkLog.LOG.warn(message);
    }

    private void passOn() {
        if (!ticking && eventOutput != null) {
            subtask.ticks.notMissed();
            send(eventOutput, /* withWatermark= */ true, idle);
        }
    }
}
