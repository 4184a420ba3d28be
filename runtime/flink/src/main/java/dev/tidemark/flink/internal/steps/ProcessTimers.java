package dev.tidemark.flink.internal.steps;

import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.InternalTimerServiceImpl;

/** The timers that a process sets, each for the current key. */
sealed interface ProcessTimers {
    void set(long time);

    void cancel(long time);

    /** Fires the timers up to a time, and those that they set. It may change the current key. */
    void fireUpTo(long time) throws Exception;

    /** Flink's own timers. */
    record Streaming(InternalTimerServiceImpl<?, VoidNamespace> service) implements ProcessTimers {
        @Override
        public void set(long time) {
            service.registerEventTimeTimer(VoidNamespace.INSTANCE, time);
        }

        @Override
        public void cancel(long time) {
            service.deleteEventTimeTimer(VoidNamespace.INSTANCE, time);
        }

        @Override
        public void fireUpTo(long time) throws Exception {
            service.advanceWatermark(time);
        }
    }

    /** The timers of the one key that batch mode has at a time. Flink's own would drop any that a timer sets. */
    final class Batch implements ProcessTimers {
        private final NavigableSet<Long> times = new TreeSet<>();
        private final LongConsumer onTimer;

        Batch(LongConsumer onTimer) {
            this.onTimer = onTimer;
        }

        @Override
        public void set(long time) {
            times.add(time);
        }

        @Override
        public void cancel(long time) {
            times.remove(time);
        }

        @Override
        public void fireUpTo(long time) {
            while (!times.isEmpty() && times.first() <= time) {
                long first = times.first();
                times.remove(first);
                onTimer.accept(first);
            }
        }
    }
}
