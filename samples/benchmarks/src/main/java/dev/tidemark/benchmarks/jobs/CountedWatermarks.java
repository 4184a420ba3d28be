package dev.tidemark.benchmarks.jobs;

import java.time.Duration;
import org.apache.flink.api.common.eventtime.BoundedOutOfOrdernessWatermarks;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;

/**
 * Gives a watermark after each 1,000 events of a subtask, as Flink's default interval does in a live stream of 10,000 events
 * a second on two subtasks. A benchmark runs so much faster that the interval would let minutes of events pile up.
 */
public final class CountedWatermarks<T> extends BoundedOutOfOrdernessWatermarks<T> {
    private int events;

    private CountedWatermarks(Duration bound) {
        super(bound);
    }

    public static <T> WatermarkStrategy<T> withBound(Duration bound) {
        return context -> new CountedWatermarks<>(bound);
    }

    @Override
    public void onEvent(T event, long time, WatermarkOutput output) {
        super.onEvent(event, time, output);
        if (++events % 1_000 == 0) {
            onPeriodicEmit(output);
        }
    }
}
