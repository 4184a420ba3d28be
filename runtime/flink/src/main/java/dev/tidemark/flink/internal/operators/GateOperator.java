package dev.tidemark.flink.internal.operators;

import org.apache.flink.streaming.api.operators.ProcessOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Runs a gate. A valid event goes straight on, since a function's context would box its timestamp. */
final class GateOperator<T> extends ProcessOperator<T, T> {
    private static final long serialVersionUID = 1L;

    private final EventGate<T> gate;

    GateOperator(EventGate<T> gate) {
        super(gate);
        this.gate = gate;
    }

    @Override
    public void processElement(StreamRecord<T> record) throws Exception {
        if (!record.hasTimestamp() || !gate.isValid(record.getTimestamp())) {
            super.processElement(record);
        } else if (gate.passes(record.getValue())) {
            output.collect(record);
        }
    }
}
