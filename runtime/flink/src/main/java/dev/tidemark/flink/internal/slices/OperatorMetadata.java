package dev.tidemark.flink.internal.slices;

import static dev.tidemark.flink.internal.platform.FlinkLog.LOG;

import dev.tidemark.internal.progress.FutureWatermark;
import dev.tidemark.spi.Declaration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.jspecify.annotations.Nullable;

/**
 * The notes, which are named texts, that a subtask keeps in checkpoints, its watermark among them. After a change of
 * parallelism, a subtask gets those of one of the old subtasks.
 *
 * <p>They are broadcast state. Union state would show every subtask all of them, but with union state Flink completes
 * no checkpoint once some of an operator's subtasks have finished.
 */
public final class OperatorMetadata {
    private static final ConfigOption<Boolean> RESTORE_WATERMARK =
            ConfigOptions.key("tidemark.restore-watermark").booleanType().defaultValue(true);

    private static final String STATE_NAME = "tidemark-notes";
    private static final String WATERMARK = "watermark";
    private static final String SUBTASK = "subtask";
    private static final String ANY_SUBTASK = "any";
    private static final String FORGOTTEN_BY = "forgotten by";

    private final String operatorName;
    private final String subtask;
    private final BroadcastState<String, String> state;
    private final long savedWatermark;
    private long watermark;
    private @Nullable String whyForgotten;
    private boolean wasWrong;

    /** Opens the notes, and decides whether their watermark holds. */
    public OperatorMetadata(
            AbstractStreamOperator<?> operator, StateInitializationContext context, Deployment deployment)
            throws Exception {
        state = context.getOperatorStateStore()
                .getBroadcastState(
                        new MapStateDescriptor<>(STATE_NAME, StringSerializer.INSTANCE, StringSerializer.INSTANCE));
        TaskInfo task = operator.getRuntimeContext().getTaskInfo();
        operatorName = operator.getOperatorConfig().getOperatorName();
        subtask = task.getIndexOfThisSubtask() + " of " + task.getNumberOfParallelSubtasks();
        String saved = state.get(WATERMARK);
        savedWatermark = saved == null ? Long.MIN_VALUE : Long.parseLong(saved);
        watermark = savedWatermark;

        String owner = state.get(SUBTASK);
        if (owner != null && !owner.equals(ANY_SUBTASK) && !owner.equals(subtask)) {
            forgetWatermark("the parallelism has changed, and the checkpoint was not aligned");
        }
        if (operator.getContainingTask().getEnvironment().getJobConfiguration().get(RESTORE_WATERMARK)) {
            state.remove(FORGOTTEN_BY);
        } else if (!deployment.id().toString().equals(state.get(FORGOTTEN_BY))) {
            state.put(FORGOTTEN_BY, deployment.id().toString());
            forgetWatermark(RESTORE_WATERMARK.key() + " is false");
            wasWrong = true;
        }
        long limit =
                FutureWatermark.limit(Declaration.of(deployment.strategy()).maxFuture(), System::currentTimeMillis);
        if (FutureWatermark.exceeds(savedWatermark, limit)) {
            forgetWatermark("it is further ahead of the clock than maxFuture");
            wasWrong = true;
        }
    }

    public boolean isEmpty() throws Exception {
        return state.get(WATERMARK) == null;
    }

    public Map<String, String> notes() throws Exception {
        Map<String, String> notes = new HashMap<>();
        state.entries().forEach(note -> notes.put(note.getKey(), note.getValue()));
        return notes;
    }

    public void putAll(Map<String, String> notes) throws Exception {
        state.putAll(notes);
    }

    /** Returns the watermark to keep. At first it is that of the checkpoint, or {@code Long.MIN_VALUE}. */
    public long watermark() {
        return watermark;
    }

    /** Returns the watermark up to which windows were rightly dropped before the checkpoint. */
    public long droppedAt() {
        return wasWrong ? Long.MIN_VALUE : savedWatermark;
    }

    public void forgetWatermark(String reason) {
        watermark = Long.MIN_VALUE;
        whyForgotten = reason;
    }

    /** Says what has become of the checkpoint's watermark, if it had one. */
    public void logWatermark() {
        if (savedWatermark == Long.MIN_VALUE) {
            return;
        }
        Instant time = Instant.ofEpochMilli(savedWatermark);
        if (whyForgotten == null) {
            LOG.info("{} (subtask {}) restored the watermark {}.", operatorName, subtask, time);
            String farAhead = FutureWatermark.explain(savedWatermark, System.currentTimeMillis());
            if (farAhead != null) {
                LOG.warn("{} (subtask {}): {}", operatorName, subtask, farAhead);
            }
        } else {
            LOG.warn(
                    "{} (subtask {}) forgot the watermark {}, because {}. Until the next one, no event is late.",
                    operatorName,
                    subtask,
                    time,
                    whyForgotten);
        }
    }

    /** The end of input is left out, or a job that was drained could never take an event again. */
    public void advance(long reached) {
        if (reached != Long.MAX_VALUE) {
            watermark = reached;
        }
    }

    /**
     * Notes the watermark of a keyed subtask. Unless the checkpoint is aligned, the subtasks are at different points of
     * the stream, and with another's watermark one would drop events that are on time.
     */
    public void save(CheckpointOptions options) throws Exception {
        boolean stops = options.getCheckpointType() instanceof SavepointType savepoint && savepoint.isSynchronous();
        boolean aligned = stops || (options.isExactlyOnceMode() && !options.needsChannelState());
        state.put(SUBTASK, aligned ? ANY_SUBTASK : subtask);
        save();
    }

    /** Notes a watermark that any subtask may restore. */
    public void save() throws Exception {
        state.put(WATERMARK, Long.toString(watermark));
    }
}
