package dev.tidemark.processor.model;

import dev.tidemark.processor.duration.Span;
import dev.tidemark.processor.expression.Condition;
import java.util.Optional;

/**
 * A checked {@code @WatermarkPolicy}.
 *
 * @param outOfOrderness is zero for ascending timestamps, and empty where only markers or the clock move the watermark
 */
public record Policy(
        Optional<Span> outOfOrderness,
        Optional<Marker> marker,
        Optional<Span> timeLag,
        Optional<Span> idleAfter,
        Optional<Span> advanceAfter,
        Optional<Span> maxFuture,
        boolean emitOnEveryEvent) {
    /** The events that move the watermark at once. {@code source} is the expression as it was written. */
    public record Marker(String source, Condition condition, Optional<TimeValue> watermarkFrom) {}

    /** Returns whether the generator measures how long its partition has been silent. */
    public boolean measuresSilence() {
        return idleAfter.isPresent() || advanceAfter.isPresent();
    }

    /** Returns whether the generator needs a clock. */
    public boolean readsClock() {
        return measuresSilence() || timeLag.isPresent() || maxFuture.isPresent();
    }
}
