package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.slices.KeyWindows;
import dev.tidemark.flink.internal.slices.LastWatermark;
import dev.tidemark.flink.internal.slices.Page;
import dev.tidemark.flink.internal.slices.Shipment;
import dev.tidemark.flink.internal.slices.Timeline;
import dev.tidemark.flink.internal.slices.WatermarkAcks;
import dev.tidemark.flink.internal.slices.WindowStep;
import dev.tidemark.flink.internal.types.Accumulator;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.internal.operator.Grid;
import dev.tidemark.internal.operator.WindowLayout;
import dev.tidemark.window.WindowResult;
import java.io.Serializable;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** A window operator behind the combiner. It gives what Flink's own would have given for the events. */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState first.
public abstract sealed class CombinedWindows<T> extends AbstractStreamOperator<WindowResult<?, ?>>
        implements OneInputStreamOperator<Shipment<T>, WindowResult<?, ?>> permits SeparateWindows, TimelineWindows {
    private static final long serialVersionUID = 1L;

    /** The serializers of the state. The last is null if keys cannot be kept as values in it. */
    public record Serializers<T>(
            TypeSerializer<Accumulator> accumulators,
            TypeSerializer<KeyWindows<T>> keyWindows,
            TypeSerializer<Page<T>> pages,
            @Nullable TypeSerializer<StableKey> keysAsValues)
            implements Serializable {}

    final WindowStep<T> step;
    final Serializers<T> serializers;
    private final @Nullable OutputTag<T> late;

    private final LastWatermark lastWatermark = new LastWatermark();

    transient EventClock clock;
    private transient AckSender acks;
    private transient Counter dropped;
    private transient StreamRecord<WindowResult<?, ?>> envelope;

    CombinedWindows(WindowStep<T> step, Serializers<T> serializers, @Nullable OutputTag<T> late) {
        this.step = step;
        this.serializers = serializers;
        this.late = late;
    }

    public static <T> CombinedWindows<T> of(
            WindowStep<T> step, Serializers<T> serializers, @Nullable OutputTag<T> late) {
        if (!(WindowLayout.of(step.shape()) instanceof Grid grid)) {
            return new CombinedSessionWindows<>(step, serializers, late);
        }
        return grid.overlaps()
                ? new CombinedSlidingWindows<>(step, serializers, late)
                : new SeparateWindows<>(step, serializers, late);
    }

    /** Adds an event of the current key, and returns false if it is too late. */
    abstract boolean add(StableKey key, T event, long time) throws Exception;

    /** Adds what a combiner held for the current key. */
    abstract void addAll(StableKey key, Timeline<T> line) throws Exception;

    /** Called before timers fire and before a checkpoint, when all must be in Flink's state. */
    void settle() throws Exception {}

    /** Called when a watermark has fired its timers, before its early results. */
    void afterTimers() throws Exception {}

    @Override
    public final void initializeState(StateInitializationContext context) throws Exception {
        clock = new EventClock(this, step, context);
        acks = new AckSender(this);
        dropped = getMetricGroup().counter("numLateRecordsDropped");
        envelope = new StreamRecord<>(null);
    }

    @Override
    public final void processElement(StreamRecord<Shipment<T>> record) throws Exception {
        StableKey key = (StableKey) getCurrentKey();
        if (!(record.getValue() instanceof Shipment.Single<T> single)) {
            addAll(key, ((Shipment.Combined<T>) record.getValue()).line());
            return;
        }
        if (single.request() != WatermarkAcks.NO_REQUEST && single.watermark() >= clock.watermark()) {
            acks.acknowledge(single.request());
        }
        if (!add(key, single.event(), single.time())) {
            if (late == null) {
                dropped.inc();
            } else {
                output.collect(late, new StreamRecord<>(single.event(), single.time()));
            }
        }
    }

    /**
     * Counts combined events that came too late. A combiner sends none, but when Flink restores records in flight, it
     * can replay a watermark or an idleness that the new combiner knows nothing of.
     */
    final void dropCombined(long events) {
        if (late != null && dropped.getCount() == 0) {
            LOG.warn("Events turned late after they were combined. They are counted in numLateRecordsDropped, and"
                    + " cannot go to onLate.");
        }
        dropped.inc(events);
    }

    final void emit(WindowResult<?, ?> result) {
        output.collect(envelope.replace(result, result.end() - 1));
    }

    @Override
    public final void processWatermark(Watermark mark) throws Exception {
        if (lastWatermark.postpones(mark)) {
            return;
        }
        settle();
        if (clock.advance(mark.getTimestamp())) {
            afterTimers();
            super.processWatermark(mark);
        } else {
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
        settle();
        clock.save(options);
        return super.snapshotState(checkpointId, timestamp, options, streams);
    }
}
