package dev.tidemark.flink.internal.watermarks;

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
final class Relay<T> implements dev.tidemark.watermark.WatermarkOutput {
    final ReadingClock clock;
    long watermark = Long.MIN_VALUE;
    boolean idle;

    private final WatermarkGenerator<T> generator;
    private final Subtask subtask;
    private @Nullable WatermarkOutput eventOutput;
    private @Nullable WatermarkOutput tickOutput;
    private boolean ticking;
    private boolean saidStatus;
    private long toldWatermark = Long.MIN_VALUE;
    private boolean toldIdle;

    Relay(WatermarkGenerator<T> generator, ReadingClock clock, Subtask subtask) {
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
            if (!clock.heard) {
                clock.heard = true;
                endForeignIdleness(tickOutput == null ? output : tickOutput);
            }
            generator.onEvent(event, timestamp, this);
            subtask.ticks.sawEvent();
        }
        clock.work.end();
    }

    /**
     * Flink's withIdleness marks idle behind our back, and counts on a repeated watermark to undo that. We undo it with
     * the event, and not at the tick, so that a source may mark its split idle after the event.
     */
    private void endForeignIdleness(WatermarkOutput output) {
        if (!idle && !subtask.sourceWatermarks) {
            output.markActive();
        }
    }

    /** While nothing can be read time stands still, or a watermark that follows the clock would never be caught up. */
    void tick() {
        clock.advance();
        boolean silent = !clock.heard;
        if (!silent || !clock.held) {
            ticking = true;
            generator.onPeriodicEmit(this);
            ticking = false;
        }
        clock.heard = false;
        subtask.ticks.notMissed();
        clock.work.ticked(this, silent && !idle && !clock.held && !clock.finished);
    }

    /** Tells Flink the outcome of a tick. */
    void tell(WatermarkOutput output, boolean withWatermark, boolean asIdle) {
        tickOutput = output;
        send(output, withWatermark, asIdle);
    }

    private void send(WatermarkOutput output, boolean withWatermark, boolean asIdle) {
        if (withWatermark && watermark > toldWatermark) {
            toldWatermark = watermark;
            toldIdle = false;
            output.emitWatermark(new Watermark(watermark));
        }
        if (saidStatus || asIdle != toldIdle) {
            saidStatus = false;
            toldIdle = asIdle;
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
        saidStatus = true;
        passOn();
    }

    @Override
    public void markActive() {
        idle = false;
        saidStatus = true;
        passOn();
    }

    private void passOn() {
        if (!ticking && eventOutput != null) {
            subtask.ticks.notMissed();
            send(eventOutput, /* withWatermark= */ true, idle);
        }
    }
}
