package dev.tidemark.internal.progress;

import dev.tidemark.spi.Millis;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The rules, on both engines, for a watermark that an event from the future has moved. */
public final class FutureWatermark {
    /** A wrong zone puts times at least about this far ahead, and no sound clock does. */
    private static final long FAR = Duration.ofHours(1).toMillis();

    private FutureWatermark() {}

    /** Returns the highest watermark that a restore keeps. It reads the clock only for a policy with {@code maxFuture}. */
    public static long limit(OptionalLong maxFuture, LongSupplier clock) {
        return maxFuture.isEmpty() ? Long.MAX_VALUE : Millis.plus(clock.getAsLong(), maxFuture.getAsLong());
    }

    /** Returns whether a watermark is beyond a {@link #limit}. The end of input is no time, and never is. */
    public static boolean exceeds(long watermark, long limit) {
        return watermark > limit && watermark != Long.MAX_VALUE;
    }

    /** Returns sentences with the cause and the cure if a watermark is far ahead of the clock, and otherwise null. */
    public static @Nullable String explain(long watermark, long now) {
        return exceeds(watermark, Millis.plus(now, FAR))
                ? "The watermark is far ahead of the clock, so events of the present are late. If an event with a wrong"
                        + " time moved it, set maxFuture and restart: the restore then forgets the watermark."
                : null;
    }
}
