package dev.tidemark.report;

import dev.tidemark.internal.operator.WindowLayout;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.Declaration.Need;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The job that a report is about. The lateness is in milliseconds. */
record ReportedJob(
        Declaration declared, int partitions, @Nullable Windows windows, long lateness) {
    /** Windows of one millisecond drop exactly the events that are behind the watermark. */
    Windows windowsOrInstants() {
        return windows == null ? Windows.tumbling(Duration.ofMillis(1)) : windows;
    }

    /** Returns whether an event can be behind the watermark and still be kept. */
    boolean savesSome() {
        return windows != null || lateness > 0;
    }

    boolean hasSessions() {
        return windows != null && WindowLayout.of(windows.shape()) instanceof WindowLayout.Sessions;
    }

    /** Returns the strategy's own bound, or 0. */
    long bound() {
        return declared.outOfOrderness().orElse(0);
    }

    /** Returns whether anything but a bound moves the strategy's watermark. */
    boolean hasOtherPolicy() {
        return !Set.of(Need.HIGHEST_TIMESTAMP, Need.CLOCK_AT_EVENTS).containsAll(declared.needs());
    }
}
