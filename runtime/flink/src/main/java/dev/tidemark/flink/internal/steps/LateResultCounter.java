package dev.tidemark.flink.internal.steps;

import static dev.tidemark.flink.internal.platform.FlinkLog.LOG;

import dev.tidemark.internal.progress.FutureWatermark;
import java.time.Instant;
import java.util.Objects;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;

/** Counts what came too late for a later step of a chain, and logs the first, the tenth, the hundredth and so on. */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
public final class LateResultCounter<T> extends ProcessFunction<T, T> {
    /** The name that Flink's window operator has for it. */
    static final String METRIC = "numLateRecordsDropped";

    private static final long serialVersionUID = 1L;

    private final int step;
    private transient Counter dropped;
    private transient long nextLogged;

    public LateResultCounter(int step) {
        this.step = step;
    }

    @Override
    public void open(OpenContext context) {
        dropped = getRuntimeContext().getMetricGroup().counter(METRIC);
        nextLogged = 1;
    }

    @Override
    public void processElement(T result, Context context, Collector<T> out) {
        dropped.inc();
        if (dropped.getCount() == nextLogged) {
            nextLogged *= 10;
            String advice = Objects.requireNonNullElse(
                    FutureWatermark.explain(context.timerService().currentWatermark(), System.currentTimeMillis()),
                    "A process gives such results for events and timers that are behind the watermark. Put inOrder"
                            + " before it, or raise outOfOrderness.");
            LOG.warn(
                    "Step {} dropped a late result of step {}, with the time {} ({} so far in this subtask; see {}). {}",
                    step,
                    step - 1,
                    Instant.ofEpochMilli(context.timestamp()),
                    dropped.getCount(),
                    METRIC,
                    advice);
        }
    }
}
