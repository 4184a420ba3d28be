package dev.tidemark.flink.internal.combiner;

import dev.tidemark.flink.internal.operators.Gate;
import dev.tidemark.flink.internal.operators.GateOperator;
import dev.tidemark.flink.internal.slices.WindowStep;
import dev.tidemark.flink.internal.types.StableKeySelector;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * A gate and a combiner in one operator. Flink generates the id of an operator without a uid from the number of
 * operators before it, so this keeps the ids that a job had on release 0.1.0, where there was only the gate.
 */
public final class GatedCombiner<T> extends Combiner<T> {
    private static final long serialVersionUID = 1L;

    private final Gate<T> gate;

    public GatedCombiner(
            Gate<T> gate,
            WindowStep<T> step,
            StableKeySelector<T> selector,
            TypeSerializer<?> keys,
            TypeSerializer<T> events) {
        super(step, selector, keys, events);
        this.gate = gate;
    }

    @Override
    public void open() throws Exception {
        super.open();
        gate.open(getMetricGroup());
    }

    @Override
    public void processElement(StreamRecord<T> record) {
        if (gate.admits(record, output)) {
            super.processElement(record);
        }
    }

    @Override
    public void finish() throws Exception {
        GateOperator.endEventTime(this);
        super.finish();
    }
}
