package dev.tidemark.flink.internal.operators;

import dev.tidemark.flink.internal.watermarks.Subtask;
import dev.tidemark.internal.operator.Refusals;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.time.TimestampAssigner;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.streaming.api.operators.ProcessOperator;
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
    private final boolean skippedUpstream;
    private transient TimestampAssigner<T> assigner;
    private transient Counter skipped;

    public EventGate(JobPlan<T> plan, @Nullable OutputTag<Tuple2<T, String>> invalid) {
        this(plan, invalid, /* skippedUpstream= */ false);
    }

    private EventGate(JobPlan<T> plan, @Nullable OutputTag<Tuple2<T, String>> invalid, boolean skippedUpstream) {
        this.skippedUpstream = skippedUpstream;
        this.plan = plan;
        this.shape = plan.stage() instanceof JobPlan.Windowed<T> windowed ? windowed.shape() : null;
        this.invalid = invalid;
    }

    /** Adds the gate, which learns from the stream whether a strategy of ours has timed its events. */
    public static <T> SingleOutputStreamOperator<T> after(DataStream<T> stream, EventGate<T> gate) {
        boolean skippedUpstream = new Origins(stream.getTransformation()).markSkippedEvents();
        return add(stream, new GateOperator<>(new EventGate<>(gate.plan, gate.invalid, skippedUpstream)));
    }

    /** Adds a gate at the stream's own parallelism: a rebalance would change which events are late. */
    static <T> SingleOutputStreamOperator<T> add(DataStream<T> stream, ProcessOperator<T, T> gate) {
        SingleOutputStreamOperator<T> gated = stream.transform("Process", stream.getType(), gate);
        Transformation<T> input = stream.getTransformation();
        gated.getTransformation().setParallelism(input.getParallelism(), input.isParallelismConfigured());
        return gated;
    }

    static IllegalStateException untimed() {
        return new IllegalStateException("The stream has no timestamps. Give TidemarkFlink.watermarks(strategy)"
                + " to its fromSource, or to assignTimestampsAndWatermarks. If it is a union, and this event was skipped"
                + " in one of its parts, put TidemarkFlink.dropInvalid on that part.");
    }

    @Override
    public void open(OpenContext context) {
        assigner = plan.strategy().createTimestampAssigner();
        skipped = skippedRecords(getRuntimeContext());
    }

    static Counter skippedRecords(RuntimeContext operator) {
        return operator.getMetricGroup().addGroup(Subtask.METRIC_GROUP).counter("numSkippedRecords");
    }

    @Override
    public void processElement(T event, Context context, Collector<T> out) {
        Long timestamp = context.timestamp();
        if (timestamp == null) {
            throw untimed();
        }
        if (timestamp == TimestampAssigner.NO_TIMESTAMP) {
            skip(event, context);
        } else if (!isValid(timestamp)) {
            refuseOutOfRange(event, timestamp, context);
        } else if (passes(event)) {
            out.collect(event);
        }
    }

    boolean isValid(long timestamp) {
        return shape == null ? timestamp != TimestampAssigner.NO_TIMESTAMP : shape.represents(timestamp);
    }

    boolean passes(T event) {
        return plan.filter() == null || plan.filter().test(event);
    }

    private void skip(T event, Context context) {
        // A source without a strategy gives the same timestamp, and then all events would be skipped.
        if (!skippedUpstream && !isSkippedHereToo(event)) {
            throw untimed();
        }
        skipped.inc();
        if (invalid != null) {
            context.output(invalid, Tuple2.of(event, whySkipped(event)));
        }
    }

    private boolean isSkippedHereToo(T event) {
        return assigner.extractTimestamp(event, TimestampAssigner.NO_TIMESTAMP) == TimestampAssigner.NO_TIMESTAMP;
    }

    /** The event may have been mapped since it was skipped, so the job's strategy need not know why, or cope with it. */
    private String whySkipped(T event) {
        String upstream = event.getClass().getSimpleName() + ": it comes from an event that was skipped for its time;"
                + " the operator that has the strategy logs the first reason";
        try {
            return isSkippedHereToo(event) ? assigner.whySkipped(event, TimestampAssigner.NO_TIMESTAMP) : upstream;
        } catch (RuntimeException unreadable) {
            return upstream;
        }
    }

    private void refuseOutOfRange(T event, long timestamp, Context context) {
        String problem = Refusals.unrepresentable(event, timestamp);
        if (!Declaration.of(plan.strategy()).skipsInvalid()) {
            throw new InvalidTimestampException(problem);
        }
        skipped.inc();
        if (invalid != null) {
            context.output(invalid, Tuple2.of(event, problem));
        }
    }
}
