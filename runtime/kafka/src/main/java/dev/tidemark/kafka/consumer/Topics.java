package dev.tidemark.kafka.consumer;

import dev.tidemark.pipeline.Pipeline;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Keeps the run's partitions in step with Kafka: new partitions, missing and replaced topics, and lost offsets. */
final class Topics {
    private static final long INTERVAL = TimeUnit.SECONDS.toNanos(1);

    /** A broker may not know yet of a topic that was made a moment ago. */
    private static final long MISSING_FOR = TimeUnit.SECONDS.toNanos(3);

    private final List<String> names;
    private final @Nullable Consumer<? super LostRecords> onLost;
    private final ClientSettings settings;
    private final Brokers brokers;
    private final Fetcher fetcher;
    private final Partitions partitions;
    private final Pipeline<?> pipeline;
    private final Map<String, Long> missingSince = new HashMap<>();
    private Map<String, KafkaFuture<TopicDescription>> asked = Map.of();
    private long askedAt = System.nanoTime();

    Topics(
            KafkaPipelineBuilder<?, ?> options,
            ClientSettings settings,
            Brokers brokers,
            Fetcher fetcher,
            Partitions partitions,
            Pipeline<?> pipeline) {
        names = options.topics;
        onLost = options.onLostRecords;
        this.settings = settings;
        this.brokers = brokers;
        this.fetcher = fetcher;
        this.partitions = partitions;
        this.pipeline = pipeline;
    }

    /** Waits for all topics, and then lets go of those that only the snapshot names. */
    void start() {
        lookAndWait();
        // Wakes those that were saved as idle, which would not hold the watermark once the others have gone.
        partitions.tick(pipeline);
        for (Partition partition : partitions.all()) {
            if (!names.contains(partition.id.topic())) {
                Log.warn("The snapshot has " + partition.id + ", whose topic is no longer read. Its offset "
                        + partition.offset() + " is forgotten, and its events stay in their windows.");
                remove(partition);
            }
        }
        fetcher.assign();
    }

    /** Takes in the last answer if it has come, and asks again when it is time. */
    void look(long now) {
        if (asked.isEmpty()) {
            if (now - askedAt >= INTERVAL) {
                askedAt = now;
                asked = brokers.describe(names);
            }
        } else if (asked.values().stream().allMatch(Future::isDone)) {
            takeAnswer();
        }
    }

    /** Finds out why partitions do not have the offsets that are due, and stops the run or goes on. */
    void explain(OffsetOutOfRangeException problem) {
        List<Partition> suspects = problem.partitions().stream()
                .map(id -> Objects.requireNonNull(partitions.get(id)))
                .toList();
        for (Partition partition : suspects) {
            LostRecords lost = null;
            while (lost == null && isStillThere(partition)) {
                lost = loss(partition, problem);
            }
            if (lost != null) {
                lost.report(onLost);
                fetcher.seek(partition, new OffsetAndMetadata(lost.nextOffset()));
            }
        }
    }

    private boolean isStillThere(Partition partition) {
        lookAndWait();
        return partition.equals(partitions.get(partition.id));
    }

    private @Nullable LostRecords loss(Partition partition, OffsetOutOfRangeException problem) {
        if (problem instanceof LogTruncationException truncation) {
            OffsetAndMetadata divergent = truncation.divergentOffsets().get(partition.id);
            if (divergent != null) {
                return LostRecords.truncated(partition, divergent.offset());
            }
        }
        Long earliest = offset(partition, OffsetSpec.earliest());
        if (earliest != null && earliest > partition.fetched()) {
            return LostRecords.deleted(partition, earliest);
        }
        Long end = earliest == null ? null : offset(partition, OffsetSpec.latest());
        return end == null ? null : LostRecords.truncated(partition, Math.min(end, partition.fetched()));
    }

    private @Nullable Long offset(Partition partition, OffsetSpec which) {
        return brokers.offsets(List.of(partition.id), which).orElse(Map.of()).get(partition.id);
    }

    private void lookAndWait() {
        asked = brokers.describe(names);
        while (!takeAnswer()) {
            brokers.backOff();
            asked = brokers.describe(names);
        }
    }

    /** Returns whether all topics are in step. */
    private boolean takeAnswer() {
        List<Partition> before = partitions.all();
        boolean complete = true;
        for (String name : names) {
            try {
                complete &= follow(brokers.await(Objects.requireNonNull(asked.get(name))));
                missingSince.remove(name);
            } catch (ExecutionException e) {
                Brokers.stopUnlessRetriable(e, "the partitions of " + name);
                if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                    missing(name);
                }
                complete = false;
            }
        }
        asked = Map.of();
        if (!before.equals(partitions.all())) {
            fetcher.assign();
        }
        return complete;
    }

    private void missing(String name) {
        long now = System.nanoTime();
        if (now - missingSince.computeIfAbsent(name, first -> now) >= MISSING_FOR) {
            throw KafkaPipelineException.betweenRecords(
                    "The topic " + name + " does not exist at " + settings.servers()
                            + ". Create it, or check its name; a run never creates a topic.",
                    null);
        }
    }

    private boolean follow(TopicDescription topic) {
        String topicId = topic.topicId().toString();
        List<Partition> known = partitions.all().stream()
                .filter(partition -> partition.id.topic().equals(topic.name()))
                .toList();
        List<Partition> replaced = known.stream()
                .filter(partition -> differ(partition.topicId, topicId))
                .toList();
        replaced.forEach(partition -> LostRecords.replaced(partition).report(onLost));
        List<TopicPartition> added = IntStream.range(
                        known.size() - replaced.size(), topic.partitions().size())
                .mapToObj(index -> new TopicPartition(topic.name(), index))
                .toList();
        // A new partition of a known topic starts at 0, so that what retention took from it meanwhile is reported.
        Optional<Map<TopicPartition, Long>> starts =
                known.isEmpty() ? brokers.offsets(added, settings.start()) : Optional.of(Map.of());
        if (starts.isEmpty()) {
            return false;
        }
        for (TopicPartition id : added) {
            long start = starts.get().getOrDefault(id, 0L);
            var position = new Positions.Position(id, topicId, partitions.freeNumber(), new OffsetAndMetadata(start));
            pipeline.addPartition(partitions.add(position, System.nanoTime()).number);
        }
        if (!known.isEmpty() && !added.isEmpty()) {
            Log.info("New partitions are read from their start: " + added);
        }
        // Only now, or the watermark could pass the new ones.
        replaced.forEach(this::remove);
        return true;
    }

    /** Brokers before Kafka 2.8 give topics no id. */
    private static boolean differ(String one, String other) {
        String none = Uuid.ZERO_UUID.toString();
        return !one.equals(other) && !one.equals(none) && !other.equals(none);
    }

    private void remove(Partition partition) {
        pipeline.removePartition(partition.number);
        partitions.remove(partition);
    }
}
