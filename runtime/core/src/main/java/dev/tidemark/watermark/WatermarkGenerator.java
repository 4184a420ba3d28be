package dev.tidemark.watermark;

/**
 * Derives the watermark of one partition from its events. One thread at a time calls it.
 *
 * @param <T> the event
 */
public interface WatermarkGenerator<T> {
    /** Sees each event that has a valid time, in epoch milliseconds, after the event has been windowed. */
    void onEvent(T event, long eventTimestamp, WatermarkOutput output);

    /** Is called at each watermark interval, or after each event of its partition where no interval is set. */
    void onPeriodicEmit(WatermarkOutput output);

    /**
     * Puts what this generator knows into a pipeline's snapshot, and changes nothing. Without it a restored partition
     * keeps its watermark, and has a fresh generator. Elapsed time starts anywhere in a new JVM, so save how long ago
     * something was, not a reading of the clock.
     */
    default void saveState(GeneratorState state) {}

    /** Takes back what {@link #saveState} put. It is called on a fresh generator, before it sees any event. */
    default void restoreState(GeneratorState state) {}
}
