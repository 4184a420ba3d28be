package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.platform.FlinkInternals;
import dev.tidemark.flink.internal.slices.OperatorMetadata;
import dev.tidemark.flink.internal.slices.WindowStep;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.internal.state.Lateness;
import dev.tidemark.internal.step.StepDescription;
import dev.tidemark.spi.JobPlan;
import java.util.Map;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.jspecify.annotations.Nullable;

/**
 * The watermark of a window operator, and its timers for early results. The watermark is kept in checkpoints, with the
 * step's {@link StepNotes}, so that after a restore a stray event cannot open a window that had closed.
 */
@SuppressWarnings("NullAway.Init") // The operator calls start when it opens.
final class EventClock {
    private static final String EARLY_TIMERS = "tidemark-early-timers";
    private static final String DROPPED_THROUGH = "dropped through";

    private final AbstractStreamOperator<?> operator;
    private final WindowStep<?> step;
    private final OperatorMetadata metadata;
    final boolean restored;

    /** Whether the restored state is that of Flink's own window operator. */
    final boolean restoredFlinksState;

    final Lateness lateness;

    /** Whether the job has ever had another allowed lateness, so that timers may be set for that. */
    final boolean latenessChanged;

    /** Whether the restored state is under a watermark that was forgotten. */
    final boolean forgotWatermark;

    boolean batch;
    private InternalTimerService<?> timers;
    private @Nullable InternalTimerService<TimeWindow> earlyTimers;

    EventClock(AbstractStreamOperator<?> operator, WindowStep<?> step, StateInitializationContext context)
            throws Exception {
        this.operator = operator;
        this.step = step;
        metadata = new OperatorMetadata(operator, context, step.deployment());
        restored = context.isRestored();
        Map<String, String> notes = metadata.notes();
        restoredFlinksState = restored && !StepDescription.isCombined(notes);
        var stage = new JobPlan.Windowed<>(step.shape(), step.lateness(), step.aggregate());
        StepNotes.checkAndWrite(new StepDescription(stage), metadata);
        // A combiner that is new to the job takes it that no watermark is ahead of its own.
        if (restoredFlinksState && step.aggregate().mergesInAnyOrder()) {
            metadata.forgetWatermark("the job has a combiner for the first time");
        }
        metadata.logWatermark();
        forgotWatermark = restored && metadata.watermark() == Long.MIN_VALUE;

        String dropped = notes.get(DROPPED_THROUGH);
        Lateness before = new Lateness(
                StepDescription.latenessIn(notes, step.lateness()),
                dropped == null ? Long.MIN_VALUE : Long.parseLong(dropped));
        lateness = before.changedTo(step.lateness(), metadata.droppedAt());
        latenessChanged = dropped != null || before.allowed() != step.lateness();
        if (latenessChanged) {
            metadata.putAll(Map.of(DROPPED_THROUGH, Long.toString(lateness.droppedThrough())));
        }
    }

    /** Takes the timers that fire and drop windows, and brings them to the restored watermark. */
    void start(InternalTimerService<?> onTime, OnTimer<TimeWindow> early) throws Exception {
        timers = onTime;
        batch = FlinkInternals.isBatch(onTime);
        // Flink fails on restored timers that no one has claimed, and early results may have been switched off.
        if (step.early() > 0 || restored) {
            earlyTimers = operator.<StableKey, TimeWindow>getInternalTimerService(
                    EARLY_TIMERS, new TimeWindow.Serializer(), step.early() > 0 ? early : OnTimer.ignore());
        }
        advance(metadata.watermark());
    }

    long watermark() {
        return timers.currentWatermark();
    }

    boolean isExpired(long last) {
        return lateness.expiry(last) <= watermark();
    }

    /** Fires the windows that are due, and returns false if the watermark is not new. The operator then advances all its
     * timers as usual, which leaves the early results for last.
     */
    boolean advance(long watermark) throws Exception {
        if (watermark <= watermark()) {
            return false;
        }
        metadata.advance(watermark);
        FlinkInternals.fireTimers(timers, watermark);
        return true;
    }

    /** Asks for an early timer of the current key, unless the window fires before the next early results. */
    void requestEarly(TimeWindow window) {
        if (earlyTimers != null) {
            long time = step.nextEarly(watermark());
            if (time < window.maxTimestamp() && !batch) {
                earlyTimers.registerEventTimeTimer(window, time);
            }
        }
    }

    void cancelEarly(TimeWindow window) {
        if (earlyTimers != null && !batch) {
            earlyTimers.deleteEventTimeTimer(window, step.nextEarly(watermark()));
        }
    }

    void save(CheckpointOptions options) throws Exception {
        metadata.save(options);
    }
}
