package dev.tidemark.flink.internal.combiner;

import dev.tidemark.flink.internal.operators.Gate;
import dev.tidemark.flink.internal.operators.GateOperator;
import dev.tidemark.flink.internal.slices.OperatorMetadata;
import dev.tidemark.flink.internal.slices.Shipment;
import dev.tidemark.flink.internal.slices.WatermarkAcks;
import dev.tidemark.flink.internal.slices.WindowStep;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.flink.internal.types.StableKeySelector;
import dev.tidemark.internal.operator.Refusals;
import dev.tidemark.internal.operator.WindowLayout;
import dev.tidemark.internal.state.Fold;
import dev.tidemark.internal.state.KeyTable;
import dev.tidemark.internal.state.NoKey;
import dev.tidemark.pipeline.Job;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.jspecify.annotations.Nullable;

/**
 * Folds events into slices before the shuffle, and sends one record for each key. It holds an event only while no
 * result can depend on it, so any other travels as itself, and meets the window operator as it would have without this.
 */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState first.
public final class Combiner<T> extends AbstractStreamOperator<Shipment<T>>
        implements OneInputStreamOperator<T, Shipment<T>> {
    private static final long serialVersionUID = 1L;

    /**
     * Null unless this operator is also the gate. Flink generates the id of an operator without a uid from the number of
     * operators before it, so that keeps the ids that a job had on release 0.1.0, where there was only the gate.
     */
    private final @Nullable Gate<T> gate;

    private final WindowStep<T> step;
    private final StableKeySelector<T> selector;
    private final Job.@Nullable KeyFunction<? super T, ?> keyFunction;
    private final TypeSerializer<Object> keys;
    private final TypeSerializer<T> events;

    private transient WindowLayout layout;
    private transient CombinerBuffer<T> buffer;
    private transient AckTracker acks;
    private transient CombinerBypass bypass;
    private transient OperatorMetadata metadata;
    private transient StreamRecord<Shipment<T>> envelope;
    private transient long sent;
    private transient long forwarded;

    /** The highest watermark that a keyed subtask may have had from here, before a restore too. */
    private transient long watermark;

    @SuppressWarnings("unchecked") // The serializer is that of the function's keys.
    public Combiner(
            @Nullable Gate<T> gate,
            WindowStep<T> step,
            StableKeySelector<T> selector,
            TypeSerializer<?> keys,
            TypeSerializer<T> events) {
        this.gate = gate;
        this.step = step;
        this.selector = selector;
        this.keyFunction = selector.function();
        this.keys = (TypeSerializer<Object>) keys;
        this.events = events;
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        boolean reused = getExecutionConfig().isObjectReuseEnabled();
        layout = WindowLayout.of(step.shape());
        buffer = new CombinerBuffer<>(new Fold<>(step.aggregate()), layout, keys, reused ? events : null);
        acks = new AckTracker(
                getRuntimeContext().getGlobalAggregateManager(), getProcessingTimeService()::getCurrentProcessingTime);
        bypass = new CombinerBypass();
        envelope = new StreamRecord<>(null);
        metadata = new OperatorMetadata(this, context, step.deployment());
        forwarded = Long.MIN_VALUE;
        watermark = metadata.watermark();
        if (context.isRestored()) {
            acks.startRequest();
        }
        if (gate != null) {
            gate.open(getMetricGroup());
        }
    }

    @Override
    public void processElement(StreamRecord<T> record) {
        if (gate != null && !gate.admits(record, output)) {
            return;
        }
        T event = record.getValue();
        long time = record.getTimestamp();
        if (bypass.bypassesNext()) {
            send(new Shipment.Single<>(event, time, WatermarkAcks.NO_REQUEST, 0));
            return;
        }
        Object key = keyFunction == null ? NoKey.INSTANCE : keyFunction.apply(event);
        if (key == null) {
            throw Refusals.nullKey(event);
        }
        if (!buffer.addToSlice(key, event, time)) {
            holdOrPass(key, event, time);
        }
        if (buffer.isFull()) {
            flush();
        }
    }

    private void holdOrPass(Object key, T event, long time) {
        // An event between two windows matters only if it is late.
        boolean covered = layout.covers(time);
        long due = covered ? layout.due(time) : time;
        if (due <= watermark) {
            send(new Shipment.Single<>(event, time, WatermarkAcks.NO_REQUEST, 0));
            return;
        }
        int id = buffer.idOf(key);
        StableKey unheld = id == KeyTable.ABSENT ? selector.getKey(event) : null;
        if (unheld != null && !acks.isAwaited(unheld)) {
            send(new Shipment.Single<>(event, time, acks.request(), forwarded));
        } else if (covered) {
            buffer.add(unheld == null ? id : buffer.open(unheld), event, time, due);
        }
    }

    @Override
    public void processWatermark(Watermark mark) throws Exception {
        // Flink drops the watermarks of an idle subtask.
        if (!acks.isIdle()) {
            if (mark.getTimestamp() >= Math.min(buffer.due(), step.nextEarly(forwarded))) {
                flush();
            }
            forwarded = Math.max(forwarded, mark.getTimestamp());
            watermark = Math.max(watermark, forwarded);
            metadata.advance(watermark);
        }
        super.processWatermark(mark);
    }

    @Override
    public void processWatermarkStatus(WatermarkStatus status) throws Exception {
        if (status.isIdle()) {
            flush();
            acks.goIdle();
        } else if (acks.isIdle()) {
            acks.startRequest();
        }
        super.processWatermarkStatus(status);
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpointId) {
        flush();
    }

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        metadata.save();
    }

    @Override
    public void finish() throws Exception {
        if (gate != null) {
            GateOperator.endEventTime(this);
        }
        flush();
    }

    private void flush() {
        bypass.sent(buffer.events(), buffer.keys());
        buffer.drain(this::send);
    }

    /** Batch mode sorts a key's records by their timestamps, unstably. Numbering them keeps the order of arrival. */
    private void send(Shipment<T> shipment) {
        output.collect(envelope.replace(shipment, sent++));
    }
}
