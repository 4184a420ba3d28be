package dev.tidemark.processor.model;

/**
 * A checked {@code @EventTime}.
 *
 * @param computed whether it is on a method, which may throw for an event whose time it cannot read
 */
public record EventTimeModel(TimeValue value, OnInvalid onInvalid, boolean computed) {
    /** Mirrors the annotations' enum, which is not on the processor path. */
    public enum OnInvalid {
        FAIL,
        SKIP,
        RECORD_TIME
    }
}
