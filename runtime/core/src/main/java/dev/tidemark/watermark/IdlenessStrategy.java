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
    }
}
