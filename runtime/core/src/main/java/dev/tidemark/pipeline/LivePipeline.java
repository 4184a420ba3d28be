package dev.tidemark.pipeline;

import dev.tidemark.window.WindowResult;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A pipeline behind one lock, with a thread that ticks it. There is no queue: waiting for the lock is backpressure. */
final class LivePipeline<T> implements Pipeline<T> {
    /** How long a question waits for the lock before it takes a callback for blocked. */
    private static final long PATIENCE_MILLIS = 10;

    private final RunningCallback running = new RunningCallback();
    private final EmbeddedPipeline<T> inner;
    private final long intervalNanos;
    private final Thread ticker = new Thread(this::tickUntilStopped, "tidemark-ticker");
    private final ReentrantLock lock = new ReentrantLock();

    /** The lock is not fair, which is much faster; so that busy pushers cannot starve the ticks, they run them. */
    private volatile boolean tickDue;

    private volatile boolean stopped;

    /** What a tick threw since the last call. Guarded by the lock. */
    private @Nullable Throwable unreported;

    private LivePipeline(PipelineBuilder<T, ?> options, Consumer<?> sink, long intervalMillis) {
        this.inner = new EmbeddedPipeline<>(options, sink, intervalMillis, running);
        this.intervalNanos = TimeUnit.MILLISECONDS.toNanos(intervalMillis);
    }

    static <T> Pipeline<T> start(PipelineBuilder<T, ?> options, Consumer<?> sink, long intervalMillis) {
        LivePipeline<T> pipeline = new LivePipeline<>(options, sink, intervalMillis);
        pipeline.ticker.setDaemon(true);
        pipeline.ticker.start();
        return pipeline;
    }

    @Override
    public void push(T event) {
        push(inner.firstPartitionOf(event), event);
    }

    @Override
    public void push(int partition, T event, long recordTimestamp) {
        lock.lock();
        try {
            forgetTickFailure();
            inner.push(partition, event, recordTimestamp);
            tickIfDue();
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
        return asked(blocking -> inner.watermark());
    }

    @Override
    public long watermark(int partition) {
        return asked(blocking -> inner.watermark(partition));
    }

    @Override
    public PipelineStatus status() {
        return asked(inner::status);
    }

    @Override
    public <R extends WindowResult<?, ?>> List<R> peek(Job<T, R> job) {
        return betweenCalls(() -> inner.peek(job));
    }

    @Override
    public <K extends @Nullable Object, V extends @Nullable Object> List<WindowResult<K, V>> peek(
            Job<T, WindowResult<K, V>> job, K key) {
        return betweenCalls(() -> inner.peek(job, key));
    }

    @Override
    public Snapshot snapshot(Map<String, String> positions) {
        return betweenCalls(() -> inner.snapshot(positions));
    }

    /** Waits for the lock even during a callback, since the windows are then halfway through firing. */
    private <V> V betweenCalls(Supplier<V> look) {
        lock.lock();
        try {
            return look.get();
        } finally {
            lock.unlock();
        }
    }

    /** Answers with the lock, or else while its holder is in a callback, whose name the question then gets. */
    private <V> V asked(Function<@Nullable String, V> question) {
        boolean interrupted = false;
        V answer = null;
        try {
            while (answer == null) {
                try {
                    answer = lock.tryLock(PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
                            ? askAndUnlock(question)
                            : running.askFromOutside(question);
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
            return answer;
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private <V> V askAndUnlock(Function<@Nullable String, V> question) {
        try {
            return running.askWithLock(question);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void finish() {
        end(() -> {
            forgetTickFailure();
            inner.finish();
        });
    }

    @Override
    public void close() {
        end(() -> {
            Throwable fromTick = inner.lifecycle().isFailing() ? unreported : null;
            inner.close();
            if (fromTick != null) {
                Outbox.<RuntimeException>rethrow(fromTick);
            }
        });
    }

    private void end(Runnable how) {
        // From inside a callback the call is refused, and the pipeline goes on.
        boolean fromCallback = lock.isHeldByCurrentThread();
        lock.lock();
        try {
            how.run();
        } finally {
            lock.unlock();
            if (!fromCallback) {
                stopTicker();
            }
        }
    }

    private void locked(Runnable call) {
        lock.lock();
        try {
            forgetTickFailure();
            call.run();
        } finally {
            lock.unlock();
        }
    }

    /** The call that follows meets the failure itself, unless it has passed. */
    private void forgetTickFailure() {
        if (unreported != null && !inner.lifecycle().isInCall()) {
            unreported = null;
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
                tickAndLog();
            } finally {
                lock.unlock();
            }
        }
    }

    /** A callback that keeps throwing is logged only when it starts to. */
    private void tickAndLog() {
        boolean wasFailing = inner.lifecycle().isFailing();
        try {
            tickIfDue();
        } catch (Throwable thrown) {
            unreported = thrown;
            String ending = inner.lifecycle().ending();
            if (ending != null) {
                Notices.log(ending, thrown);
            } else if (!wasFailing) {
                Notices.log(
                        "A callback threw on the ticking thread. Its item is kept, and each tick or call offers it"
                                + " again until it is accepted: " + thrown,
                        thrown);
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
