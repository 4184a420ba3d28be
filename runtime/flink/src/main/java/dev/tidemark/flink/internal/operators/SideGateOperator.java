package dev.tidemark.flink.internal.operators;

import dev.tidemark.join.Either;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * The gate of one side of a join. It makes an {@link Either} of each event, and passes it on with the number of its
 * arrival. That is one operator and not three, since without object reuse Flink copies each event for each operator.
 */
public final class SideGateOperator extends GateOperator<Object> {
    private static final long serialVersionUID = 1L;

    private final boolean isLeft;
    private long arrivals;

    @SuppressWarnings("unchecked") // The gate gets nothing but the Either that it is for.
    public SideGateOperator(EventGate<?> gate, boolean isLeft) {
        super((Gate<Object>) gate);
        this.isLeft = isLeft;
    }

    @Override
    public void processElement(StreamRecord<Object> record) {
        Object event = isLeft ? Either.left(record.getValue()) : Either.right(record.getValue());
        if (gate.admits(record.replace(event), output)) {
            output.collect(record.replace(Tuple2.of(arrivals++, event)));
        }
    }
}
