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
}
