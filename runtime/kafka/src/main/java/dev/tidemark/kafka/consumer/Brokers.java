package dev.tidemark.kafka.consumer;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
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

    /** When questions have timed out for this long, the brokers may have moved to other addresses. */
    private static final long LOST_AFTER = TimeUnit.SECONDS.toNanos(10);

    private final ClientSettings settings;
    private final Runnable whileWaiting;
    private final Queue<Runnable> answers = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean commitsFail = new AtomicBoolean();
    private Future<?> commit = CompletableFuture.completedFuture(null);
    private Admin admin;
    private OptionalLong timingOutSince = OptionalLong.empty();

    /**
     * A partition's end, as its leader gave it. All that was written before it was asked for lies below this offset.
     *
     * @param end the high watermark, which also covers open transactions
     * @param leaderEpoch the epoch of the leader that answered
     * @param askedMillis the wall clock when it was asked for
     * @param askedNanos the elapsed time then
     * @param answeredNanos the elapsed time when it came
     */
    record Answer(long end, Optional<Integer> leaderEpoch, long askedMillis, long askedNanos, long answeredNanos) {}

    /** {@code whileWaiting} runs often during a call that blocks, and may throw to end it. */
    Brokers(ClientSettings settings, Runnable whileWaiting) {
        admin = Admin.create(settings.forAdmin());
        this.settings = settings;
        this.whileWaiting = whileWaiting;
    }

    /** Asks for the end of each partition that has no such question under way. It does not wait. */
    @SuppressWarnings("FutureReturnValueIgnored") // The callback only queues the answer, or the failure.
    void askForEnds(List<PartitionState> partitions) {
        List<PartitionState> asked =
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
        for (PartitionState partition : asked) {
            partition.asking = true;
            result.partitionResult(partition.id).whenComplete((end, failure) -> {
                long answered = System.nanoTime();
                answers.add(() -> {
                    partition.asking = false;
                    if (failure == null) {
                        partition.answered(new Answer(end.offset(), end.leaderEpoch(), millis, nanos, answered));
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
        return topics.isEmpty()
                ? Map.of()
                : admin.describeTopics(List.copyOf(topics)).topicNameValues();
    }

    /** Asks for the names of all topics but Kafka's internal ones, and does not wait. */
    Future<Set<String>> listTopics() {
        return admin.listTopics().names();
    }

    /** Waits for an offset of each partition that has such a one. Empty if it is worth asking again. */
    Optional<Map<TopicPartition, Long>> offsets(List<TopicPartition> ids, OffsetSpec which) {
        return awaitUnlessRetriable(list(ids, which, settings.isolation()).all(), "the offsets of " + ids)
                .map(found -> offsetsIn(found, ListOffsetsResultInfo::offset));
    }

    /** Waits for the offsets that a group has committed. Empty if it is worth asking again. */
    Optional<Map<TopicPartition, Long>> committed(String group) {
        var result = admin.listConsumerGroupOffsets(group, new ListConsumerGroupOffsetsOptions().requireStable(true));
        return awaitUnlessRetriable(result.partitionsToOffsetAndMetadata(), "the offsets of the group " + group)
                .map(found -> offsetsIn(found, OffsetAndMetadata::offset));
    }

    /** Kafka gives null or -1 where there is no offset. */
    private static <V> Map<TopicPartition, Long> offsetsIn(Map<TopicPartition, V> found, ToLongFunction<V> offset) {
        return found.entrySet().stream()
                .filter(each -> each.getValue() != null && offset.applyAsLong(each.getValue()) >= 0)
                .collect(Collectors.toMap(Map.Entry::getKey, each -> offset.applyAsLong(each.getValue())));
    }

    <V> Optional<V> awaitUnlessRetriable(Future<V> future, String question) {
        try {
            return Optional.of(await(future));
        } catch (ExecutionException e) {
            stopUnlessRetriable(e, question);
            return Optional.empty();
        }
    }

    <V> V await(Future<V> future) throws ExecutionException {
        while (true) {
            try {
                V answer = future.get(STEP_MILLIS, TimeUnit.MILLISECONDS);
                timingOutSince = OptionalLong.empty();
                return answer;
            } catch (ExecutionException e) {
                if (e.getCause() instanceof org.apache.kafka.common.errors.TimeoutException) {
                    timedOut();
                }
                throw e;
            } catch (TimeoutException e) {
                whileWaiting.run();
            } catch (InterruptedException e) {
                throw KafkaPipelineException.likeACrash("The run's thread was interrupted", e);
            }
        }
    }

    /** A new client starts from {@code bootstrap.servers} again. The old one's questions fail, and are asked again. */
    private void timedOut() {
        long now = System.nanoTime();
        if (timingOutSince.isEmpty()) {
            timingOutSince = OptionalLong.of(now);
        } else if (now - timingOutSince.getAsLong() >= LOST_AFTER) {
            timingOutSince = OptionalLong.empty();
            try {
                Admin fresh = Admin.create(settings.forAdmin());
                close();
                admin = fresh;
            } catch (KafkaException e) {
                // The servers' names do not resolve at the moment. The old client goes on trying.
            }
        }
    }

    /** Waits a moment before a question is asked again. */
    void backOff() {
        whileWaiting.run();
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2 * STEP_MILLIS));
    }

    /** Commits for lag monitors. The snapshot has these offsets too, so a failure is only logged. */
    void commit(Positions positions, boolean last) {
        String group = settings.group().orElse(null);
        if (last) {
            awaitCommit();
        }
        // One at a time, so that an older one cannot overtake a newer.
        if (group == null || positions.partitions().isEmpty() || !commit.isDone()) {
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
                            + ". The client must be able to log in, and to describe and read the topics and groups.",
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
