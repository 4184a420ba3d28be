package dev.tidemark.kafka.consumer;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * The topics of one side of a join, and how their records become events. See {@link KafkaPipeline#join}. Immutable.
 *
 * @param <T> the event
 */
public final class KafkaSide<T> {
    final List<String> topics;
    final Function<? super ConsumerRecord<byte[], byte[]>, ? extends @Nullable T> toEvent;

    private KafkaSide(
            Function<? super ConsumerRecord<byte[], byte[]>, ? extends @Nullable T> toEvent, String[] topics) {
        if (topics.length == 0) {
            throw new IllegalArgumentException("A side of a join needs at least one topic");
        }
        this.topics = KafkaPipelineBuilder.checkedNames(Arrays.asList(topics));
        this.toEvent = toEvent;
    }

    /** Returns a side whose events are the values of these topics, as for {@link KafkaPipeline#builder}. */
    public static <T> KafkaSide<T> of(Deserializer<? extends T> deserializer, String... topics) {
        return new KafkaSide<>(
                KafkaPipelineBuilder.ofValues(Objects.requireNonNull(deserializer, "The deserializer is null")),
                topics);
    }

    /** Returns a side whose events are made of whole records, as for {@link KafkaPipeline#fromRecords}. */
    public static <T> KafkaSide<T> fromRecords(
            Function<? super ConsumerRecord<byte[], byte[]>, ? extends @Nullable T> toEvent, String... topics) {
        return new KafkaSide<>(Objects.requireNonNull(toEvent, "The function is null"), topics);
    }
}
