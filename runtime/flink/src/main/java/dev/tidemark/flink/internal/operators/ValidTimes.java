package dev.tidemark.flink.internal.operators;

import dev.tidemark.time.TimestampAssigner;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;

/** Drops the events that an assigner skipped. */
public final class ValidTimes<T> extends ProcessFunction<T, T> {
    private static final long serialVersionUID = 1L;

    @Override
    public void processElement(T event, Context context, Collector<T> out) {
        Long timestamp = context.timestamp();
        if (timestamp == null) {
            throw EventGate.untimed();
        }
        if (timestamp != TimestampAssigner.NO_TIMESTAMP) {
            out.collect(event);
        }
    }
}
