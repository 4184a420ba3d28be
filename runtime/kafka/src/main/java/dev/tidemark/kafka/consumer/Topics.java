package dev.tidemark.kafka.consumer;

import dev.tidemark.pipeline.Pipeline;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Keeps the run's partitions in step with Kafka: new partitions, and topics that appear, go missing or are replaced. */
final class Topics {
    private static final long INTERVAL = TimeUnit.SECONDS.toNanos(1);

    /** A broker may not know yet of a topic that was made a moment ago. */
    private static final long MISSING_FOR = TimeUnit.SECONDS.toNanos(3);

    private final Set<String> names;
    private final @Nullable Pattern pattern;
    private final StartOffsets startOffsets;
    private final @Nullable Consumer<? super LostRecords> onLost;
    private final ClientSettings settings;
    private final Brokers brokers;
    private final Fetcher fetcher;
    private final PartitionStates partitions;
    private final Pipeline<?> pipeline;
    private final Map<String, Long> missingSince = new HashMap<>();
    private @Nullable Question asked;
    private long dueAt = System.nanoTime();

    /** Whether the job is at its very first start, where no topic can have appeared since an earlier look. */
    private boolean firstStart;

    /** The descriptions of the known topics and, for a pattern, the names of all topics. */
    private record Question(
            Map<String, KafkaFuture<TopicDescription>> described, Future<Set<String>> listed, long askedAt) {
        boolean isAnswered() {
            return listed.isDone() && described.values().stream().allMatch(Future::isDone);
        }
    }

    Topics(
            KafkaPipelineBuilder<?, ?> options,
            ClientSettings settings,
            Brokers brokers,
            Fetcher fetcher,
            PartitionStates partitions,
            Pipeline<?> pipeline) {
        names = new TreeSet<>(options.topics);
        pattern = options.pattern;
        startOffsets = options.startOffsets;
        onLost = options.onLostRecords;
        this.settings = settings;
        this.brokers = brokers;
        this.fetcher = fetcher;
        this.partitions = partitions;
        this.pipeline = pipeline;
    }

    /** Waits for all topics, and then lets go of those that only the snapshot names. */
    void start(boolean restored) {
        addMatching(partitions.all().stream().map(each -> each.id.topic()).toList());
        firstStart = !restored;
        lookAndWait();
        firstStart = false;
        for (PartitionState partition : partitions.all()) {
            if (!names.contains(partition.id.topic())) {
                Log.warn("The snapshot has " + partition.id + ", whose topic is no longer read. Its offset "
                        + partition.offset() + " is forgotten, and its events stay in their windows.");
                remove(partition);
            }
        }
        if (names.isEmpty()) {
            Log.warn("No topic at " + settings.servers() + " matches the pattern " + pattern
                    + ". The run waits for one. A pattern must match a topic's whole name.");
        }
        fetcher.assign();
    }

    /** Takes in the last answer if it has come, and asks again when it is time. */
    void look(long now) {
        Question question = asked;
        if (question == null) {
            if (now - dueAt >= 0) {
                asked = ask();
            }
        } else if (question.isAnswered()) {
            asked = null;
            // A slow broker is asked less often, since the questions for the ends queue behind this one.
            dueAt = now + INTERVAL + 2 * Math.min(now - question.askedAt, 2 * INTERVAL);
            takeAnswer(question);
        }
    }

    void lookAndWait() {
        asked = null;
        while (!takeAnswer(ask())) {
            brokers.backOff();
        }
    }

    private Question ask() {
        return new Question(
                brokers.describe(names),
                pattern == null ? CompletableFuture.completedFuture(Set.of()) : brokers.listTopics(),
                System.nanoTime());
    }

