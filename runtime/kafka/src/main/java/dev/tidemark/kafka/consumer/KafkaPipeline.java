package dev.tidemark.kafka.consumer;

import dev.tidemark.join.Either;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.PipelineBuilder;
import dev.tidemark.window.WindowResult;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Job} that reads all partitions of some Kafka topics, on a thread of its own, until it is closed. It saves
 * snapshots with their offsets in a folder, and resumes from the last. After a crash, the results since that snapshot
 * may come again and none is missing; after {@link #close}, none comes twice. Thread-safe.
 *
 * <p>The deserializer, the job, the sink and all handlers run on that thread. If one throws, the run stops, the cause is
 * logged, and {@link #await} throws it. With {@link PipelineBuilder#onCallbackFailure}, the run outlasts a failure of the
 * sink or of another callback of the pipeline: it reads on, and what was not accepted waits in memory and in each snapshot.
 */
public final class KafkaPipeline implements AutoCloseable {
    private final Run<?> run;
    private final Thread thread;
    private final AtomicBoolean failureThrown = new AtomicBoolean();

    KafkaPipeline(Run<?> run, String name) {
        this.run = run;
        thread = new Thread(run, name);
        thread.setDaemon(false);
        thread.start();
    }

    /**
     * Starts to set up a run. It needs the consumer's properties, topics and a folder.
     *
     * @param deserializer makes an event of a record's value. It is used as it is, and neither configured nor closed.
     * @throws IllegalArgumentException if the job takes its watermarks from the source, since Kafka has none, or if it needs {@link #join}
     */
    public static <T, R> KafkaPipelineBuilder<T, R> builder(Job<T, R> job, Deserializer<? extends T> deserializer) {
        return new KafkaPipelineBuilder<>(job, Objects.requireNonNull(deserializer, "The deserializer is null"));
    }

    /**
     * Starts to set up a run, as {@link #builder} does, whose events are made of whole records: their keys, values,
     * headers, timestamps and partitions.
     *
     * @param toEvent takes the deserializer's place. It also gets tombstones, whose value is null, and gives null for one
     *     that is no event.
     */
    public static <T, R> KafkaPipelineBuilder<T, R> fromRecords(
            Job<T, R> job, Function<? super ConsumerRecord<byte[], byte[]>, ? extends @Nullable T> toEvent) {
        return new KafkaPipelineBuilder<>(job, Objects.requireNonNull(toEvent, "The function is null"));
    }

    /**
     * Starts to set up a run of a job that begins with a join. The sides bring their topics, so it needs only the consumer's
     * properties and a folder. The side that is further behind in event time is always read first.
     *
     * @throws IllegalArgumentException if a topic is on both sides, or if only one side is in processing time
     */
    public static <A, B, R> KafkaPipelineBuilder<Either<A, B>, R> join(
            Job<Either<A, B>, R> job, KafkaSide<? extends A> left, KafkaSide<? extends B> right) {
        return KafkaPipelineBuilder.ofJoin(
                job,
                Objects.requireNonNull(left, "The left side is null"),
                Objects.requireNonNull(right, "The right side is null"));
    }

    /** Returns the latest status, at once. It is renewed about five times a second, unless a callback holds the run up. */
    public KafkaStatus status() {
        return run.status();
    }

    /**
     * Returns the windows that have events and have not fired, as {@link Pipeline#peek(Job)} does. It waits until the
     * run has pushed the records that it has fetched, and for a callback or a snapshot that is under way. The aggregate's
     * {@code result} then runs on the calling thread, while the run waits.
     *
     * @param job the object that the builder was given
     * @throws IllegalArgumentException if it is another job, or if its last step has no windows
     * @throws IllegalStateException if the run has ended, or if the sink or a handler of the pipeline calls it
     */
    public <T, R extends WindowResult<?, ?>> List<R> peek(Job<T, R> job) {
        return run.peek((Pipeline<T> pipeline) -> pipeline.peek(job));
    }

    /** As {@link #peek(Job)}, for one key. Its cost does not grow with the number of other keys. */
    public <T, K extends @Nullable Object, V extends @Nullable Object> List<WindowResult<K, V>> peek(
            Job<T, WindowResult<K, V>> job, K key) {
        return run.peek((Pipeline<T> pipeline) -> pipeline.peek(job, key));
    }

    /**
     * Waits until the run has been closed or has failed.
     *
     * @throws KafkaPipelineException if it failed
     */
    public void await() throws InterruptedException {
        if (onOwnThread()) {
            throw new IllegalStateException("await() was called from the run's own callback, and would never return");
        }
        join();
        KafkaPipelineException failure = run.failure();
        if (failure != null) {
            failureThrown.set(true);
            throw failure;
        }
    }

    /**
     * Stops after the current record, lets the sink flush, saves a snapshot and releases the folder. Open windows do not
     * fire: the next run goes on with them. It waits for all that, unless a callback calls it, or has called {@code
     * System.exit}, which ends the run like a crash. It may be called twice.
     *
     * @throws KafkaPipelineException if the run failed, and no call has thrown that yet
     */
    @Override
    public void close() {
        run.stop();
        if (onOwnThread()) {
            return;
        }
        boolean interrupted = false;
        while (true) {
            try {
                join();
                break;
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        KafkaPipelineException failure = run.failure();
        if (failure != null && !failureThrown.getAndSet(true)) {
            throw failure;
        }
    }

    /** {@code System.exit} waits for the shutdown hooks and never returns, so a hook must not wait for its caller. */
    private void join() throws InterruptedException {
        while (thread.isAlive() && !(run.isStopping() && isInSystemExit())) {
            thread.join(100);
        }
    }

    /** Only the stack shows this: a thread that calls {@code System.exit} waits for the shutdown hooks, and so for us. */
    private boolean isInSystemExit() {
        return Arrays.stream(thread.getStackTrace())
                .anyMatch(frame -> frame.getClassName().equals(Runtime.class.getName())
                        && frame.getMethodName().equals("exit"));
    }

    private boolean onOwnThread() {
        return Thread.currentThread().equals(thread);
    }
}
