package dev.tidemark.internal.progress;

import dev.tidemark.watermark.GeneratorState;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkOutput;
import org.jspecify.annotations.Nullable;

/** One partition's generator, and what it has reported. */
public final class Partition<T> implements WatermarkOutput {
    public final int id;
    public final WatermarkGenerator<T> generator;
    private final Partitions<T> owner;
    public long watermark = Long.MIN_VALUE;
    public boolean idle;

    /** What the generator said last. The source can overrule it. */
    boolean markedIdle;

    /** An event up to this time cannot change what the generator says, so the generator is not called. */
    long ignoresUpTo = Long.MIN_VALUE;

    /** While events are kept from the generator, the latest that it has seen, and its time. */
    private @Nullable T skippedEvent;

    private long skippedEventTime;

    /** Whether something came since {@link Partitions#observe} last looked. */
    boolean heard;

    public boolean hasSent;
    long silentSince;

    Partition(int id, WatermarkGenerator<T> generator, Partitions<T> owner, long now) {
        this.id = id;
        this.generator = generator;
        this.owner = owner;
        this.silentSince = now;
    }

    /**
     * Keeps events up to this one's time from a generator that needs them only as a sign of life, and would have the
     * clock read for each. It holds until the next observation.
     */
    void passOverOlderThan(T event, long timestamp) {
        skippedEvent = event;
        skippedEventTime = timestamp;
        ignoresUpTo = timestamp;
    }

    /** Lets the generator see every event again. It must know that the partition is alive. */
    void stopPassingOver() {
        if (skippedEvent != null) {
            skippedEvent = null;
            ignoresUpTo = Long.MIN_VALUE;
        }
    }

    /** Gives the generator one event for all that were passed over. It must have that before it measures silence. */
    void catchUp() {
        T event = skippedEvent;
        if (event != null) {
            stopPassingOver();
            generator.onEvent(event, skippedEventTime, this);
        }
    }

    void observed(long now) {
        if (heard) {
            heard = false;
            hasSent = true;
            silentSince = now;
        }
        if (skippedEvent != null) {
            ignoresUpTo = Long.MIN_VALUE;
        }
    }

    /** Returns what the generator knows, once it has been told of the events that were passed over. */
    GeneratorState generatorState() {
        if (skippedEvent != null) {
            generator.onEvent(skippedEvent, skippedEventTime, this);
        }
        GeneratorState state = new GeneratorState();
        generator.saveState(state);
        return state;
    }

    void emitPeriodically() {
        catchUp();
        generator.onPeriodicEmit(this);
        if (markedIdle) {
            markIdle();
        }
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
        markedIdle = true;
        setIdle(!owner.hasUnread(this));
    }

    @Override
    public void markActive() {
        markedIdle = false;
        setIdle(false);
    }

    void setIdle(boolean now) {
        if (idle != now) {
            idle = now;
            owner.switched(this);
        }
    }
}
