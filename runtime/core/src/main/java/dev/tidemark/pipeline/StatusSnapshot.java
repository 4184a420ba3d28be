package dev.tidemark.pipeline;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

record StatusSnapshot(
        String explanation,
        long watermark,
        OptionalInt heldBackBy,
        Optional<Duration> silentFor,
        OptionalLong nextDue,
        OptionalLong firingTimestamp,
        Optional<String> helpfulAttribute,
        long openWindows,
        long pushed,
        long windowed,
        long filtered,
        long betweenWindows,
        long late,
        long invalid,
        long future)
        implements PipelineStatus {
    @Override
    public String toString() {
        return explanation;
    }
}
