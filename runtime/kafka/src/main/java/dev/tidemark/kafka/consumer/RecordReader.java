package dev.tidemark.kafka.consumer;

import dev.tidemark.pipeline.Pipeline;
import java.nio.ByteBuffer;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** Makes an event of a record and pushes it, or accounts for a record that is none. */
final class RecordReader<T> {
    private final Pipeline<T> pipeline;
    private final Deserializer<? extends T> deserializer;
    private final @Nullable BiConsumer<? super ConsumerRecord<byte[], byte[]>, ? super Exception> onUnreadable;
    private boolean saidTombstone;
    long tombstones;
    long unreadable;

    RecordReader(Pipeline<T> pipeline, KafkaPipelineBuilder<T, ?> options, Positions restored) {
        this.pipeline = pipeline;
        deserializer = options.deserializer;
        onUnreadable = options.onUnreadable;
        tombstones = restored.tombstones();
        unreadable = restored.unreadable();
    }

    void push(int partition, ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        ByteBuffer value = record.value();
        if (value == null) {
            tombstone(record);
            return;
        }
        T event;
        try {
            // A duplicate, since a deserializer may move the buffer that the handler is to see whole.
            event = deserializer.deserialize(record.topic(), record.headers(), value.duplicate());
        } catch (Exception e) {
            unreadable(record, e);
            return;
        }
        if (event == null) {
            unreadable(record, new SerializationException("The deserializer gave null"));
            return;
        }
        try {
            pipeline.push(partition, event, record.timestamp());
        } catch (Exception e) {
            throw KafkaPipelineException.likeACrash("The job or its sink threw at " + place(record), e);
        }
    }

    private void tombstone(ConsumerRecord<?, ?> record) {
        tombstones++;
        if (!saidTombstone) {
            saidTombstone = true;
            Log.warn("The record at " + place(record) + " is a tombstone. It has no value, so it is no event and takes"
                    + " nothing out of a window. Further ones are only counted, in status().");
        }
    }

    private void unreadable(ConsumerRecord<ByteBuffer, ByteBuffer> record, Exception cause) {
        String problem = "The record at " + place(record) + " cannot be deserialized: " + cause + ".";
        if (onUnreadable == null) {
            throw KafkaPipelineException.betweenRecords(
                    problem + " Mend the deserializer, or set onUnreadable to receive such records and go on.", cause);
        }
        try {
            onUnreadable.accept(withArrays(record), cause);
        } catch (RuntimeException e) {
            throw KafkaPipelineException.betweenRecords(problem + " The onUnreadable handler threw " + e, e);
        }
        unreadable++;
    }

    private static ConsumerRecord<byte[], byte[]> withArrays(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        return new ConsumerRecord<>(
                record.topic(),
                record.partition(),
                record.offset(),
                record.timestamp(),
                record.timestampType(),
                record.serializedKeySize(),
                record.serializedValueSize(),
                record.key() == null ? null : bytes(record.key()),
                bytes(record.value()),
                record.headers(),
                record.leaderEpoch());
    }

    private static byte[] bytes(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.duplicate().get(bytes);
        return bytes;
    }

    private static String place(ConsumerRecord<?, ?> record) {
        return "offset " + record.offset() + " of " + record.topic() + "-" + record.partition();
    }
}
