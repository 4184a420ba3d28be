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

    /** Logs a warning: in a pipeline to the {@link System.Logger} {@code dev.tidemark}, and on Flink to Flink's log. */
    default void warn(String message) {
        System.getLogger("dev.tidemark").log(System.Logger.Level.WARNING, message);
    }
}
