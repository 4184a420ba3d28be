package dev.tidemark.flink.internal.watermarks;

import org.apache.flink.util.clock.RelativeClock;
import org.jspecify.annotations.Nullable;

/**
 * Times the operators that are chained to a source. They run on its thread, so no split is read meanwhile, yet Flink
 * does not take that for backpressure. An event is with them from the call of its assigner to that of its generator.
 *
 * <p>Timing costs two readings of the clock. So only the first events after a tick are timed, unless a split is silent
 * and the outcome matters to it, and none are if the strategy measures no silence.
 */
final class ChainedOperatorTime {
    private static final int TIMED_PER_TICK = 256;

    /** The main generator's, which stands still under backpressure and while alignment holds the whole subtask. */
    final RelativeClock clock;

    long nanos;
    long untimedEvents;
    private boolean needed;
    private int allowance;
    private @Nullable Object silentSplit;
    private boolean timing;
    private long since;

    ChainedOperatorTime(RelativeClock clock) {
        this.clock = clock;
    }

    void need() {
        if (!needed) {
            needed = true;
            allowance = TIMED_PER_TICK;
        }
    }

    void beforeEvent() {
        if (allowance > 0) {
            allowance--;
            begin();
        } else if (silentSplit != null) {
            begin();
        } else {
            untimedEvents++;
        }
    }

    /** Starts anew, without counting what was begun and not ended. */
    void begin() {
        if (needed) {
            timing = true;
            since = clock.relativeTimeNanos();
        }
    }

    void end() {
        if (timing) {
            timing = false;
            nanos += clock.relativeTimeNanos() - since;
        }
    }

    /** One silent split is remembered. Any other takes its place within a round of ticks. */
    @SuppressWarnings("ReferenceEquality")
    void ticked(Object split, boolean silent) {
        if (needed) {
            allowance = TIMED_PER_TICK;
            if (silent) {
                silentSplit = split;
            } else if (silentSplit == split) {
                silentSplit = null;
            }
        }
    }
}
