package dev.tidemark.kafka.consumer;

import dev.tidemark.kafka.consumer.ClientSettings.FetchLimits;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/** Kafka's consumer: it fills the partitions' queues, and is paused for those whose turn it is not. */
final class Fetcher implements AutoCloseable {
    /** With this much left in one partition, fetching is worth more than the latency of the quiet ones. */
    private static final long BACKLOG = 1_000;

    private final ClientSettings settings;
    private final PartitionStates partitions;
    private FetchLimits limits;
    private KafkaConsumer<byte[], byte[]> consumer;
    private Set<PartitionState> assigned = Set.of();

    /** The highest mean size of records among the polls that gave a partition far more than its queue takes. */
    private long bytesPerLargeRecord;

    Fetcher(ClientSettings settings, PartitionStates partitions) {
        this.settings = settings;
        this.partitions = partitions;
        limits = limitsNow();
        consumer = open(settings, limits);
    }

    /** Records are deserialized at their turn, so that a bad one stops the run exactly there. */
    private static KafkaConsumer<byte[], byte[]> open(ClientSettings settings, FetchLimits limits) {
        return new KafkaConsumer<>(
                settings.forConsumer(limits), new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    private FetchLimits limitsNow() {
        return FetchLimits.of(partitions.all().size(), bytesPerLargeRecord);
    }

    /** Follows a change in the set of partitions, or in the limits. */
    void assign() {
        FetchLimits before = limits;
        limits = limitsNow();
        // A consumer's settings are fixed, and the partitions and records were not known when it was made.
        if (limits.asksLessOfKafkaThan(before)) {
            close();
            consumer = open(settings, limits);
            assigned = Set.of();
        }
        consumer.assign(partitions.all().stream().map(partition -> partition.id).toList());
        for (PartitionState partition : partitions.all()) {
            if (!assigned.contains(partition)) {
                seek(partition, partition.fetchPosition());
                consumer.resume(List.of(partition.id));
                partition.paused = false;
            }
        }
        assigned = Set.copyOf(partitions.all());
    }

    void seek(PartitionState partition, OffsetAndMetadata next) {
        consumer.seek(partition.id, next);
        partition.restartAt(next);
    }

    /** Fetches, and throws an {@link OffsetOutOfRangeException} if a partition does not have the offset that is due. */
    void fetch(Duration wait) {
        // While no broker answers, Kafka's consumer would log a line at each poll.
        if (!partitions.anyEndIsKnown()) {
            LockSupport.parkNanos(wait.toNanos());
            return;
        }
        pauseAndResume();
        ConsumerRecords<byte[], byte[]> records = consumer.poll(wait);
        for (TopicPartition id : records.partitions()) {
            enqueue(Objects.requireNonNull(partitions.get(id)), records.records(id));
        }
        // Only now, since asking for a position may throw, and records that the consumer has handed over would be lost.
        for (PartitionState partition : partitions.all()) {
            boolean got = !partition.paused && !records.records(partition.id).isEmpty();
            if (got || (partition.waiting.isEmpty() && partition.unfetched() > 0)) {
                followPosition(partition, got);
            }
        }
        if (bytesPerLargeRecord > 0 && limitsNow().asksLessOfKafkaThan(limits)) {
            assign();
        }
    }

    private void enqueue(PartitionState partition, List<ConsumerRecord<byte[], byte[]>> batch) {
        if (batch.isEmpty()) {
            return;
        }
        long bytes = 0;
        for (ConsumerRecord<byte[], byte[]> record : batch) {
            partition.waiting.add(record);
            bytes += length(record.key()) + length(record.value());
            // Until a header has been read, it points into the broker's whole response, and keeps that in memory.
            for (Header header : record.headers().toArray()) {
                bytes += header.key().length() + length(header.value());
            }
        }
        partition.bytesPerRecord = bytes / batch.size();
        if (bytes > 2L * limits.queueBytes()) {
            bytesPerLargeRecord = Math.max(bytesPerLargeRecord, partition.bytesPerRecord);
        }
        ConsumerRecord<?, ?> last = batch.get(batch.size() - 1);
        partition.fetchedUpTo(new OffsetAndMetadata(last.offset() + 1, last.leaderEpoch(), ""));
    }

    private static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }

    /**
     * The consumer's position also passes markers of transactions, aborted records and what compaction or an interceptor
     * has removed. So does {@code nextOffsets()}, but clients before 4.0 lack it, and an interceptor may leave it out.
     */
    private void followPosition(PartitionState partition, boolean gotRecords) {
        try {
            long position = consumer.position(partition.id, Duration.ZERO);
            partition.passUpTo(position);
            // Before its first fetch the consumer has no lag, and would ask the broker for it.
            if (gotRecords) {
                partition.readableUpTo(
                        position + consumer.currentLag(partition.id).orElse(0));
            }
        } catch (TimeoutException e) {
            // The consumer is checking its position with a new leader. A later poll will tell.
        }
    }

    private void pauseAndResume() {
        List<PartitionState> all = partitions.all();
        boolean backlog = false;
        for (PartitionState partition : all) {
            backlog |= partition.unfetched() > BACKLOG;
        }
        for (PartitionState partition : all) {
            // A fetch for quiet partitions alone waits at the broker, and no other is sent to it meanwhile.
            boolean quiet = backlog && partition.endIsKnown() && partition.unfetched() == 0;
            boolean pause = quiet || limits.isFull(partition.waiting.size(), partition.bytesPerRecord);
            if (pause != partition.paused) {
                partition.paused = pause;
                if (pause) {
                    consumer.pause(List.of(partition.id));
                } else {
                    consumer.resume(List.of(partition.id));
                }
            }
        }
    }

    @Override
    @SuppressWarnings("deprecation") // Its successor is not in kafka-clients before 4.1.
    public void close() {
        consumer.close(Duration.ofSeconds(1));
    }
}
