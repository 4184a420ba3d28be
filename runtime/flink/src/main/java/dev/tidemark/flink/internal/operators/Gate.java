package dev.tidemark.flink.internal.operators;

import dev.tidemark.flink.internal.watermarks.Subtask;
import dev.tidemark.time.TimestampAssigner;
import java.io.Serializable;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Decides which events go on. This one drops and counts those that an assigner skipped for their time. */
@SuppressWarnings("NullAway.Init") // The operator calls open first.
public sealed class Gate<T> implements Serializable permits EventGate {
    private static final long serialVersionUID = 1L;

    transient Counter skipped;

    /** Takes the metrics of the operator that runs this gate. */
    public void open(MetricGroup metrics) {
        skipped = metrics.addGroup(Subtask.METRIC_GROUP).counter("numSkippedRecords");
    }

    /** Returns whether the event goes on. The output is only for side outputs. */
    public boolean admits(StreamRecord<T> record, Output<?> output) {
        if (!record.hasTimestamp()) {
            throw untimed();
        }
        if (record.getTimestamp() == TimestampAssigner.NO_TIMESTAMP) {
            skipped.inc();
            return false;
        }
        return true;
    }

    static IllegalStateException untimed() {
        return new IllegalStateException("The stream has no timestamps. Give TidemarkFlink.watermarks(strategy)"
                + " to its fromSource, or to assignTimestampsAndWatermarks. If it is a union, and this event was skipped"
                + " in one of its parts, put TidemarkFlink.dropInvalid on that part.");
    }
}
