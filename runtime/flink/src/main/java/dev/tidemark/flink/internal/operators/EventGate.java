package dev.tidemark.flink.internal.operators;

import dev.tidemark.internal.operator.Refusals;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.time.TimestampAssigner;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Stands before the {@code keyBy}, and lets through the events that have a valid time and pass the job's filter. */
@SuppressWarnings("NullAway.Init") // The operator calls open first.
public final class EventGate<T> extends Gate<T> {
    private static final long serialVersionUID = 1L;

    private final JobPlan<T> plan;
    private final @Nullable WindowShape shape;
    private final @Nullable OutputTag<Tuple2<T, String>> invalid;
    private final boolean skippedUpstream;
    private transient TimestampAssigner<T> assigner;

    /** The gate learns from the stream whether a strategy of ours has timed its events. */
    public EventGate(JobPlan<T> plan, DataStream<?> stream, @Nullable OutputTag<Tuple2<T, String>> invalid) {
        this.plan = plan;
        this.shape = plan.stage() instanceof JobPlan.Windowed<T> windowed ? windowed.shape() : null;
        this.invalid = invalid;
        this.skippedUpstream = new TimestampSources(stream.getTransformation()).marksSkippedEvents();
    }

    @Override
    public void open(MetricGroup metrics) {
        super.open(metrics);
        assigner = plan.strategy().createTimestampAssigner();
    }

    @Override
    public boolean admits(StreamRecord<T> record, Output<?> output) {
        long time = record.getTimestamp();
        if (shape == null ? time != TimestampAssigner.NO_TIMESTAMP : shape.represents(time)) {
            return plan.filter() == null || plan.filter().test(record.getValue());
        }
        skip(record, output);
        return false;
    }

    private void skip(StreamRecord<T> record, Output<?> output) {
        T event = record.getValue();
        long time = record.getTimestamp();
        boolean timeless = time == TimestampAssigner.NO_TIMESTAMP;
        // A source without a strategy gives the timestamp of a skipped event, and then all events would be skipped.
        if (!record.hasTimestamp() || (timeless && !skippedUpstream && !isSkippedHereToo(event))) {
            throw untimed();
        }
        if (!timeless && !Declaration.of(plan.strategy()).skipsInvalid()) {
            throw new InvalidTimestampException(Refusals.unrepresentable(event, time));
        }
        skipped.inc();
        if (invalid != null) {
            String problem = timeless ? whySkipped(event) : Refusals.unrepresentable(event, time);
            output.collect(invalid, new StreamRecord<>(Tuple2.of(event, problem), time));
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
}
