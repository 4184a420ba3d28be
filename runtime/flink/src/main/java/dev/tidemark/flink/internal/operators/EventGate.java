package dev.tidemark.flink.internal.operators;

import dev.tidemark.flink.internal.watermarks.Subtask;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.time.TimestampAssigner;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Stands before the {@code keyBy}, and lets through the events that have a valid time and pass the job's filter. */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
public final class EventGate<T> extends ProcessFunction<T, T> {
    private static final long serialVersionUID = 1L;

    private final JobPlan<T> plan;
    private final @Nullable WindowShape shape;
    private final @Nullable OutputTag<Tuple2<T, String>> invalid;
    private transient TimestampAssigner<T> assigner;
    private transient Counter skipped;

    public EventGate(JobPlan<T> plan, @Nullable OutputTag<Tuple2<T, String>> invalid) {
        this.plan = plan;
        this.shape = plan.stage() instanceof JobPlan.Windowed<T> windowed ? windowed.shape() : null;
        this.invalid = invalid;
    }

    /** Adds a gate at the stream's own parallelism: a rebalance would change which events are late. */
    public static <T> SingleOutputStreamOperator<T> after(DataStream<T> stream, ProcessFunction<T, T> gate) {
        SingleOutputStreamOperator<T> gated = stream.process(gate, stream.getType());
        Transformation<T> input = stream.getTransformation();
        gated.getTransformation().setParallelism(input.getParallelism(), input.isParallelismConfigured());
        return gated;
    }

    static IllegalStateException untimed() {
        return new IllegalStateException("The stream has no timestamps. Give TidemarkFlink.watermarks(strategy)"
                + " to its fromSource, or to assignTimestampsAndWatermarks.");
    }

    @Override
    public void open(OpenContext context) {
        assigner = plan.strategy().createTimestampAssigner();
        skipped = getRuntimeContext()
                .getMetricGroup()
                .addGroup(Subtask.METRIC_GROUP)
                .counter("numSkippedRecords");
    }

    @Override
    public void processElement(T event, Context context, Collector<T> out) {
        Long timestamp = context.timestamp();
        if (timestamp == null) {
            throw untimed();
        }
        if (timestamp == TimestampAssigner.NO_TIMESTAMP) {
            // A source without a strategy gives this timestamp too, and then all events would be skipped.
            if (assigner.extractTimestamp(event, timestamp) != TimestampAssigner.NO_TIMESTAMP) {
                throw untimed();
            }
            skipped.inc();
            if (invalid != null) {
                context.output(invalid, Tuple2.of(event, assigner.whySkipped(event, timestamp)));
            }
        } else if (shape != null && !shape.represents(timestamp)) {
            refuseOutOfRange(event, timestamp, context);
        } else if (plan.filter() == null || plan.filter().test(event)) {
            out.collect(event);
        }
    }

    private void refuseOutOfRange(T event, long timestamp, Context context) {
        String problem = event.getClass().getSimpleName() + ": the timestamp " + timestamp
                + " is so near the end of a long that its window cannot be represented";
        if (!Declaration.of(plan.strategy()).skipsInvalid()) {
            throw new InvalidTimestampException(problem);
        }
        skipped.inc();
        if (invalid != null) {
            context.output(invalid, Tuple2.of(event, problem));
        }
    }
}
