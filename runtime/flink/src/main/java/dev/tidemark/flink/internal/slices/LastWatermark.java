package dev.tidemark.flink.internal.slices;

import java.io.Serializable;
import org.apache.flink.streaming.api.operators.Input;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;

/**
 * Makes a keyed operator wait for the end of all its inputs when an idle job is drained. Flink does not wait for an idle
 * subtask, so the first one to send the watermark that ends the input would make the last results of the others late.
 */
public final class LastWatermark implements Serializable {
    private static final long serialVersionUID = 1L;

    private boolean idleSinceWatermark;
    private boolean postponed;

    public void onStatus(WatermarkStatus status) {
        idleSinceWatermark |= status.isIdle();
    }

    /** Returns whether the operator must ignore this watermark, which {@link #onFinish} then gives it again. */
    public boolean postpones(Watermark mark) {
        postponed = idleSinceWatermark && mark.getTimestamp() == Long.MAX_VALUE;
        idleSinceWatermark = false;
        return postponed;
    }

    public void onFinish(Input<?> operator) throws Exception {
        if (postponed) {
            idleSinceWatermark = false;
            operator.processWatermark(Watermark.MAX_WATERMARK);
        }
    }
}
