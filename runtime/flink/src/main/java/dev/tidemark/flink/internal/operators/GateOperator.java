package dev.tidemark.flink.internal.operators;

import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.Input;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;

/** Runs a gate, and makes sure that the end of input fires all that waits behind it. */
public sealed class GateOperator<T> extends AbstractStreamOperator<T> implements OneInputStreamOperator<T, T>
        permits SideGateOperator {
    private static final long serialVersionUID = 1L;

    final Gate<T> gate;
    private transient boolean ended;

    public GateOperator(Gate<T> gate) {
        this.gate = gate;
    }

    /**
     * Gives an operator the watermark that ends the input. Flink drops that of an idle source (FLINK-40499), but it
     * still calls {@code finish}, which it does only at the end of a bounded input and for {@code stop --drain}.
     */
    public static void endEventTime(Input<?> operator) throws Exception {
        operator.processWatermarkStatus(WatermarkStatus.ACTIVE);
        operator.processWatermark(Watermark.MAX_WATERMARK);
    }

    @Override
    public void open() throws Exception {
        super.open();
        gate.open(getMetricGroup());
    }

    @Override
    public void processElement(StreamRecord<T> record) {
        if (gate.admits(record, output)) {
            output.collect(record);
        }
    }

    @Override
    public void processWatermark(Watermark mark) throws Exception {
        ended = mark.getTimestamp() == Long.MAX_VALUE;
        super.processWatermark(mark);
    }

    @Override
    public void finish() throws Exception {
        if (!ended) {
            endEventTime(this);
        }
    }
}
