package dev.tidemark.report;

import dev.tidemark.internal.operator.WindowLayout;
import dev.tidemark.spi.Millis;

/**
 * The watermark from which an event is dropped. It depends on the timestamp alone, which is why one pass can tell the
 * loss at every bound.
 */
final class Deadlines {
    private final WindowLayout layout;
    private final long lateness;

    Deadlines(ReportedJob job) {
        layout = WindowLayout.of(job.windowsOrInstants().shape());
        lateness = job.lateness();
    }

    long of(long timestamp) {
        // In a gap between sliding windows, the event's own time decides.
        return Millis.plus(Math.max(timestamp, layout.latestLast(timestamp)), lateness);
    }
}
