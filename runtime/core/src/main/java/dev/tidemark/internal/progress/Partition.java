package dev.tidemark.internal.progress;

import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkOutput;

/** One partition's generator, and what it has reported. */
public final class Partition<T> implements WatermarkOutput {
    public final int id;
    public final WatermarkGenerator<T> generator;
    private final Partitions<T> owner;
    public long watermark = Long.MIN_VALUE;
    public boolean idle;

    /** An event up to this time cannot change what the generator says, so the generator is not called. */
    long ignoresUpTo = Long.MIN_VALUE;

    /** Whether something came since {@link Partitions#observe} last looked. */
    boolean heard;

    public boolean spoke;
    long silentSince;

    Partition(int id, WatermarkGenerator<T> generator, Partitions<T> owner, long now) {
        this.id = id;
        this.generator = generator;
        this.owner = owner;
        this.silentSince = now;
    }

    @Override
    public void emitWatermark(long timestamp) {
        if (timestamp > watermark) {
            watermark = timestamp;
            markActive();
            owner.moved(this);
        }
    }

    @Override
    public void markIdle() {
        if (!idle) {
            idle = true;
            owner.switched(this);
        }
    }

    @Override
    public void markActive() {
        if (idle) {
            idle = false;
            owner.switched(this);
        }
    }
}
