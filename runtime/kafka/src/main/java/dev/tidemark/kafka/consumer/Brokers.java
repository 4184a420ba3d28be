package dev.tidemark.kafka.consumer;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;

/**
 * The questions to Kafka beside fetching. They go through an admin client, which has its own thread and connections:
 * the consumer's {@code currentLag} has no date and goes stale, and its {@code endOffsets} blocks behind a fetch.
 */
final class Brokers implements AutoCloseable {
    private static final long STEP_MILLIS = 50;

    private final Admin admin;
    private final ClientSettings settings;
    private final Runnable whileWaiting;
    private final Queue<Runnable> answers = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean commitsFail = new AtomicBoolean();
    private Future<?> commit = CompletableFuture.completedFuture(null);

    /** {@code whileWaiting} runs often during a call that blocks, and may throw to end it. */
    Brokers(ClientSettings settings, Runnable whileWaiting) {
        admin = Admin.create(settings.forAdmin());
        this.settings = settings;
        this.whileWaiting = whileWaiting;
    }

    /** Asks for the end of each partition that has no such question under way. It does not wait. */
    @SuppressWarnings("FutureReturnValueIgnored") // The callback only queues the answer, or the failure.
    void askForEnds(List<Partition> partitions) {
        List<Partition> asked =
                partitions.stream().filter(partition -> !partition.asking).toList();
        if (asked.isEmpty()) {
            return;
        }
        long millis = System.currentTimeMillis();
        long nanos = System.nanoTime();
        // Uncommitted, whatever the consumer reads: a partition with an open transaction is not silent.
        ListOffsetsResult result = list(
                asked.stream().map(partition -> partition.id).toList(),
                OffsetSpec.latest(),
                IsolationLevel.READ_UNCOMMITTED);
        for (Partition partition : asked) {
            partition.asking = true;
            result.partitionResult(partition.id).whenComplete((end, failure) -> {
                long answered = System.nanoTime();
                answers.add(() -> {
                    partition.asking = false;
                    if (failure == null) {
                        partition.answered(new Answer(end.offset(), millis, nanos, answered));
                    } else {
                        stopUnlessRetriable(failure, "the end of " + partition.id);
                        partition.clock.unanswered(answered);
                    }
                });
            });
        }
    }

    /** Hands the ends that have come to their partitions, on the calling thread. */
    void takeAnswers() {
        for (Runnable answer = answers.poll(); answer != null; answer = answers.poll()) {
            answer.run();
        }
    }

    /** Asks about topics, and does not wait. Unlike the consumer's {@code partitionsFor}, it has no cache. */
    Map<String, KafkaFuture<TopicDescription>> describe(Collection<String> topics) {
        return admin.describeTopics(topics).topicNameValues();
    }

    /** Waits for an offset of each partition. Empty if it is worth asking again. */
    Optional<Map<TopicPartition, Long>> offsets(List<TopicPartition> ids, OffsetSpec which) {
        try {
            Map<TopicPartition, Long> offsets = new HashMap<>();
            await(list(ids, which, settings.isolation()).all()).forEach((id, info) -> offsets.put(id, info.offset()));
            return Optional.of(offsets);
        } catch (ExecutionException e) {
            stopUnlessRetriable(e, "the offsets of " + ids);
            return Optional.empty();
        }
    }

    <V> V await(Future<V> future) throws ExecutionException {
        while (true) {
            try {
                return future.get(STEP_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                whileWaiting.run();
            } catch (InterruptedException e) {
                throw KafkaPipelineException.likeACrash("The run's thread was interrupted", e);
            }
        }
    }

    /** Waits a moment before a question is asked again. */
    void backOff() {
        whileWaiting.run();
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2 * STEP_MILLIS));
    }

    /** Commits for lag monitors. No run reads these offsets, so a failure is only logged. */
    void commit(Positions positions, boolean last) {
        String group = settings.group().orElse(null);
        if (last) {
            awaitCommit();
        }
        // One at a time, so that an older one cannot overtake a newer.
        if (group == null || !commit.isDone()) {
            return;
        }
        commit = admin.alterConsumerGroupOffsets(
                        group,
                        positions.partitions().stream()
                                .collect(Collectors.toMap(Positions.Position::id, Positions.Position::next)))
                .all()
                .whenComplete((done, failure) -> {
                    if (!commitsFail.getAndSet(failure != null) && failure != null) {
                        Log.warn(
                                "Offsets could not be committed to the group " + group + ": " + failure + ". Only lag"
                                        + " monitors miss them. The group must have no members, and the client must be allowed to read it.");
                    }
                });
        if (last) {
            awaitCommit();
        }
    }

    private void awaitCommit() {
        try {
            commit.get(2, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            // The commit logs its own failure, at the latest when the client is closed.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    static void stopUnlessRetriable(Throwable failure, String question) {
        Throwable cause =
                failure instanceof KafkaException ? failure : Objects.requireNonNullElse(failure.getCause(), failure);
        if (!(cause instanceof RetriableException)) {
            throw KafkaPipelineException.betweenRecords(
                    "Kafka refused to give " + question + ": " + cause
                            + ". The client must be able to log in, and to describe and read the topics.",
                    cause);
        }
    }

    private ListOffsetsResult list(List<TopicPartition> ids, OffsetSpec which, IsolationLevel isolation) {
        return admin.listOffsets(
                ids.stream().collect(Collectors.toMap(id -> id, id -> which)), new ListOffsetsOptions(isolation));
    }

    @Override
    public void close() {
        // Not zero, which would not wait for the client's thread to end.
        admin.close(Duration.ofMillis(STEP_MILLIS));
    }
}
