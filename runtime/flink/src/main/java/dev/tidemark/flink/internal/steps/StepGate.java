package dev.tidemark.flink.internal.steps;

import dev.tidemark.internal.operator.Refusals;
import dev.tidemark.pipeline.Job;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.time.InvalidTimestampException;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/** Stands before a later step of a chain, and lets through the results that pass its filter. */
public final class StepGate<T> extends ProcessFunction<T, T> {
    private static final long serialVersionUID = 1L;

    private final int step;
    private final Job.@Nullable Filter<? super T> filter;
    private final @Nullable WindowShape shape;

    public StepGate(JobPlan<T> plan, int step) {
        this.step = step;
        this.filter = plan.filter();
        this.shape = plan.stage() instanceof JobPlan.Windowed<T> windowed ? windowed.shape() : null;
    }

    @Override
    public void processElement(T event, Context context, Collector<T> out) {
        if (filter != null && !filter.test(event)) {
            return;
        }
        long time = context.timestamp();
        if (shape != null && !shape.represents(time)) {
            throw new InvalidTimestampException("Step " + step + ": " + Refusals.unrepresentable(event, time));
        }
        out.collect(event);
    }
}
