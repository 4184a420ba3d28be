package dev.tidemark.flink.internal.watermarks;

import java.util.logging.Filter;
import java.util.logging.LogRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Flink's log. Generated code of every release warns through {@code System.Logger}, which ends in java.util.logging,
 * and so on standard error. This takes from there what is said while the adapter calls, and leaves the rest alone.
 */
final class FlinkLog implements Filter {
    static final Logger LOG = LoggerFactory.getLogger("dev.tidemark.flink.TidemarkFlink");

    /** Its manager holds it only weakly, so it goes, and this filter with it, when the last job's classes do. */
    private static final java.util.logging.Logger PLATFORM = java.util.logging.Logger.getLogger("dev.tidemark");

    private final @Nullable Filter previous;

    private FlinkLog(@Nullable Filter previous) {
        this.previous = previous;
    }

    static synchronized void takeOverWarnings() {
        Filter present = PLATFORM.getFilter();
        // By name, since each job has a class loader of its own, and one filter serves them all.
        if (present == null || !present.getClass().getName().equals(FlinkLog.class.getName())) {
            PLATFORM.setFilter(new FlinkLog(present));
        }
    }

    @Override
    public boolean isLoggable(LogRecord line) {
        if (StackWalker.getInstance().walk(frames -> frames.anyMatch(FlinkLog::isAdapter))) {
            LOG.warn(line.getMessage(), line.getThrown());
            return false;
        }
        return previous == null || previous.isLoggable(line);
    }

    private static boolean isAdapter(StackWalker.StackFrame frame) {
        String caller = frame.getClassName();
        return caller.startsWith("dev.tidemark.flink.internal.") && !caller.equals(FlinkLog.class.getName());
    }
}
