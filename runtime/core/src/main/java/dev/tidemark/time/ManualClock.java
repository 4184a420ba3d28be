package dev.tidemark.time;

import java.time.Duration;
import java.time.Instant;

/** A clock for tests, which moves only when told to. Thread-safe. */
public final class ManualClock implements StreamClock {
    private final Instant start;
    private volatile Duration elapsed = Duration.ZERO;
    private volatile long epochMillis;
    private volatile long elapsedNanos;

    /** Makes a clock that stands at {@code start}. */
    public ManualClock(Instant start) {
        this.start = start;
        this.epochMillis = start.toEpochMilli();
    }

    /**
     * Lets time pass.
     *
     * @throws IllegalArgumentException if {@code by} is negative
     * @throws ArithmeticException if more than 292 years would have passed in all
     */
    public synchronized void advance(Duration by) {
        if (by.isNegative()) {
            throw new IllegalArgumentException("A ManualClock only moves forward, but was advanced by " + by);
        }
        Duration total = elapsed.plus(by);
        elapsedNanos = total.toNanos();
        epochMillis = start.plus(total).toEpochMilli();
        elapsed = total;
    }

    @Override
    public long epochMillis() {
        return epochMillis;
    }

    @Override
    public long elapsedNanos() {
        return elapsedNanos;
    }
}
