package dev.tidemark.flink.internal.steps;

import dev.tidemark.flink.internal.slices.Deployment;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.spi.JobPlan;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Gives a process its events by time, then by arrival, and before the timers of their time.
 *
 * <p>Batch mode has sorted a key's events by time already, and has no watermark until the key ends. Waiting for that
 * would hold the whole key in memory, and tell every call that the input has ended. So there the watermark follows the
 * key's events.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
final class InOrderStepOperator<T> extends StepOperator<Tuple2<Long, T>, T> {
    private static final long serialVersionUID = 1L;

    /** Null in batch mode, which holds only the events of the latest time. */
    private transient @Nullable WaitingEvents<T> waiting;

    private transient LatestEvents<T> latest;

    InOrderStepOperator(
            JobPlan.Processed<T> stage,
            TypeInformation<T> eventType,
            JobTypes types,
            Deployment deployment,
            @Nullable OutputTag<T> late) {
        super(stage, eventType, types, deployment, late);
    }

    @Override
    public void open() throws Exception {
        super.open();
        latest = new LatestEvents<>();
        waiting = isBatch() ? null : new WaitingEvents<>(this, this::handOver);
    }

    @Override
    void take(Tuple2<Long, T> numbered, long time) throws Exception {
        if (logic.isLate(numbered.f1, time, watermark)) {
            reportLate(numbered.f1, time);
        } else if (waiting != null) {
            waiting.add(numbered.f1, time);
        } else {
            if (time != latest.time) {
                release();
            }
            latest.add(numbered, time);
        }
    }

    @Override
    void release() throws Exception {
        if (waiting != null) {
            waiting.releaseUpTo(watermark);
        } else if (!latest.isEmpty()) {
            watermark = latest.time;
            for (T event : latest.take()) {
                fireUpTo(latest.time - 1);
                logic.onEvent(event, latest.time, this);
            }
            fireUpTo(latest.time);
        }
    }

    private void handOver(StableKey key, long time, Iterable<T> events) throws Exception {
        for (T event : events) {
            fireUpTo(time - 1);
            setCurrentKey(key);
            logic.onEvent(event, time, this);
        }
    }
}
