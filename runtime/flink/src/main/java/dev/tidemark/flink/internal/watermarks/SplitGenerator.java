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
    final GeneratorAdapter<T> adapter;
    private final Subtask subtask;

    /** The last round in which Flink ticked this split. */
    long round = -1;

    SplitGenerator(GeneratorAdapter<T> adapter, Subtask subtask) {
        this.adapter = adapter;
        this.subtask = subtask;
    }

    @Override
    public void onEvent(T event, long eventTimestamp, WatermarkOutput output) {
        adapter.onEvent(event, eventTimestamp, output);
    }

    @Override
    public void onPeriodicEmit(WatermarkOutput output) {
        SplitReports splits = subtask.splits;
        // The main generator does not read them if it has events of its own, or if Flink's withIdleness has stopped
        // ticking it.
        boolean mainGeneratorReadsReports = round != splits.number;
        round = splits.number;
        adapter.clock.finished = false;
        adapter.tick();
        boolean idle = adapter.idle && !adapter.clock.paused;
        adapter.sendTick(output, /* withWatermark= */ !adapter.idle || !mainGeneratorReadsReports, idle);
        splits.report(idle, adapter.watermark);
        // The watermark goes down the chain between the last split's tick and the end of the main generator's.
        adapter.clock.work.begin();
    }
}
