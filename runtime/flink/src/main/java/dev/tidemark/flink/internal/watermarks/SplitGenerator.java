package dev.tidemark.flink.internal.watermarks;

import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;

/**
 * The generator of one split.
 *
 * <p>Under alignment, Flink 2.2 and 2.3 never resume a split that is both paused and idle. So a split that ends its
 * tick idle leaves its watermark with the main generator, and gives Flink no reason to pause it. One that was paused
 * all the same, just before it timed out, is active for as long as the pause lasts.
 */
final class SplitGenerator<T> implements WatermarkGenerator<T> {
    final Relay<T> relay;
    private final Subtask subtask;

    /** The last round in which Flink ticked this split. */
    long round = -1;

    SplitGenerator(Relay<T> relay, Subtask subtask) {
        this.relay = relay;
        this.subtask = subtask;
    }

    @Override
    public void onEvent(T event, long eventTimestamp, WatermarkOutput output) {
        relay.onEvent(event, eventTimestamp, output);
    }

    @Override
    public void onPeriodicEmit(WatermarkOutput output) {
        SplitRound splits = subtask.splits;
        // It does not if it has events of its own, or if Flink's withIdleness has stopped ticking it.
        boolean mainListens = round != splits.number;
        round = splits.number;
        relay.clock.finished = false;
        relay.tick();
        boolean idle = relay.idle && !relay.clock.paused;
        relay.tell(output, /* withWatermark= */ !relay.idle || !mainListens, idle);
        splits.report(idle, relay.watermark);
        // The watermark goes down the chain between the last split's tick and the end of the main generator's.
        relay.clock.work.begin();
    }
}
