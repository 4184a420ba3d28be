package dev.tidemark.watermark;

import dev.tidemark.spi.Declaration;
import dev.tidemark.time.StreamClock;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Adds idleness. Unlike Flink's wrapper it goes on ticking the generator inside, so {@code advanceAfter} still works. */
record IdlenessStrategy<T>(WatermarkStrategy<T> base, long timeoutMillis) implements DerivedStrategy<T> {
    @Override
    public WatermarkGenerator<T> createWatermarkGenerator(Context context) {
        return new Generator<>(
                base.createWatermarkGenerator(context), context.clock(), TimeUnit.MILLISECONDS.toNanos(timeoutMillis));
    }

    @Override
    public WatermarkStrategy<T> withOutOfOrderness(Duration bound) {
        return new IdlenessStrategy<>(base.withOutOfOrderness(bound), timeoutMillis);
    }

    @Override
    public Declaration declaration() {
        Declaration inner = Declaration.of(base);
        long soonest = Math.min(timeoutMillis, inner.idleAfter().orElse(Long.MAX_VALUE));
        return inner.toBuilder().idleAfter(soonest).build();
    }

    private static final class Generator<T> implements WatermarkGenerator<T> {
        private static final String SILENCE = "tidemark.idleness.silence";
        private static final String HEARD = "tidemark.idleness.heard";
        private static final String IDLE = "tidemark.idleness.idle";

        private final WatermarkGenerator<T> inner;
        private final StreamClock clock;
        private final long timeoutNanos;
        private long silentSince;
        private boolean heard;
        private boolean idle;

        Generator(WatermarkGenerator<T> inner, StreamClock clock, long timeoutNanos) {
            this.inner = inner;
            this.clock = clock;
            this.timeoutNanos = timeoutNanos;
            this.silentSince = clock.elapsedNanos();
        }

        @Override
        public void onEvent(T event, long eventTimestamp, WatermarkOutput output) {
            heard = true;
            if (idle) {
                idle = false;
                output.markActive();
            }
            inner.onEvent(event, eventTimestamp, output);
        }

        @Override
        public void onPeriodicEmit(WatermarkOutput output) {
            inner.onPeriodicEmit(output);
            long now = clock.elapsedNanos();
            if (heard) {
                heard = false;
                silentSince = now;
            } else if (now - silentSince >= timeoutNanos) {
                // Said at every tick, because a higher watermark from the inner generator ends idleness.
                idle = true;
                output.markIdle();
            }
        }

        @Override
        public void saveState(GeneratorState state) {
            inner.saveState(state);
            state.put(SILENCE, clock.elapsedNanos() - silentSince);
            state.put(HEARD, heard ? 1 : 0);
            // Wrappers around each other share the names. They agree on the rest, and idle is idle for all.
            state.put(IDLE, idle ? 1 : state.get(IDLE, 0));
        }

        @Override
        public void restoreState(GeneratorState state) {
            inner.restoreState(state);
            silentSince = clock.elapsedNanos() - state.get(SILENCE, 0);
            heard = state.get(HEARD, 0) != 0;
            idle = state.get(IDLE, 0) != 0;
        }
    }
}
