package dev.tidemark.kafka.consumer;

import dev.tidemark.join.Either;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.PipelineBuilder;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.Millis;
import java.io.Flushable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * The options of a {@link KafkaPipeline}. {@link #consumer} and {@link #folder} are required, and except in a join {@link #topics}. It is for
 * one thread; later changes do not reach a run that has started.
 *
 * @param <T> the event
 * @param <R> the result
 */
public final class KafkaPipelineBuilder<T, R> {
    final Job<T, R> job;
    final Function<? super ConsumerRecord<byte[], byte[]>, ? extends @Nullable T> toEvent;
    final List<Consumer<? super PipelineBuilder<T, R>>> options = new ArrayList<>();

    /** Empty unless the job is a join. */
    final Set<String> rightTopics;

    List<String> topics = List.of();
    StartOffsets startOffsets = StartOffsets.byReset();
    long snapshotMillis = 10_000;
    Flushable flush = () -> {};

    @Nullable
    Pattern pattern;

    @Nullable
    BiConsumer<? super ConsumerRecord<byte[], byte[]>, ? super Exception> onUnreadable;

    @Nullable
    Consumer<? super LostRecords> onLostRecords;

    private @Nullable ClientSettings settings;
    private @Nullable Path folder;

    KafkaPipelineBuilder(Job<T, R> job, Deserializer<? extends T> deserializer) {
        this(job, ofValues(deserializer));
    }

    KafkaPipelineBuilder(
            Job<T, R> job, Function<? super ConsumerRecord<byte[], byte[]>, ? extends @Nullable T> toEvent) {
        this(job, toEvent, Set.of());
    }

    private KafkaPipelineBuilder(
            Job<T, R> job,
            Function<? super ConsumerRecord<byte[], byte[]>, ? extends @Nullable T> toEvent,
            Set<String> rightTopics) {
        this.job = Objects.requireNonNull(job, "The job is null");
        this.toEvent = toEvent;
        this.rightTopics = rightTopics;
        Declaration declared = Declaration.of(job.plan().strategy());
        if (declared.isJoin() == rightTopics.isEmpty()) {
            throw new IllegalArgumentException(
                    declared.isJoin()
                            ? "The job is a join, so each side needs its own topics. Start with KafkaPipeline.join."
                            : "The job is no join. Start with KafkaPipeline.builder or KafkaPipeline.fromRecords.");
        }
        if (declared.ofPartition(0).processingTime() != declared.ofPartition(1).processingTime()) {
            throw new IllegalArgumentException("Only one side of the join is in processing time, so a backlog has no"
                    + " order in which to read both. Give that side WatermarkStrategy.forRecordTimestamps().");
        }
        if (declared.sourceWatermarks()) {
            throw new IllegalArgumentException("The job's strategy is withSourceWatermarks(), but Kafka supplies no"
                    + " watermarks, so no window would fire. Declare a policy, such as outOfOrderness.");
        }
    }

    static <A, B, R> KafkaPipelineBuilder<Either<A, B>, R> ofJoin(
            Job<Either<A, B>, R> job, KafkaSide<? extends A> left, KafkaSide<? extends B> right) {
        Set<String> rightTopics = Set.copyOf(right.topics);
        for (String topic : left.topics) {
            if (rightTopics.contains(topic)) {
                throw new IllegalArgumentException("The topic " + topic + " is on both sides of the join, but a"
                        + " partition can have the watermarks of only one. Write each side to topics of its own.");
            }
        }
        Function<ConsumerRecord<byte[], byte[]>, @Nullable Either<A, B>> toEvent = record -> {
            if (rightTopics.contains(record.topic())) {
                B event = right.toEvent.apply(record);
                return event == null ? null : Either.right(event);
            }
            A event = left.toEvent.apply(record);
            return event == null ? null : Either.left(event);
        };
        var builder = new KafkaPipelineBuilder<>(job, toEvent, rightTopics);
        builder.topics =
                Stream.concat(left.topics.stream(), right.topics.stream()).toList();
        return builder;
    }

    /** A deserializer gets no tombstone. It gets a buffer, as from Kafka's own consumer, unless it would only copy that. */
    static <T> Function<ConsumerRecord<byte[], byte[]>, @Nullable T> ofValues(Deserializer<T> deserializer) {
        boolean takesBuffers = Arrays.stream(deserializer.getClass().getMethods())
                .anyMatch(method -> method.getDeclaringClass() != Deserializer.class
                        && List.of(method.getParameterTypes()).contains(ByteBuffer.class));
        return record -> record.value() == null
                ? null
                : takesBuffers
                        ? deserializer.deserialize(record.topic(), record.headers(), ByteBuffer.wrap(record.value()))
                        : deserializer.deserialize(record.topic(), record.headers(), record.value());
    }

    /**
     * Sets the properties of Kafka's consumer, as a {@code Map} or {@code Properties}. With a {@code group.id}, each
     * snapshot's offsets are committed for lag monitors; a snapshot overrules them. {@code auto.offset.reset} says only
     * where a topic starts that no snapshot knows: {@code earliest}, the default, or {@code latest}. {@code
     * isolation.level} is {@code read_committed} unless you set it.
     *
     * @throws IllegalArgumentException if a property cannot work here
     * @throws IllegalStateException if kafka-clients is older than 3.7
     */
    public KafkaPipelineBuilder<T, R> consumer(Map<?, ?> properties) {
        settings = new ClientSettings(Objects.requireNonNull(properties, "The properties are null"));
        return this;
    }

    /** Sets the topics, which must exist. All their partitions are read, also those that are added later. */
    public KafkaPipelineBuilder<T, R> topics(String... names) {
        return topics(Arrays.asList(names));
    }

    /** Sets the topics, as {@link #topics(String...)} does. */
    public KafkaPipelineBuilder<T, R> topics(Collection<String> names) {
        refuseIfJoin();
        topics = checkedNames(names);
        pattern = null;
        return this;
    }

    private void refuseIfJoin() {
        if (!rightTopics.isEmpty()) {
            throw new IllegalStateException("The topics of a join are those of its sides; give them to KafkaSide.of");
        }
    }

    static List<String> checkedNames(Collection<String> names) {
        for (String name : names) {
            if (!Objects.requireNonNull(name, "A topic is null").matches("[a-zA-Z0-9._-]+")) {
                throw new IllegalArgumentException("\"" + name + "\" is no topic's name, which has only ASCII letters,"
                        + " digits, '.', '_' and '-'. Give each topic as an argument of its own.");
            }
        }
        return List.copyOf(new TreeSet<>(names));
    }

    /**
     * Reads the topics whose whole names match, in place of named ones. Topics that are made later are read too, and
     * {@code auto.offset.reset=latest} does not apply to them. If none matches, the run waits for one.
     */
    public KafkaPipelineBuilder<T, R> topics(Pattern pattern) {
        refuseIfJoin();
        this.pattern = Objects.requireNonNull(pattern, "The pattern is null");
        topics = List.of();
        return this;
    }

    /**
     * Starts each partition of a topic that no snapshot knows at its first record whose Kafka timestamp is at or after
     * this time, or at its end if it has none. It replaces {@link #startAtOffsetsOf} and {@code auto.offset.reset}.
     *
     * @throws IllegalArgumentException if the time is before 1970
     */
    public KafkaPipelineBuilder<T, R> startAt(Instant time) {
        if (Objects.requireNonNull(time, "The time is null").isBefore(Instant.EPOCH)
                || time.isAfter(Instant.ofEpochMilli(Long.MAX_VALUE))) {
            throw new IllegalArgumentException("startAt is " + time + ", but Kafka's timestamps are milliseconds since"
                    + " 1970. To start at the earliest or the latest offsets, set auto.offset.reset instead.");
        }
        startOffsets = StartOffsets.at(time);
        return this;
    }

    /**
     * Starts a topic that no snapshot knows at the offsets that a consumer group has committed. A partition without one
     * follows {@code auto.offset.reset}, and is logged. The group is only read. It replaces {@link #startAt}.
     */
    public KafkaPipelineBuilder<T, R> startAtOffsetsOf(String group) {
        if (Objects.requireNonNull(group, "The group is null").isBlank()) {
            throw new IllegalArgumentException("startAtOffsetsOf needs a consumer group's id, but it is blank");
        }
        startOffsets = StartOffsets.ofGroup(group);
        return this;
    }

    /** Sets the folder for the snapshot. It is made if need be, must outlive the process, and serves one job. */
    public KafkaPipelineBuilder<T, R> folder(Path folder) {
        this.folder = Objects.requireNonNull(folder, "The folder is null");
        return this;
    }

    /** Sets the time from the end of one snapshot to the start of the next; the default is 10 seconds. */
    public KafkaPipelineBuilder<T, R> snapshotInterval(Duration interval) {
        snapshotMillis = Millis.positive("The snapshot interval", interval);
        return this;
    }

    /**
     * Sets what runs before each snapshot. It must return only when all that the sink and the handlers have taken is
     * safe, and throw otherwise, since what came before a snapshot never comes again.
     */
    public KafkaPipelineBuilder<T, R> flush(Flushable flush) {
        this.flush = Objects.requireNonNull(flush, "The flush is null");
        return this;
    }

    /**
     * Sets options of the pipeline, such as {@code onLate}, {@code onInvalid}, {@code codec} and {@code maxOpenWindows}.
     * Calls add up. The run itself sets the partitions, the source and the snapshot to restore.
     */
    public KafkaPipelineBuilder<T, R> pipeline(Consumer<? super PipelineBuilder<T, R>> options) {
        this.options.add(Objects.requireNonNull(options, "The options are null"));
        return this;
    }

    /**
     * Receives each record on which the deserializer threw or gave null, with the cause; the run then passes over it.
     * Without a handler, such a record stops the run.
     */
    public KafkaPipelineBuilder<T, R> onUnreadable(
            BiConsumer<? super ConsumerRecord<byte[], byte[]>, ? super Exception> handler) {
        onUnreadable = Objects.requireNonNull(handler, "The onUnreadable handler is null");
        return this;
    }

    /**
     * Is told when a partition no longer has the offset that is due; the run then goes on with what is there. Without a
     * handler, that stops the run.
     */
    public KafkaPipelineBuilder<T, R> onLostRecords(Consumer<? super LostRecords> handler) {
        onLostRecords = Objects.requireNonNull(handler, "The onLostRecords handler is null");
        return this;
    }

    /**
     * Locks the folder, restores its snapshot if there is one, and starts the run. It does not wait for a broker.
     *
     * @throws IOException if the folder is in use or cannot be written, or if its snapshot cannot be read
     * @throws IllegalArgumentException if the snapshot is of another job
     * @throws IllegalStateException if a required option is missing
     */
    public KafkaPipeline start(Consumer<? super R> sink) throws IOException {
        Objects.requireNonNull(sink, "The sink is null");
        boolean noTopics = topics.isEmpty() && pattern == null;
        if (settings == null || noTopics || folder == null) {
            String missing = settings == null ? "consumer(properties)" : noTopics ? "topics(names)" : "folder(path)";
            throw new IllegalStateException("A KafkaPipeline needs " + missing + " before start");
        }
        return new KafkaPipeline(
                Run.open(this, settings, folder, sink),
                "tidemark-kafka-" + (pattern == null ? topics.get(0) : pattern));
    }
}
