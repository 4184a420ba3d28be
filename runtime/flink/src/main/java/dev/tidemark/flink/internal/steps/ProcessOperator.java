package dev.tidemark.flink.internal.steps;

import dev.tidemark.flink.internal.slices.LastWatermark;
import dev.tidemark.flink.internal.slices.OperatorMetadata;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.flink.internal.windows.OnTimer;
import dev.tidemark.pipeline.KeyedProcess;
import java.util.Map;
import java.util.UUID;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.InternalTimerServiceImpl;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;

/**
 * Runs a {@link KeyedProcess}. Its state and timers are where Flink's keyed process operator has them, with or without
 * {@code inOrder}, so a job can change from one to the other across a savepoint.
 *
 * @param <I> the record that carries an event
 */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState and open first.
abstract sealed class ProcessOperator<I, T> extends AbstractStreamOperator<Object>
        implements OneInputStreamOperator<I, Object> permits ProcessOnArrival, ProcessInOrder {
    private static final long serialVersionUID = 1L;

    /** Savepoints hold these names. */
    private static final String STATE_NAME = "tidemark-state";

    private static final String TIMERS_NAME = "user-timers";
    private static final String FORMAT = "format";
    private static final String THIS_FORMAT = "2";
    private static final String OPERATOR = "operator";
    private static final String PROCESS = "process";

    private final KeyedProcess<Object, T, Object, Object> process;
    private final TypeInformation<Object> stateType;
    private final UUID submission = UUID.randomUUID();
    private final LastWatermark lastWatermark = new LastWatermark();
    final TypeInformation<T> eventType;

    transient OperatorMetadata metadata;
    transient ProcessContext<T> context;
    transient ProcessTimers timers;

    /** What the process is told. */
    transient long watermark;

    private transient InternalTimerService<VoidNamespace> service;
    private transient StreamRecord<Object> envelope;
    private transient boolean awaitsEndOfKey;

    @SuppressWarnings("unchecked") // The types were inferred from this process, or given for it.
    ProcessOperator(KeyedProcess<?, ? super T, ?, ?> process, TypeInformation<T> eventType, JobTypes types) {
        this.process = (KeyedProcess<Object, T, Object, Object>) process;
        this.stateType = (TypeInformation<Object>) types.state();
        this.eventType = eventType;
    }

    /** Takes a record of the current key. */
    abstract void take(I record, long time) throws Exception;

    /** Hands over the events that have waited for {@link #watermark}, or in batch mode for the end of their key. */
    abstract void release() throws Exception;

    @Override
    public final void initializeState(StateInitializationContext initialization) throws Exception {
        metadata = new OperatorMetadata(this, initialization, submission);
        if (!metadata.isEmpty() && !THIS_FORMAT.equals(metadata.get(FORMAT))) {
            throw new IllegalStateException("The savepoint has Tidemark state of format " + metadata.get(FORMAT)
                    + ", and this release reads up to " + THIS_FORMAT
                    + "; run the job with the release that wrote it, or a later one");
        }
        if (!metadata.isEmpty() && !PROCESS.equals(metadata.get(OPERATOR))) {
            throw new IllegalStateException("The state in the savepoint is of windows, and this step is a process."
                    + " Restore it with the job as it was, or start with no state under a new uid");
        }
        metadata.putAll(Map.of(FORMAT, THIS_FORMAT, OPERATOR, PROCESS));
        metadata.logWatermark();
    }

    @Override
    public void open() throws Exception {
        watermark = metadata.watermark();
        envelope = new StreamRecord<>(null);
        context = new ProcessContext<>(
                process, this, getRuntimeContext().getState(new ValueStateDescriptor<>(STATE_NAME, stateType)));
        OnTimer<VoidNamespace> onTimer = this::onTimer;
        service = getInternalTimerService(TIMERS_NAME, VoidNamespaceSerializer.INSTANCE, onTimer);
        timers = service instanceof InternalTimerServiceImpl<?, VoidNamespace> streaming
                ? new ProcessTimers.Streaming(streaming)
                : new ProcessTimers.Batch(context::onTimer);
    }

    /** Batch mode has one key at a time, with its events sorted by time, and no watermarks. */
    final boolean isBatch() {
        return timers instanceof ProcessTimers.Batch;
    }

    @Override
    public final void processElement(StreamRecord<I> record) throws Exception {
        if (isBatch() && !awaitsEndOfKey) {
            service.registerEventTimeTimer(VoidNamespace.INSTANCE, Long.MAX_VALUE);
            awaitsEndOfKey = true;
        }
        take(record.getValue(), record.getTimestamp());
    }

    private void onTimer(InternalTimer<StableKey, VoidNamespace> timer) throws Exception {
        if (!isBatch()) {
            context.onTimer(timer.getTimestamp());
            return;
        }
        release();
        watermark = Long.MAX_VALUE;
        timers.fireUpTo(watermark);
        watermark = Long.MIN_VALUE;
        context.renewTimerAllowance();
        awaitsEndOfKey = false;
    }

    @Override
    public final void processWatermark(Watermark mark) throws Exception {
        if (lastWatermark.postpones(mark)) {
            return;
        }
        if (isBatch()) {
            super.processWatermark(mark);
        } else if (mark.getTimestamp() > watermark) {
            watermark = mark.getTimestamp();
            metadata.advance(watermark);
            release();
            super.processWatermark(mark);
        } else {
            // The sources have not yet caught up with the restored watermark.
            output.emitWatermark(mark);
        }
    }

    final void emit(Object result, long time) {
        output.collect(envelope.replace(result, time));
    }

    @Override
    public final void processWatermarkStatus(WatermarkStatus status) throws Exception {
        lastWatermark.onStatus(status);
        super.processWatermarkStatus(status);
    }

    @Override
    public final void finish() throws Exception {
        lastWatermark.onFinish(this);
    }

    @Override
    public final OperatorSnapshotFutures snapshotState(
            long checkpointId, long timestamp, CheckpointOptions options, CheckpointStreamFactory streams)
            throws Exception {
        metadata.save(options);
        return super.snapshotState(checkpointId, timestamp, options, streams);
    }
}
