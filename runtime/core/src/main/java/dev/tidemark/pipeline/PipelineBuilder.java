package dev.tidemark.pipeline;

import dev.tidemark.internal.codec.Vocabulary;
import dev.tidemark.internal.progress.Partitions;
import dev.tidemark.internal.type.Declared;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.Millis;
import dev.tidemark.spi.PartitionSource;
import dev.tidemark.time.StreamClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The options of a {@link Pipeline}. It is for one thread, and may start several independent pipelines.
 *
 * @param <T> the event
 * @param <R> the result
 */
public final class PipelineBuilder<T, R> {
    private static final long LIVE_INTERVAL_MILLIS = 200;

    /** Above what an open window takes at worst, when it has a table to itself. Keys and values come on top. */
    private static final long HEAP_BYTES_PER_WINDOW = 512;

    final Job<T, R> job;
    final StorageOptions storage = new StorageOptions();
    OptionalInt partitions = OptionalInt.empty();
    long intervalMillis;
    long maxOpenWindows = Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_WINDOW;
    StreamClock clock = StreamClock.system();

    @Nullable
    Consumer<? super T> onLate;

    @Nullable
    BiConsumer<? super T, ? super String> onInvalid;

    @Nullable
    LongConsumer onWatermark;

    @Nullable
    Consumer<? super Throwable> onCallbackFailure;

    @Nullable
    PartitionSource source;

    @Nullable
    Snapshot snapshot;

    PipelineBuilder(Job<T, R> job) {
        this.job = Objects.requireNonNull(job, "The job is null");
    }

    /**
     * Starts with the partitions 0 to {@code count - 1}; the default is one. Each has its own generator, and the
     * watermark is the lowest of the active ones. Give 0 if they are all added later. A restored pipeline has the
     * partitions of its snapshot, and those by which this count has grown.
     *
     * <p>Each side of a join gets this many: the left side the even partitions, and the right side the odd ones.
     */
    public PipelineBuilder<T, R> partitions(int count) {
        int limit = Partitions.LIMIT / (Declaration.of(job.plan().strategy()).isJoin() ? 2 : 1);
        if (count < 0 || count > limit) {
            throw new IllegalArgumentException(
                    "The number of partitions must be from 0 to " + limit + ", but is " + count);
        }
        partitions = OptionalInt.of(count);
        return this;
    }

    /**
     * Runs the periodic emit only at {@link Pipeline#tick}, and at most this often. Without it, the periodic emit follows
     * every event, which makes replays repeatable; a live pipeline ticks every 200 ms.
     */
    public PipelineBuilder<T, R> watermarkInterval(Duration interval) {
        intervalMillis = Millis.positive("The watermark interval", interval);
        return this;
    }

    /**
     * Sets the limit on {@link PipelineStatus#openWindows}. The default is one for each 512 bytes of the JVM's maximum
     * heap; lower it if keys or accumulators are large. At the limit, an event that would open a window is refused with
     * an {@link IllegalStateException}. It still moves the watermark, so that windows can close and make room.
     */
    public PipelineBuilder<T, R> maxOpenWindows(long limit) {
        if (limit < 1) {
            throw new IllegalArgumentException("maxOpenWindows must be at least 1, but is " + limit);
        }
        maxOpenWindows = limit;
        return this;
    }

    /** Sets the clock; the default is the system's. */
    public PipelineBuilder<T, R> clock(StreamClock clock) {
        this.clock = Objects.requireNonNull(clock, "The clock is null");
        return this;
    }

    /** Receives each event that came too late for all its windows, or for a join, a rolling aggregate or {@code inOrder}. Without a handler, the first is logged. */
    public PipelineBuilder<T, R> onLate(Consumer<? super T> handler) {
        onLate = Objects.requireNonNull(handler, "The onLate handler is null");
        return this;
    }

    /** Receives each event that was skipped for its time, with the reason. Without a handler, the first is logged. */
    public PipelineBuilder<T, R> onInvalid(BiConsumer<? super T, ? super String> handler) {
        onInvalid = Objects.requireNonNull(handler, "The onInvalid handler is null");
        return this;
    }

    /** Receives each new watermark, in epoch milliseconds, after the results that it released. */
    public PipelineBuilder<T, R> onWatermark(LongConsumer handler) {
        onWatermark = Objects.requireNonNull(handler, "The onWatermark handler is null");
        return this;
    }

    /**
     * Receives what the sink, {@code onLate}, {@code onInvalid} or {@code onWatermark} throws, in place of the caller. An
     * exception from {@code push} then means that the event was refused, or that the pipeline has stopped.
     *
     * <p>The item and all after it are still offered again by each later call or tick, and the handler gets each failure.
     * {@link Pipeline#finish} throws the failure as well, since no call need follow it. If the handler itself throws, that
     * is logged the first time.
     */
    public PipelineBuilder<T, R> onCallbackFailure(Consumer<? super Throwable> handler) {
        onCallbackFailure = Objects.requireNonNull(handler, "The onCallbackFailure handler is null");
        return this;
    }

