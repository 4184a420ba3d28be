package dev.tidemark.flink.internal.watermarks;

import org.apache.flink.api.common.eventtime.TimestampAssigner;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;

/**
 * Runs a generator for Flink.
 *
 * <p>Beside a generator for each split, a source has a main one, which sees no events and whose output bypasses the
 * minimum over splits. Left to itself it would time out, and so declare the subtask idle while a split is delivering
 * events but the minimum has yet to rise. Other subtasks would then make those events late. So until it sees an event,
 * the main generator speaks for the splits: it is active exactly while one of them is.
 */
final class FlinkGenerator<T> implements WatermarkGenerator<T> {
    private final dev.tidemark.watermark.WatermarkGenerator<T> generator;
    private final SplitRound splits;
    private final boolean main;
    private final Relay relay = new Relay();
    private boolean speaksForSplits;
    private boolean subtaskIdle;
    private boolean heard;
    private long flushed = Long.MIN_VALUE;

    FlinkGenerator(dev.tidemark.watermark.WatermarkGenerator<T> generator, SplitRound splits) {
        this.generator = generator;
        this.splits = splits;
        main = splits.claimMain();
        speaksForSplits = main;
    }

    @Override
    public void onEvent(T event, long eventTimestamp, WatermarkOutput output) {
        if (eventTimestamp != TimestampAssigner.NO_TIMESTAMP) {
            heard = true;
            speaksForSplits = false;
            relay.pointAt(output);
            generator.onEvent(event, eventTimestamp, relay);
        }
    }

    @Override
    public void onPeriodicEmit(WatermarkOutput output) {
        relay.pointAt(output);
        if (heard && !relay.idle) {
            // Flink's withIdleness marks idle behind our back, and counts on a repeated watermark to undo that.
            output.markActive();
        }
        heard = false;
        if (speaksForSplits) {
            speakForSplits(output);
        } else {
            generator.onPeriodicEmit(relay);
            if (!main) {
                splits.report(relay.idle, relay.watermark);
            }
        }
    }

    private void speakForSplits(WatermarkOutput output) {
        if (splits.anyActive) {
            if (subtaskIdle) {
                // Flink itself would wait for the minimum to rise.
                subtaskIdle = false;
                output.markActive();
            }
        } else if (splits.anyIdle) {
            // When all are idle the watermark is the highest of them, which Flink sees to only from 2.2.
            if (splits.highest > flushed) {
                flushed = splits.highest;
                output.emitWatermark(new Watermark(flushed));
            }
            subtaskIdle = true;
            output.markIdle();
        } else {
            // A subtask without splits counts as one silent partition.
            generator.onPeriodicEmit(relay);
            if (relay.idle) {
                subtaskIdle = true;
                output.markIdle();
            }
        }
        splits.reset();
    }

    /** Passes on only a watermark that has risen. In Flink any other, even Long.MIN_VALUE, would block idleness. */
    private static final class Relay implements dev.tidemark.watermark.WatermarkOutput {
        @SuppressWarnings("NullAway.Init") // Set before each call of the generator.
        WatermarkOutput output;

        long watermark = Long.MIN_VALUE;
        boolean idle;

        /** The output seldom changes, and storing a reference costs a GC barrier. */
        @SuppressWarnings("ReferenceEquality")
        void pointAt(WatermarkOutput current) {
            if (output != current) {
                output = current;
            }
        }

        @Override
        public void emitWatermark(long timestamp) {
            if (timestamp > watermark) {
                watermark = timestamp;
                idle = false;
                output.emitWatermark(new Watermark(timestamp));
            }
        }

        @Override
        public void markIdle() {
            idle = true;
            output.markIdle();
        }

        @Override
        public void markActive() {
            idle = false;
            output.markActive();
        }
    }
}
