package dev.tidemark.kafka.consumer;

import dev.tidemark.pipeline.Pipeline;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** Makes an event of a record and pushes it, or accounts for a record that is none. */
final class RecordReader<T> {
    private final Pipeline<T> pipeline;
    private final Function<? super ConsumerRecord<byte[], byte[]>, ? extends @Nullable T> toEvent;
    private final @Nullable BiConsumer<? super ConsumerRecord<byte[], byte[]>, ? super Exception> onUnreadable;
    private boolean saidTombstone;
    long tombstones;
    long unreadable;

    RecordReader(Pipeline<T> pipeline, KafkaPipelineBuilder<T, ?> options, Positions restored) {
        this.pipeline = pipeline;
        toEvent = options.toEvent;
        onUnreadable = options.onUnreadable;
        tombstones = restored.tombstones();
        unreadable = restored.unreadable();
    }

    void push(int partition, ConsumerRecord<byte[], byte[]> record) {
        T event;
        try {
            event = toEvent.apply(record);
        } catch (Exception e) {
            unreadable(record, e);
            return;
        }
        if (event == null) {
            if (record.value() == null) {
                tombstone(record);
            } else {
                unreadable(record, new SerializationException("The deserializer gave null"));
            }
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

    private void unreadable(ConsumerRecord<byte[], byte[]> record, Exception cause) {
        String problem = (record.value() == null ? "The tombstone at " : "The record at ") + place(record)
                + " cannot be deserialized: " + cause + ".";
        if (onUnreadable == null) {
            throw KafkaPipelineException.betweenRecords(
                    problem + " Mend the deserializer, or set onUnreadable to receive such records and go on.", cause);
        }
        try {
            onUnreadable.accept(record, cause);
        } catch (RuntimeException e) {
            throw KafkaPipelineException.betweenRecords(problem + " The onUnreadable handler threw " + e, e);
        }
        unreadable++;
    }

    private static String place(ConsumerRecord<?, ?> record) {
        return "offset " + record.offset() + " of " + record.topic() + "-" + record.partition();
    }
}
