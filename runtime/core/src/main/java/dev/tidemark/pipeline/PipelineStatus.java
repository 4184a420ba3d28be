package dev.tidemark.pipeline;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * A pipeline at one moment, and the answer to "why has my window not fired?". Immutable; times are epoch milliseconds.
 *
 * <p>Each event that was taken is counted once: as windowed, filtered, between windows, late or invalid. An event that
 * {@code push} refused is not counted. In a job of several steps, that is what the first step did with it.
 */
public sealed interface PipelineStatus permits StatusSnapshot {
    /** Returns the answer in words, as {@code toString} does. The wording may change between releases. */
    String explanation();

    /** Returns the watermark, which is {@code Long.MIN_VALUE} before the first. */
    long watermark();

    /** Returns the active partition with the lowest watermark. Empty if none is active, or the pipeline has ended. */
    OptionalInt heldBackBy();

    /** Returns how long that partition has been silent at least, leaving out time spent in callbacks. */
    Optional<Duration> silentFor();

    /** Returns the watermark at which the next window or timer fires. For a window, that is its end less 1 ms. */
    OptionalLong nextDue();

    /** Returns the timestamp that would fire it, if the policy tells. With markers alone, a marker must carry it. */
    OptionalLong firingTimestamp();

    /** Returns the attribute of {@code @WatermarkPolicy} that would help, such as {@code "idleAfter"}. */
    Optional<String> helpfulAttribute();

    /**
     * Returns how much is held: one for each key and window. With an aggregate that merges in any order, sliding
     * windows count one for each key and slice of time instead, and so do sessions far ahead of the watermark. {@code
     * process} and gaps count states and timers, and {@code inOrder} the events that wait. All steps count together.
     */
    long openWindows();

    /** Returns the number of events that were taken: the next five counts, less what later steps found late. */
    default long pushed() {
        return windowed() + filtered() + betweenWindows() + late() + invalid();
    }

    /** Returns the number of events that entered a window, or reached {@code process}. */
    long windowed();

    /** Returns the number of events that the filter rejected. */
    long filtered();

    /** Returns the number of events that fell in time into a gap between sliding windows. */
    long betweenWindows();

    /**
     * Returns the number of events that came too late for all their windows, or for {@code inOrder}, and of results that
     * came too late for a later step.
     */
    long late();

    /** Returns the number of events that were skipped for their time. */
    long invalid();

    /** Returns the number of events beyond {@code maxFuture}. Each is in one of the other counts as well. */
    long future();
}
