package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.types.StableKey;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.Triggerable;

/** What a timer service calls, where it has only event-time timers. */
@FunctionalInterface
public interface OnTimer<N> extends Triggerable<StableKey, N> {
    static <N> OnTimer<N> ignore() {
        return timer -> {};
    }

    @Override
    default void onProcessingTime(InternalTimer<StableKey, N> timer) {
        throw new IllegalStateException("Tidemark sets no processing-time timer");
    }
}
