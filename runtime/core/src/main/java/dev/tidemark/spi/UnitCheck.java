package dev.tidemark.spi;

import java.time.Instant;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** Warns, once, of a timestamp that looks like another unit read as milliseconds. Threads may share it. */
public final class UnitCheck {
    /** From 1973 to 5138. A timestamp in between needs no second look. */
    private static final long PLAUSIBLE_FROM = 100_000_000_000L;

    private static final long PLAUSIBLE_TO = 100_000_000_000_000L;

    /** The years 2001 to 2100, in seconds. Small numbers, as tests use them, are left alone. */
    private static final long SECONDS_FROM = 1_000_000_000L;

    private static final long SECONDS_TO = 4_102_444_800L;

    private final boolean annotated;
    private final Consumer<String> warning;
    private final AtomicBoolean warned = new AtomicBoolean();

    /** The warning is a sentence with the cause and the fix, and leaves it to the caller to name the member. */
    public UnitCheck(Declaration declared, Consumer<String> warning) {
        this.annotated = declared.timeMember().isPresent();
        this.warning = warning;
    }

    /** Returns whether a timestamp is an ordinary one, far from zero and from the ends of a {@code long}. */
    public static boolean isPlausible(long timestamp) {
        return timestamp >= PLAUSIBLE_FROM && timestamp <= PLAUSIBLE_TO;
    }

    /** Looks at a timestamp. For a plausible one, that is two comparisons. */
    public void check(long timestamp) {
        if (isPlausible(timestamp) || warned.get()) {
            return;
        }
        if (isRecent(timestamp)) {
            warn(timestamp, "SECONDS", timestamp * 1000);
        } else if (isRecent(timestamp / 1_000_000)) {
            warn(timestamp, "MICROSECONDS", timestamp / 1000);
        } else if (isRecent(timestamp / 1_000_000_000)) {
            warn(timestamp, "NANOSECONDS", timestamp / 1_000_000);
        }
    }

    private static boolean isRecent(long seconds) {
        return seconds >= SECONDS_FROM && seconds < SECONDS_TO;
    }

    private void warn(long timestamp, String unit, long meant) {
        if (!warned.getAndSet(true)) {
            warning.accept("the timestamp " + timestamp + " is " + Instant.ofEpochMilli(timestamp)
                    + " as milliseconds, but " + Instant.ofEpochMilli(meant) + " as " + unit + ". If that is meant, "
                    + (annotated ? "write @EventTime(unit = " + unit + ")." : "convert it to milliseconds."));
        }
    }
}
