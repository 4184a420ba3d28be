package dev.tidemark.processor.testing;

import dev.tidemark.watermark.WatermarkOutput;
import java.util.ArrayList;
import java.util.List;

/** Records what a generator says: each watermark as a number, and "idle" and "active". */
public final class Emitted implements WatermarkOutput {
    public final List<String> calls = new ArrayList<>();

    @Override
    public void emitWatermark(long timestamp) {
        calls.add(Long.toString(timestamp));
    }

    @Override
    public void markIdle() {
        calls.add("idle");
    }

    @Override
    public void markActive() {
        calls.add("active");
    }
}
