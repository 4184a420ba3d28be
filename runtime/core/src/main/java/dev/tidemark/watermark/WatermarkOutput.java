package dev.tidemark.watermark;

/** Where the generator of one partition reports. Call it only from inside the generator's methods. */
public interface WatermarkOutput {
    /**
     * Says that no event at or before {@code timestamp}, in epoch milliseconds, is expected any more. A value that is
     * not above the last one is ignored. A higher one also ends idleness.
     */
    void emitWatermark(long timestamp);

    /** Says that the other partitions need not wait for this one. */
    void markIdle();

    /** Ends idleness: this partition counts again. */
    void markActive();
}