    /** Returns whether all topics are in step. */
    private boolean takeAnswer(Question question) {
        List<PartitionState> before = partitions.all();
        boolean complete = true;
        for (String name : List.copyOf(names)) {
            try {
                complete &= follow(brokers.await(Objects.requireNonNull(question.described.get(name))));
                missingSince.remove(name);
            } catch (ExecutionException e) {
                Brokers.stopUnlessRetriable(e, "the partitions of " + name);
                if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                    missing(name);
                }
                complete = false;
            }
        }
        if (!before.equals(partitions.all())) {
            fetcher.assign();
        }
        return (pattern == null || takeNames(question.listed)) && complete;
    }

    /** Returns whether the list has come, and has no topic that is yet to be described. */
    private boolean takeNames(Future<Set<String>> listed) {
        Optional<Set<String>> all = brokers.awaitUnlessRetriable(listed, "the names of the topics");
        if (all.isPresent() && addMatching(all.get())) {
            dueAt = System.nanoTime();
            return false;
        }
        return all.isPresent();
    }

    private boolean addMatching(Collection<String> topics) {
        return pattern != null
                && names.addAll(
                        topics.stream().filter(pattern.asMatchPredicate()).toList());
    }

    private void missing(String name) {
        long now = System.nanoTime();
        if (now - missingSince.computeIfAbsent(name, first -> now) < MISSING_FOR) {
            return;
        }
        if (pattern == null) {
            throw KafkaPipelineException.betweenRecords(
                    "The topic " + name + " does not exist at " + settings.servers()
                            + ". Create it, or check its name; a run never creates a topic.",
                    null);
        }
        List<PartitionState> gone = partitions.of(name);
        gone.stream()
                .filter(partition -> !partition.hasReachedTheLastKnownEnd())
                .forEach(partition -> LostRecords.gone(partition).report(onLost));
        Log.info("The topic " + name + " was deleted, and is no longer read. Its events stay in their windows.");
        gone.forEach(this::remove);
        names.remove(name);
        missingSince.remove(name);
    }

    private boolean follow(TopicDescription topic) {
        String topicId = topic.topicId().toString();
        List<PartitionState> known = partitions.of(topic.name());
        List<PartitionState> replaced = known.stream()
                .filter(partition -> differ(partition.topicId, topicId))
                .toList();
        replaced.forEach(partition -> LostRecords.replaced(partition).report(onLost));
        List<TopicPartition> added = IntStream.range(
                        known.size() - replaced.size(), topic.partitions().size())
                .mapToObj(index -> new TopicPartition(topic.name(), index))
                .toList();
        // A new partition of a known topic starts at 0, so that what retention took from it meanwhile is reported.
        Optional<Map<TopicPartition, Long>> starts =
                known.isEmpty() ? startOffsets.find(brokers, added, reset()) : Optional.of(Map.of());
        if (starts.isEmpty()) {
            return false;
        }
        for (TopicPartition id : added) {
            long start = starts.get().getOrDefault(id, 0L);
            var position = new Positions.Position(
                    id, topicId, partitions.freeNumber(topic.name()), new OffsetAndMetadata(start));
            pipeline.addPartition(partitions.add(position, System.nanoTime()).number);
        }
        if (!known.isEmpty() && !added.isEmpty()) {
            Log.info("New partitions are read from their start: " + added);
        }
        // Only now, or the watermark could pass the new ones.
        replaced.forEach(this::remove);
        return true;
    }

    /** A topic that a pattern finds after the first start is new, so {@code latest} would pass its first records. */
    private OffsetSpec reset() {
        return pattern == null || firstStart ? settings.start() : OffsetSpec.earliest();
    }

    /** Brokers before Kafka 2.8 give topics no id. */
    private static boolean differ(String one, String other) {
        String none = Uuid.ZERO_UUID.toString();
        return !one.equals(other) && !one.equals(none) && !other.equals(none);
    }

    private void remove(PartitionState partition) {
        // Wakes those that were saved as idle, which would not hold the watermark once this one has gone.
        partitions.tick(pipeline);
        pipeline.removePartition(partition.number);
        partitions.remove(partition);
    }
}
