package dev.tidemark.kafka.consumer;

import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.PipelineBuilder;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.spi.Declaration;
import java.io.Flushable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.jspecify.annotations.Nullable;

/** The loop of one {@link KafkaPipeline}: fetch, learn what is left, tick, push, and now and then save. */
final class Run<T> implements Runnable {
    private static final long BEAT = TimeUnit.MILLISECONDS.toNanos(200);
    private static final Duration REST = Duration.ofMillis(20);

    private final StateFolder folder;
    private final PartitionStates partitions;
    private final Pipeline<T> pipeline;
    private final RecordReader<T> reader;
    private final Merge merge;
    private final StatusBoard board;
    private final Brokers brokers;
    private final Fetcher fetcher;
    private final Topics topics;
    private final LostOffsets lostOffsets;
    private final Flushable flush;
    private final long snapshotNanos;
    private final boolean hadSnapshot;

    /**
     * Keeps other threads from reading the pipeline while the run uses it. The run's thread holds it except while it
     * waits for Kafka. It is fair, so that neither side can starve the other.
     */
    private final ReentrantLock pipelineLock = new ReentrantLock(/* fair= */ true);

    /** Guarded by that lock. */
    private boolean ended;

    private volatile boolean stopping;
    private volatile @Nullable KafkaPipelineException failure;
    private boolean started;
    private long savedAt;

    static <T, R> Run<T> open(
            KafkaPipelineBuilder<T, R> options, ClientSettings settings, Path path, Consumer<? super R> sink)
            throws IOException {
        StateFolder folder = StateFolder.lock(path);
        try {
            return new Run<>(options, settings, folder, sink);
        } catch (Throwable thrown) {
            folder.close();
            throw thrown;
        }
    }

    private <R> Run(
            KafkaPipelineBuilder<T, R> options, ClientSettings settings, StateFolder folder, Consumer<? super R> sink)
            throws IOException {
        this.folder = folder;
        flush = options.flush;
        snapshotNanos = TimeUnit.MILLISECONDS.toNanos(options.snapshotMillis);
        Declaration declared = Declaration.of(options.job.plan().strategy());
        partitions = new PartitionStates(declared, options.rightTopics);

        PipelineBuilder<T, R> builder = Pipeline.builder(options.job);
        if (partitions.followsWallClock()) {
            builder.watermarkInterval(Duration.ofMillis(1));
        }
        options.options.forEach(each -> each.accept(builder));
        builder.partitions(0).source(partitions);
        Positions restored = Positions.NONE;
        Snapshot saved = folder.load().orElse(null);
        hadSnapshot = saved != null;
        if (saved != null) {
            restored = Positions.of(saved.positions(), folder.file());
            for (Positions.Position position : restored.partitions()) {
                String topic = position.id().topic();
                if (options.topics.contains(topic) && !partitions.fits(topic, position.number())) {
                    throw new IllegalArgumentException("The snapshot in " + folder.file() + " did not read " + topic
                            + " as the side of a join that it is now. Use a new folder, with startAt or"
                            + " startAtOffsetsOf to go on from where the old job stopped.");
                }
                partitions.add(position, System.nanoTime());
            }
            builder.restore(saved);
        }
        pipeline = builder.start(sink);
        reader = new RecordReader<>(pipeline, options, restored);
        merge = new Merge(partitions, pipeline, reader, declared, () -> stopping);
        board = new StatusBoard(settings.servers(), pipeline, partitions, reader, merge);

        fetcher = new Fetcher(settings, partitions);
        try {
            brokers = new Brokers(settings, this::whileWaiting);
        } catch (RuntimeException e) {
            fetcher.close();
            throw e;
        }
        topics = new Topics(options, settings, brokers, fetcher, partitions, pipeline);
        lostOffsets = new LostOffsets(brokers, fetcher, partitions, topics, options.onLostRecords);
    }

    KafkaStatus status() {
        return board.latest();
    }

