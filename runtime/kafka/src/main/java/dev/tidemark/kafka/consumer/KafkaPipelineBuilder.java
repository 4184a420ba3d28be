package dev.tidemark.kafka.consumer;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.PipelineBuilder;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.Millis;
import java.io.Flushable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * The options of a {@link KafkaPipeline}. {@link #consumer}, {@link #topics} and {@link #folder} are required. It is for
 * one thread; later changes do not reach a run that has started.
 *
 * @param <T> the event
 * @param <R> the result
 */
public final class KafkaPipelineBuilder<T, R> {
    final Job<T, R> job;
    final Deserializer<? extends T> deserializer;
    final List<Consumer<? super PipelineBuilder<T, R>>> options = new ArrayList<>();
    List<String> topics = List.of();
    long snapshotMillis = 10_000;
    Flushable flush = () -> {};

    @Nullable
    BiConsumer<? super ConsumerRecord<byte[], byte[]>, ? super Exception> onUnreadable;

    @Nullable
    Consumer<? super LostRecords> onLostRecords;

    private @Nullable ClientSettings settings;
    private @Nullable Path folder;

    KafkaPipelineBuilder(Job<T, R> job, Deserializer<? extends T> deserializer) {
        this.job = Objects.requireNonNull(job, "The job is null");
        this.deserializer = Objects.requireNonNull(deserializer, "The deserializer is null");
        if (Declaration.of(job.plan().strategy()).sourceWatermarks()) {
            throw new IllegalArgumentException("The job's strategy is withSourceWatermarks(), but Kafka supplies no"
                    + " watermarks, so no window would fire. Declare a policy, such as outOfOrderness.");
        }
    }

    /**
     * Sets the properties of Kafka's consumer, as a {@code Map} or {@code Properties}. With a {@code group.id}, each
     * snapshot's offsets are committed for lag monitors; they are never read back. {@code auto.offset.reset} says only
     * where a topic starts that no snapshot knows: {@code earliest}, the default, or {@code latest}. {@code
     * isolation.level} is {@code read_committed} unless you set it.
     *
     * @throws IllegalArgumentException if a property cannot work here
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
        for (String name : names) {
            if (!Objects.requireNonNull(name, "A topic is null").matches("[a-zA-Z0-9._-]+")) {
                throw new IllegalArgumentException("\"" + name + "\" is no topic's name, which has only ASCII letters,"
                        + " digits, '.', '_' and '-'. Give each topic as an argument of its own.");
            }
        }
        topics = List.copyOf(new TreeSet<>(names));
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
        if (settings == null || topics.isEmpty() || folder == null) {
            String missing =
                    settings == null ? "consumer(properties)" : topics.isEmpty() ? "topics(names)" : "folder(path)";
            throw new IllegalStateException("A KafkaPipeline needs " + missing + " before start");
        }
        return new KafkaPipeline(Run.open(this, settings, folder, sink), "tidemark-kafka-" + topics.get(0));
    }
}
