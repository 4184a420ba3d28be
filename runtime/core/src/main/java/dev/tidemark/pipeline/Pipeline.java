package dev.tidemark.pipeline;

import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.time.TimestampAssigner;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Job} that is running in this JVM. Its state is in memory; a {@link #snapshot} carries it over a restart.
 *
 * <p>A pipeline from {@link PipelineBuilder#start} is for one thread, and does all its work inside the calls below. One
 * from {@link PipelineBuilder#startLive} is thread-safe. Times are epoch milliseconds. Callbacks may call {@link
 * #watermark()} and {@link #status}; any other call from inside one is an {@link IllegalStateException}.
 *
 * <h2>When your code throws</h2>
 *
 * The exception reaches the caller, unless it comes on the {@linkplain PipelineBuilder#startLive ticking thread}.
 * What follows depends on where it came from:
 *
 * <ul>
 *   <li><b>Reading the event</b> (its time, the filter, the key function, the functions of a built-in aggregate, the members of a summary): the
 *       event is refused and nothing has changed. An exception from a member with {@code @EventTime} is an invalid time, and so follows its {@code onInvalid}.
 *   <li><b>A callback</b> (the sink, {@code onLate}, {@code onInvalid}, {@code onWatermark}): the event has been taken,
 *       so do not push it again. The item that the callback threw on, and all after it, are kept and offered again, in
 *       order, by the next call. So each is accepted exactly once. To pass over an item, catch inside the callback.
 *       With {@link PipelineBuilder#onCallbackFailure}, that handler gets the exception in place of the caller.
 *   <li><b>Code that changes state</b> (a reduce function, your own aggregate, process or generator, and every function of a step after {@link Job#then}): the state can no
 *       longer be trusted. The pipeline stops, and each later call but {@link #close} throws an {@link
 *       IllegalStateException} with that cause.
 * </ul>
 *
 * @param <T> the event
 */
@SuppressWarnings("exports")
public sealed interface Pipeline<T> extends AutoCloseable permits EmbeddedPipeline, LivePipeline {
    /** Starts to set up a pipeline. Every option may be left out. */
    static <T, R> PipelineBuilder<T, R> builder(Job<T, R> job) {
        return new PipelineBuilder<>(job);
    }

    /** Pushes an event of partition 0, or a join's right event to partition 1, as {@link #push(int, Object, long)} does. */
    default void push(T event) {
        push(0, event, TimestampAssigner.NO_TIMESTAMP);
    }

    /** Pushes an event that has no timestamp from its source, as {@link #push(int, Object, long)} does. */
    default void push(int partition, T event) {
        push(partition, event, TimestampAssigner.NO_TIMESTAMP);
    }

    /**
     * Windows an event, lets it move the watermark, and delivers all that this releases. With a built-in numeric
     * aggregate it allocates only the results, once its tables have grown to fit.
     *
     * @param recordTimestamp the source's own timestamp, for strategies that use it
     * @throws InvalidTimestampException if the time is invalid and the strategy does not skip such events
     * @throws NullPointerException if the event or its key is null
     * @throws IllegalArgumentException if there is no such partition, if it is of a join's other side, or if the key is an array or holds one
     * @throws IllegalStateException if the pipeline has ended, or at {@link PipelineBuilder#maxOpenWindows}
     */
    void push(int partition, T event, long recordTimestamp);

    /** Takes a watermark that the source supplies for a partition. One that is not above the last is ignored. */
    void advanceWatermark(int partition, long watermark);

    /**
     * Adds a partition, with a fresh generator. From now on the watermark waits for it.
     *
     * @throws IllegalArgumentException if it is there already, or is not from 0 to 1,048,575
     */
    void addPartition(int partition);

    /** Stops waiting for a partition. Its events stay in their windows, and the watermark never goes to the end. */
    void removePartition(int partition);

    /** Runs the periodic emit for all partitions, unless less than the watermark interval has passed since the last. */
    void tick();

    /** Returns the watermark, which is {@code Long.MIN_VALUE} before the first. */
    long watermark();

    /**
     * Returns the watermark of one partition, which tells a source what to pause while others catch up.
     *
     * @throws IllegalArgumentException if there is no such partition
     */
    long watermark(int partition);

    /**
     * Returns the counts, and what holds the results back. It walks partitions and sessions: not for each event. A live
     * pipeline answers even while a callback blocks.
     */
    PipelineStatus status();

    /**
     * Returns the windows that have events and have not fired, as {@link Firing#EARLY} results in order of their ends.
     * It changes nothing and calls no callback. In a job of several steps they are the windows of the last, which hold
     * only what the steps before it have fired. A live pipeline waits for a running callback, and pushers wait for this.
     *
     * @param job the object that the builder was given, which supplies the type of the results
     * @return an unmodifiable list, which is empty after {@link #finish}
     * @throws IllegalArgumentException if it is another job, or if its last step has no windows
     * @throws IllegalStateException if the pipeline is closed or has stopped
     */
    <R extends WindowResult<?, ?>> List<R> peek(Job<T, R> job);

    /**
     * As {@link #peek(Job)}, for one key. It makes one look-up for each window or slice of time that is open, however
     * many keys those hold.
     *
     * @param key null only for windows without {@code keyBy}
     */
    <K extends @Nullable Object, V extends @Nullable Object> List<WindowResult<K, V>> peek(
            Job<T, WindowResult<K, V>> job, K key);

    /**
     * Returns all that the pipeline knows, for {@link PipelineBuilder#restore}, and goes on. It calls no callback: what
     * one has not accepted is in the snapshot. Flush the sink before you save it.
     *
     * @param positions where the source will read on, by any names. Every event before them, and none after, must have
     *     been pushed, so stop other pushing threads first.
     * @throws IllegalStateException if a value needs a {@linkplain PipelineBuilder#codec codec}, and the pipeline goes
     *     on all the same; or if the pipeline has ended
     */
    Snapshot snapshot(Map<String, String> positions);

    /**
     * Ends the input: the watermark goes to {@code Long.MAX_VALUE}, everything fires and all state is released. If a
     * callback throws, call it again to deliver the rest.
     */
    void finish();

    /** Stops, and releases all state. Nothing fires; the log says so if windows were open that the latest snapshot does not hold. It may be called twice. */
    @Override
    void close();
}