    /** Reads the pipeline on the calling thread, between two records. */
    @SuppressWarnings("unchecked") // The pipeline refuses any job but its own, so E is T.
    <E, V> V peek(Function<Pipeline<E>, V> look) {
        pipelineLock.lock();
        try {
            if (ended) {
                throw new IllegalStateException(
                        "peek() was refused. The run " + (failure == null ? "is closed." : "has failed."), failure);
            }
            return look.apply((Pipeline<E>) pipeline);
        } finally {
            pipelineLock.unlock();
        }
    }

    void stop() {
        stopping = true;
    }

    boolean isStopping() {
        return stopping;
    }

    @Nullable
    KafkaPipelineException failure() {
        return failure;
    }

    // The pipeline is not closed: after a failure it would warn of lost windows, which the next run builds again.
    @Override
    public void run() {
        pipelineLock.lock();
        try {
            runAndReport();
        } finally {
            ended = true;
            pipelineLock.unlock();
        }
    }

    private void runAndReport() {
        try (folder;
                brokers;
                fetcher) {
            readAndSave();
        } catch (KafkaPipelineException e) {
            failure = e;
        } catch (Throwable thrown) {
            failure = KafkaPipelineException.likeACrash("The run stopped", thrown);
        }
        KafkaPipelineException failed = failure;
        if (failed != null) {
            Log.error("A KafkaPipeline has stopped. " + failed.getMessage(), failed);
        }
        board.end(failed);
    }

    private void readAndSave() {
        try {
            topics.start(hadSnapshot);
            started = true;
            board.started();
            // At once, so that a start at "latest" is not chosen again after a crash.
            save(/* last= */ false);
            loop();
        } catch (ClosedWhileWaiting e) {
            // Waiting happens between records, so the snapshot below is whole.
        } catch (KafkaPipelineException e) {
            if (e.betweenRecords) {
                saveBeforeFailing(e);
            }
            throw e;
        }
        save(/* last= */ true);
    }

    private void loop() {
        long askedAt = System.nanoTime() - BEAT;
        boolean busy = true;
        while (!stopping) {
            try {
                fetch(busy ? Duration.ZERO : REST);
            } catch (OffsetOutOfRangeException e) {
                lostOffsets.explain(e);
            }
            long now = System.nanoTime();
            topics.look(now);
            brokers.takeAnswers();
            if (now - askedAt >= BEAT || partitions.guard.needsAnswers(askedAt, now)) {
                askedAt = now;
                brokers.askForEnds(partitions.all());
            }
            for (PartitionState partition : partitions.all()) {
                partition.observe(now);
            }
            board.renewIfDue(now);
            partitions.tick(pipeline);
            busy = merge.drain(now);
            if (now - savedAt >= snapshotNanos && !stopping) {
                save(/* last= */ false);
            }
        }
    }

    private void fetch(Duration wait) {
        pipelineLock.unlock();
        try {
            fetcher.fetch(wait);
        } finally {
            pipelineLock.lock();
        }
    }

    private void save(boolean last) {
        if (!started && partitions.all().isEmpty()) {
            return;
        }
        try {
            flush.flush();
        } catch (IOException | RuntimeException e) {
            throw KafkaPipelineException.likeACrash("No snapshot was saved, because the sink's flush threw", e);
        }
        Positions positions = new Positions(
                partitions.all().stream().map(PartitionState::position).toList(), reader.tombstones, reader.unreadable);
        try {
            pipeline.snapshot(positions.toMap()).save(folder.file());
        } catch (IOException | RuntimeException e) {
            throw KafkaPipelineException.likeACrash("No snapshot could be saved to " + folder.file(), e);
        }
        savedAt = System.nanoTime();
        board.saved();
        brokers.commit(positions, last);
    }

    private void saveBeforeFailing(KafkaPipelineException cause) {
        try {
            save(/* last= */ true);
        } catch (KafkaPipelineException e) {
            cause.addSuppressed(e);
        }
    }

    private void whileWaiting() {
        if (stopping) {
            throw new ClosedWhileWaiting();
        }
        // The lock is fair, so every thread that waits to peek gets its turn here.
        pipelineLock.unlock();
        pipelineLock.lock();
        long now = System.nanoTime();
        partitions.all().forEach(partition -> partition.observe(now));
        board.renewIfDue(now);
    }

    private static final class ClosedWhileWaiting extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }
}
