package dev.tidemark.flink.internal.steps;

import dev.tidemark.flink.internal.slices.Deployment;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.spi.JobPlan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Gives the logic its events by time, then by arrival, and before the timers of their time.
 *
 * <p>Batch mode has sorted a key's events by time already, and has no watermark until the key ends. Waiting for that
 * would hold the whole key in memory, and tell every call that the input has ended. So there the watermark follows the
 * key's events. Flink's sort is not stable, which is why each event comes with its number.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
final class InOrderStepOperator<T> extends StepOperator<Tuple2<Long, T>, T> {
    private static final long serialVersionUID = 1L;

    /** Null in batch mode, which holds only the events of the latest time. */
    private transient @Nullable WaitingEvents<T> waiting;

    private transient List<Tuple2<Long, T>> latest;
    private transient long latestTime;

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
        latest = new ArrayList<>();
        waiting = isBatch() ? null : new WaitingEvents<>(this, this::handOver);
    }

    @Override
    void take(Tuple2<Long, T> numbered, long time) throws Exception {
        if (time <= watermark) {
            reportLate(numbered.f1, time);
        } else if (waiting != null) {
            waiting.add(numbered.f1, time);
        } else {
            if (time != latestTime) {
                release();
            }
            latest.add(numbered);
            latestTime = time;
        }
    }

    @Override
    void release() throws Exception {
        if (waiting != null) {
            waiting.releaseUpTo(watermark);
        } else if (!latest.isEmpty()) {
            watermark = latestTime;
            latest.sort(Comparator.comparing(numbered -> numbered.f0));
            for (Tuple2<Long, T> numbered : latest) {
                fireUpTo(latestTime - 1);
                logic.onEvent(numbered.f1, latestTime, this);
            }
            latest.clear();
            fireUpTo(latestTime);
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
