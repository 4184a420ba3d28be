package dev.tidemark.flink.internal.slices;

import dev.tidemark.internal.operator.Operators;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.window.Aggregate;
import java.io.Serializable;

/**
 * What the operators of one window step must know of it. Times are milliseconds.
 *
 * @param early the interval of early results, or 0 for none
 */
public record WindowStep<T>(
        WindowShape shape, long lateness, long early, Aggregate<? super T, ?, ?> aggregate, Deployment deployment)
        implements Serializable {
    /** Flink adds the lateness to timestamps unchecked. This much is 146 million years, and leaves room for that. */
    private static final long LONGEST_LATENESS = 1L << 62;

    public WindowStep {
        lateness = Math.min(lateness, LONGEST_LATENESS);
    }

    /** Returns the next watermark that gives early results, or {@code Long.MAX_VALUE} if none does. */
    public long nextEarly(long watermark) {
        if (early == 0) {
            return Long.MAX_VALUE;
        }
        return watermark == Long.MIN_VALUE ? watermark + 1 : Operators.nextEarly(watermark, early);
    }
}
