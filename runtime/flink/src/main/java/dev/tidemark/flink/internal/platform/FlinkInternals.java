package dev.tidemark.flink.internal.platform;

import static dev.tidemark.flink.internal.platform.FlinkLog.LOG;

import java.lang.reflect.Field;
import org.apache.flink.api.common.eventtime.WatermarkGeneratorSupplier;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.InternalTimerServiceImpl;
import org.apache.flink.streaming.api.operators.sorted.state.BatchExecutionInternalTimeService;
import org.apache.flink.streaming.runtime.operators.TimestampsAndWatermarksOperator.WatermarkEmitter;
import org.jspecify.annotations.Nullable;

/** All that depends on how Flink 1.20 to 2.3 is built inside. Where a later Flink differs, it logs what it does instead. */
public final class FlinkInternals {
    private FlinkInternals() {}

    /**
     * Returns whether an operator runs in batch mode, which no API tells it. It then has one key at a time, whose timers
     * fire when the key ends, and timers that those set are ignored.
     */
    public static boolean isBatch(InternalTimerService<?> timers) {
        boolean batch = !(timers instanceof InternalTimerServiceImpl<?, ?>);
        if (batch && !(timers instanceof BatchExecutionInternalTimeService<?, ?>)) {
            LOG.warn("Tidemark does not know the timer service {}, and takes it for batch mode.", timers.getClass());
        }
        return batch;
    }

    /** Fires the timers of one service up to a time, before the operator's others. In batch mode it does nothing. */
    public static void fireTimers(InternalTimerService<?> timers, long time) throws Exception {
        if (timers instanceof InternalTimerServiceImpl<?, ?> streaming) {
            streaming.advanceWatermark(time);
        }
    }

    /** Returns null under {@code assignTimestampsAndWatermarks} on Flink 1.20.1 and 2.0.0, whose method calls itself. */
    public static @Nullable MetricGroup metricsOf(WatermarkGeneratorSupplier.Context context) {
        try {
            return context.getMetricGroup();
        } catch (StackOverflowError callsItself) {
            LOG.info("This Flink gives a watermark generator no metric group, so Tidemark uses the assigner's.");
            return null;
        }
    }

    /**
     * Returns the output of a source's whole subtask, given its main output. Flink makes the subtask idle only if both the
     * main output and the splits are, and never looks at the splits again once the last has finished. Outside a source,
     * or if the private field is missing, it returns the main output itself.
     */
    public static WatermarkOutput subtaskOutput(WatermarkOutput main) {
        if (field(main, "underlyingOutput") instanceof WatermarkOutput subtask && field(subtask, "isIdle") != null) {
            return subtask;
        }
        if (!(main instanceof WatermarkEmitter)) {
            LOG.warn(
                    "Tidemark does not know the watermark output {}. A subtask whose last split has finished may stay"
                            + " active and hold up all windows. If so, use assignTimestampsAndWatermarks.",
                    main.getClass());
        }
        return main;
    }

    /** Returns whether a result of {@link #subtaskOutput} is known to be idle. */
    public static boolean isIdle(WatermarkOutput subtask) {
        return Boolean.TRUE.equals(field(subtask, "isIdle"));
    }

    private static @Nullable Object field(Object owner, String name) {
        try {
            Field field = owner.getClass().getDeclaredField(name);
            return field.trySetAccessible() ? field.get(owner) : null;
        } catch (ReflectiveOperationException missing) {
            return null;
        }
    }
}
