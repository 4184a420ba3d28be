package dev.tidemark.kafka;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.TimestampExtractor;

/** Puts a tombstone after every version before it, since in a versioned store it replaces one of the same time. */
final class VersionExtractor implements TimestampExtractor {
    private final StrategyExtractor<?> events;

    /** A partition's time, while only tombstones have it. A run of them must not add a millisecond each. */
    private final Map<TopicPartition, Long> tombstoneTimes = new ConcurrentHashMap<>();

    VersionExtractor(StrategyExtractor<?> events) {
        this.events = events;
    }

    @Override
    public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        if (record.value() != null) {
            long time = events.extract(record, partitionTime);
            if (time >= partitionTime) {
                tombstoneTimes.remove(partition);
            }
            return time;
        }
        boolean free =
                partitionTime == Long.MAX_VALUE || Long.valueOf(partitionTime).equals(tombstoneTimes.get(partition));
        long earliest = Math.max(free ? partitionTime : partitionTime + 1, 0);
        long time = events.isBeyondMaxFuture(record.timestamp()) ? earliest : Math.max(earliest, record.timestamp());
        tombstoneTimes.put(partition, time);
        return time;
    }
}
