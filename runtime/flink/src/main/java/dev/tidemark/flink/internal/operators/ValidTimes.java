package dev.tidemark.flink.internal.operators;

import dev.tidemark.time.TimestampAssigner;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.streaming.api.operators.ProcessOperator;
import org.apache.flink.util.Collector;

/** Drops and counts the events that an assigner skipped. */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
public final class ValidTimes<T> extends ProcessFunction<T, T> {
    private static final long serialVersionUID = 1L;

    private transient Counter skipped;

    private ValidTimes() {}

    public static <T> SingleOutputStreamOperator<T> after(DataStream<T> stream) {
        return EventGate.add(stream, new ProcessOperator<>(new ValidTimes<T>()));
    }

    @Override
    public void open(OpenContext context) {
        skipped = EventGate.skippedRecords(getRuntimeContext());
    }

    @Override
    public void processElement(T event, Context context, Collector<T> out) {
        Long timestamp = context.timestamp();
        if (timestamp == null) {
            throw EventGate.untimed();
        }
        if (timestamp == TimestampAssigner.NO_TIMESTAMP) {
            skipped.inc();
        } else {
            out.collect(event);
        }
    }
}
