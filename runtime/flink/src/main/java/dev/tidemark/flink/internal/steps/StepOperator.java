package dev.tidemark.flink.internal.steps;

import dev.tidemark.flink.internal.slices.Deployment;
import dev.tidemark.flink.internal.slices.LastWatermark;
import dev.tidemark.flink.internal.slices.OperatorMetadata;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.windows.StepNotes;
import dev.tidemark.internal.step.ProcessLogic;
import dev.tidemark.internal.step.StepDescription;
import dev.tidemark.spi.JobPlan;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Runs the logic of a whole step, such as a process, and keeps its description and watermark in checkpoints. State and
 * timers are the same with or without {@code inOrder}, so a job can change from one to the other across a savepoint.
 */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState and open first.
abstract class StepOperator<I, T> extends KeyedLogicOperator<I, T> {
    private static final long serialVersionUID = 1L;

    private final JobPlan.Processed<T> stage;
    private final @Nullable OutputTag<T> late;
    private final Deployment deployment;
    private final LastWatermark lastWatermark = new LastWatermark();
    transient OperatorMetadata metadata;
    private transient Counter dropped;

    StepOperator(
            JobPlan.Processed<T> stage,
            TypeInformation<T> eventType,
            JobTypes types,
            Deployment deployment,
            @Nullable OutputTag<T> late) {
        super(eventType, types);
        this.deployment = deployment;
        this.stage = stage;
        this.late = late;
    }

    @Override
    public final void initializeState(StateInitializationContext initialization) throws Exception {
        metadata = new OperatorMetadata(this, initialization, deployment);
        StepNotes.checkAndWrite(new StepDescription(stage), metadata);
        metadata.logWatermark();
    }

    @Override
    public void open() throws Exception {
        StepNotes.openingState(() -> start(ProcessLogic.of(stage, () -> {}), "user-timers", metadata.watermark()));
        if (!ProcessLogic.takesEveryEvent(stage)) {
            dropped = getMetricGroup().counter(LateResultCounter.METRIC);
        }
    }

    /** Puts into Flink's state what is only in memory. */
    void beforeSnapshot() {}

    final void reportLate(T event, long time) {
        if (late == null) {
            dropped.inc();
        } else {
            output.collect(late, new StreamRecord<>(event, time));
        }
    }

    @Override
    public final void processWatermark(Watermark mark) throws Exception {
        if (lastWatermark.postpones(mark)) {
            return;
        }
        if (isBatch() || mark.getTimestamp() > watermark) {
            metadata.advance(mark.getTimestamp());
            super.processWatermark(mark);
        } else {
            // The sources have not yet caught up with the restored watermark.
            output.emitWatermark(mark);
        }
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
        beforeSnapshot();
        metadata.save(options);
        return super.snapshotState(checkpointId, timestamp, options, streams);
    }

    /** Gives a process each event as it arrives. None is late. */
    static final class OnArrival<T> extends StepOperator<T, T> {
        private static final long serialVersionUID = 1L;

        OnArrival(
                JobPlan.Processed<T> stage,
                TypeInformation<T> eventType,
                JobTypes types,
                Deployment deployment,
                @Nullable OutputTag<T> late) {
            super(stage, eventType, types, deployment, late);
        }

        @Override
        public void open() throws Exception {
            super.open();
            if (WaitingEvents.mayBeIn(metadata)) {
                // The job has given up inOrder. What was waiting has arrived, and so comes before anything new.
                new WaitingEvents<T>(this, (key, time, events) -> events.forEach(event -> take(event, time)))
                        .releaseUpTo(Long.MAX_VALUE);
            }
        }

        @Override
        void take(T event, long time) {
            logic.onEvent(event, time, this);
        }
    }
}
