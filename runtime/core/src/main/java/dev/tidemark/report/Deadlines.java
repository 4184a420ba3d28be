package dev.tidemark.report;

import dev.tidemark.spi.CalendarGrid;
import dev.tidemark.spi.Millis;
import dev.tidemark.spi.WindowShape;
import java.util.function.LongUnaryOperator;

/**
 * The watermark from which an event is dropped. It depends on the timestamp alone, which is why one pass can tell the
 * loss at every bound.
 */
final class Deadlines {
    private final LongUnaryOperator lastOfLatestWindow;
    private final long lateness;

    Deadlines(ReportedJob job) {
        lateness = job.lateness();
        WindowShape shape = job.windowsOrInstants().shape();
        if (shape instanceof WindowShape.Sliding windows) {
            lastOfLatestWindow =
                    time -> time - Math.floorMod(time - windows.offset(), windows.slide()) + windows.size() - 1;
        } else if (shape instanceof WindowShape.Calendar calendar) {
            CalendarGrid grid = new CalendarGrid(calendar);
            lastOfLatestWindow = time -> grid.end(time) - 1;
        } else {
            long gap = ((WindowShape.Session) shape).gap();
            lastOfLatestWindow = time -> time + gap - 1;
        }
    }

    long of(long timestamp) {
        // In a gap between sliding windows, the event's own time decides.
        return Millis.plus(Math.max(timestamp, lastOfLatestWindow.applyAsLong(timestamp)), lateness);
    }
}
