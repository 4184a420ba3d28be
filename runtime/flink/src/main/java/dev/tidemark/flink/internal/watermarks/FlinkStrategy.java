package dev.tidemark.flink.internal.watermarks;

import dev.tidemark.flink.internal.platform.FlinkInternals;
import dev.tidemark.spi.Declaration;
import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.watermark.WatermarkStrategy;
import java.io.Serializable;
import org.apache.flink.api.common.eventtime.TimestampAssigner;
import org.apache.flink.api.common.eventtime.TimestampAssignerSupplier;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkGeneratorSupplier;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.jspecify.annotations.Nullable;

/** A strategy as Flink sees it. Each subtask deserializes a copy of its own. */
public final class FlinkStrategy<T> implements org.apache.flink.api.common.eventtime.WatermarkStrategy<T> {
    private static final long serialVersionUID = 1L;

    /** Tells the date, which Flink's input activity clock cannot. */
    public interface WallClock extends Serializable {
        long epochMillis();
    }

    private final WatermarkStrategy<T> strategy;
    private final WallClock wallClock;
    private transient @Nullable Subtask subtask;

    public FlinkStrategy(WatermarkStrategy<T> strategy, WallClock wallClock) {
        this.strategy = strategy;
        this.wallClock = wallClock;
    }

    @Override
    public TimestampAssigner<T> createTimestampAssigner(TimestampAssignerSupplier.Context context) {
        Subtask here = subtaskOf(context.getMetricGroup());
        var assigner = strategy.createTimestampAssigner(here.assignersClock());
        return (event, recordTimestamp) -> {
            long timestamp;
            try {
                timestamp = assigner.extractTimestamp(event, recordTimestamp);
            } catch (InvalidTimestampException invalid) {
                here.countInvalid();
                throw withAdvice(invalid);
            }
            if (timestamp == TimestampAssigner.NO_TIMESTAMP && here.countInvalid()) {
                here.logFirstInvalid(assigner.whySkipped(event, recordTimestamp));
            }
            here.unit.check(timestamp);
            here.beforeEvent();
            return timestamp;
        };
    }

    @Override
    public WatermarkGenerator<T> createWatermarkGenerator(WatermarkGeneratorSupplier.Context context) {
        return subtaskOf(metricsOf(context)).newGenerator(strategy, context.getInputActivityClock());
    }

    /** Where the context has no group, Flink has just asked for our assigner with the right one, unless that was replaced. */
    private synchronized MetricGroup metricsOf(WatermarkGeneratorSupplier.Context context) {
        MetricGroup metrics = FlinkInternals.metricsOf(context);
        return metrics != null ? metrics : subtask == null ? new UnregisteredMetricsGroup() : subtask.metrics;
    }

    /** All that a subtask creates gets the same metric group, and nothing else does. */
    @SuppressWarnings("ReferenceEquality")
    private synchronized Subtask subtaskOf(MetricGroup metrics) {
        if (subtask == null || subtask.metrics != metrics) {
            subtask = new Subtask(metrics, wallClock, Declaration.of(strategy));
        }
        return subtask;
    }

    private static InvalidTimestampException withAdvice(InvalidTimestampException cause) {
        var advised = new InvalidTimestampException(cause.getMessage()
                + ". Flink will read this record again after each restart; to pass over such records,"
                + " declare @EventTime(onInvalid = SKIP)");
        advised.initCause(cause);
        return advised;
    }
}
