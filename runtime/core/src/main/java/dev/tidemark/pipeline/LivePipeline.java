package dev.tidemark.pipeline;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A pipeline behind one lock, with a thread that ticks it. There is no queue: waiting for the lock is backpressure. */
final class LivePipeline<T> implements Pipeline<T> {
    private final EmbeddedPipeline<T> inner;
    private final long intervalNanos;
    private final Thread ticker = new Thread(this::tickUntilStopped, "tidemark-ticker");
    private final ReentrantLock lock = new ReentrantLock();

    /** The lock is not fair, which is much faster; so that busy pushers cannot starve the ticks, they run them. */
    private volatile boolean tickDue;

    private volatile boolean stopped;

    /** What a tick threw while nobody was there to catch it. Guarded by the lock. */
    private @Nullable Throwable unreported;

    private LivePipeline(EmbeddedPipeline<T> inner, long intervalMillis) {
        this.inner = inner;
        this.intervalNanos = TimeUnit.MILLISECONDS.toNanos(intervalMillis);
    }

    static <T> Pipeline<T> start(EmbeddedPipeline<T> inner, long intervalMillis) {
        LivePipeline<T> pipeline = new LivePipeline<>(inner, intervalMillis);
        pipeline.ticker.setDaemon(true);
        pipeline.ticker.start();
        return pipeline;
    }

    @Override
    public void push(int partition, T event, long recordTimestamp) {
        lock.lock();
        try {
            inner.push(partition, event, recordTimestamp);
            tickIfDue();
            report();
        } catch (Throwable thrown) {
            reportWith(thrown);
            throw thrown;
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void advanceWatermark(int partition, long watermark) {
        locked(() -> inner.advanceWatermark(partition, watermark));
    }

    @Override
    public void addPartition(int partition) {
        locked(() -> inner.addPartition(partition));
    }

    @Override
    public void removePartition(int partition) {
        locked(() -> inner.removePartition(partition));
    }

    @Override
    public void tick() {
        locked(inner::tick);
    }

    @Override
    public long watermark() {
        return asked(inner::watermark);
    }

    @Override
    public long watermark(int partition) {
        return asked(() -> inner.watermark(partition));
    }

    @Override
    public PipelineStatus status() {
        return asked(inner::status);
    }

    @Override
    public Snapshot snapshot(Map<String, String> positions) {
        return asked(() -> inner.snapshot(positions));
    }

    private <V> V asked(Supplier<V> question) {
        lock.lock();
        try {
            return question.get();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void finish() {
        end(inner::finish);
    }

    @Override
    public void close() {
        end(inner::close);
    }

    private void end(Runnable how) {
        // From inside a callback the call is refused, and the pipeline goes on.
        boolean fromCallback = lock.isHeldByCurrentThread();
        try {
            locked(how);
        } finally {
            if (!fromCallback) {
                stopTicker();
            }
        }
    }

    private void locked(Runnable call) {
        lock.lock();
        try {
            call.run();
            report();
        } catch (Throwable thrown) {
            reportWith(thrown);
            throw thrown;
        } finally {
            lock.unlock();
        }
    }

    private void report() {
        Throwable fromTick = unreported;
        if (fromTick != null) {
            unreported = null;
            Outbox.<RuntimeException>rethrow(fromTick);
        }
    }

    private void reportWith(Throwable thrown) {
        Throwable fromTick = unreported;
        if (fromTick != null && !inner.lifecycle().isInCall()) {
            unreported = null;
            if (fromTick != thrown && fromTick != thrown.getCause()) {
                thrown.addSuppressed(fromTick);
            }
        }
    }

    private void tickIfDue() {
        if (tickDue && inner.lifecycle().isReady()) {
            tickDue = false;
            inner.tick(0);
        }
    }

    private void tickUntilStopped() {
        while (sleep()) {
            tickDue = true;
            lock.lock();
            try {
                tickIfDue();
            } catch (Throwable thrown) {
                if (unreported == null) {
                    unreported = thrown;
                }
            } finally {
                lock.unlock();
            }
        }
    }

    /** Waits out one interval, and returns whether to go on. */
    private boolean sleep() {
        long start = System.nanoTime();
        for (long left = intervalNanos; left > 0 && !stopped; left = intervalNanos - (System.nanoTime() - start)) {
            // A callback may have left this thread interrupted, which would make it spin.
            Thread.interrupted();
            LockSupport.parkNanos(left);
        }
        return !stopped;
    }

    private void stopTicker() {
        stopped = true;
        LockSupport.unpark(ticker);
        boolean interrupted = false;
        while (ticker.isAlive()) {
            try {
                ticker.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