    /**
     * Goes on from a snapshot, with exactly the results of a pipeline that had never stopped. What a callback had not
     * accepted is offered by the first call.
     *
     * <p>The job may have changed in any way that loses nothing: its filter and policy, its lateness, early results and
     * gaps, the fields of its classes, the names and order of its figures, and further steps at its end. Call {@link #keepWhatFits}
     * and {@link #renamed} before this.
     *
     * @throws IllegalArgumentException for any other change of the steps, with the difference and the call that would go
     *     on. Starting throws the same if a stored value does not fit, a codec is missing or a value cannot be built.
     */
    public PipelineBuilder<T, R> restore(Snapshot snapshot) {
        Restore.check(Objects.requireNonNull(snapshot, "The snapshot is null"), job.plan(), storage);
        this.snapshot = snapshot;
        return this;
    }

    /**
     * Lets a restore go on although open windows will be incomplete, and log which. A new figure of a summary covers the
     * events from then on. A step with other windows, another aggregate or another type of key or state starts empty.
     * Positions, watermarks and the other steps stay. Call it before {@link #restore}.
     */
    public PipelineBuilder<T, R> keepWhatFits() {
        storage.keepWhatFits = true;
        return this;
    }

    /**
     * Tells a restore that a class was renamed or moved, with the classes that are nested in it. Call it before
     * {@link #restore}.
     *
     * @param oldName its full name when the snapshot was taken, such as {@code "shop.Order"}
     */
    public PipelineBuilder<T, R> renamed(String oldName, Class<?> type) {
        storage.renamed.put(
                Objects.requireNonNull(oldName, "The old name is null").replace('$', '.'),
                Objects.requireNonNull(type, "The renamed class is null"));
        return this;
    }

    /**
     * Names plain classes that snapshots may hold although the job's declared types do not lead to them, such as the
     * subclasses of an event or the state of a lambda. A restore builds no other, so a forged file cannot choose a class.
     */
    public PipelineBuilder<T, R> stores(Class<?>... types) {
        for (Class<?> type : types) {
            storage.stores.add(Objects.requireNonNull(type, "A class to store is null"));
        }
        return this;
    }

    /**
     * Says how snapshots hold a type and those below it. Text, numbers, enums, {@code java.time}, {@code UUID}, arrays,
     * collections, records and plain classes need none.
     * The codec for a value's own class wins, and otherwise the first that fits.
     */
    @SuppressWarnings("unchecked") // It only gets instances of the type.
    public <V> PipelineBuilder<T, R> codec(Class<? super V> type, SnapshotCodec<V> codec) {
        Class<?> boxed = Declared.of(Objects.requireNonNull(type, "The codec's type is null"))
                .raw();
        Objects.requireNonNull(codec, "The codec is null");
        storage.codecs.removeIf(earlier -> earlier.type() == boxed);
        storage.codecs.add(new Vocabulary.Codec(boxed, (value, out) -> codec.write((V) value, out), codec::read));
        return this;
    }

    /** Only for Tidemark's own adapters: lets the source name its partitions, and say when they are silent. */
    public PipelineBuilder<T, R> source(PartitionSource source) {
        this.source = Objects.requireNonNull(source, "The source is null");
        return this;
    }

    /** Starts a pipeline for one thread. It has no thread of its own, so time moves only inside your calls. */
    public Pipeline<T> start(Consumer<? super R> sink) {
        return new EmbeddedPipeline<>(this, sink, intervalMillis, null);
    }

    /**
     * Starts a pipeline that many threads may push to, and that ticks itself on a daemon thread until it ends. Callbacks
     * run one at a time, on a pushing thread or on that one, and a slow one makes the pushers wait.
     *
     * <p>An exception on the ticking thread is logged. If a callback threw it, the next tick or call offers the item
     * again, and a call throws only if the callback still does. {@code close} throws a failure that has neither passed
     * nor reached a caller. With {@link #onCallbackFailure}, that handler gets what a callback throws instead.
     */
    public Pipeline<T> startLive(Consumer<? super R> sink) {
        long interval = intervalMillis == 0 ? LIVE_INTERVAL_MILLIS : intervalMillis;
        return LivePipeline.start(this, sink, interval);
    }

    /** Pushes all events with {@link Pipeline#push(Object)}, finishes, and returns the results in the order they came. */
    public List<R> run(Iterable<? extends T> events) {
        List<R> results = new ArrayList<>();
        try (Pipeline<T> pipeline = start(results::add)) {
            for (T event : events) {
                pipeline.push(event);
                if (intervalMillis != 0) {
                    pipeline.tick();
                }
            }
            pipeline.finish();
        }
        return results;
    }
}
