package dev.tidemark.internal.operator;

import java.time.Instant;
import java.util.HashSet;
import java.util.Set;

/**
 * Stops timers that would set one another for ever. That can happen in two ways within one step of the watermark: at
 * the end of input every timer is due, and at any time so is one that is no later than the timer that sets it.
 */
public final class EndlessTimers {
    private static final long IN_ALL = 2_000_000;

    /** More than three days of one a minute. */
    private static final long FOR_EACH_KEY = 5_000;

    /** The keys whose timers have come since the first allowance ran out. */
    private final Set<Object> keys = new HashSet<>();

    private long countedAt = Long.MIN_VALUE;
    private long count;

    /** Notes that the timer at {@code firing} sets one at {@code next}, and throws once that has gone on too long. */
    public void check(Object key, long firing, long next, long watermark) {
        if (next > firing && watermark != Long.MAX_VALUE) {
            return;
        }
        if (watermark != countedAt) {
            countedAt = watermark;
            count = 0;
            keys.clear();
        }
        if (++count > IN_ALL) {
            keys.add(key);
            if (count > IN_ALL + FOR_EACH_KEY * keys.size()) {
                throw new IllegalStateException(explain(key, firing, next));
            }
        }
    }

    private String explain(Object key, long firing, long next) {
        String last = " The last was for key " + key + ", where the timer at " + Instant.ofEpochMilli(firing)
                + " set one at " + Instant.ofEpochMilli(next) + ". ";
        return countedAt == Long.MAX_VALUE
                ? "Timers go on setting timers at the end of the input, where every timer is due at once; " + count
                        + " were set." + last + "In onTimer, set the next one only while context.inputEnded() is false."
                : "Timers go on setting timers that are no later than themselves, and so are due at once; " + count
                        + " were set." + last + "In onTimer, set the next one for a later time.";
    }
}
