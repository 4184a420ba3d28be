package dev.tidemark.kafka.consumer;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;

/** Kafka's consumer: it fills the partitions' queues, and is paused for those whose turn it is not. */
final class Fetcher implements AutoCloseable {
    private static final int WAITING_IN_ALL = 50_000;
    private static final int WAITING_IN_ONE = 1_000;

    /** With this much left in one partition, fetching is worth more than the latency of the quiet ones. */
    private static final long BACKLOG = 1_000;

    private final KafkaConsumer<ByteBuffer, ByteBuffer> consumer;
    private final Partitions partitions;
    private Set<Partition> assigned = Set.of();

    Fetcher(ClientSettings settings, Partitions partitions) {
        // Records are deserialized at their turn, so that a bad one stops the run exactly there.
        consumer =
                new KafkaConsumer<>(settings.forConsumer(), new ByteBufferDeserializer(), new ByteBufferDeserializer());
        this.partitions = partitions;
    }

    /** Follows a change in the set of partitions. */
    void assign() {
        consumer.assign(partitions.all().stream().map(partition -> partition.id).toList());
        for (Partition partition : partitions.all()) {
            if (!assigned.contains(partition)) {
                seek(partition, partition.position().next());
                consumer.resume(List.of(partition.id));
            }
        }
        assigned = Set.copyOf(partitions.all());
    }

    void seek(Partition partition, OffsetAndMetadata next) {
        consumer.seek(partition.id, next);
        partition.fetchedUpTo(next);
    }

    /** Fetches, and throws an {@link OffsetOutOfRangeException} if a partition does not have the offset that is due. */
    void fetch(Duration wait) {
        pauseAndResume();
        ConsumerRecords<ByteBuffer, ByteBuffer> records = consumer.poll(wait);
        for (TopicPartition id : records.partitions()) {
            List<ConsumerRecord<ByteBuffer, ByteBuffer>> batch = records.records(id);
            if (!batch.isEmpty()) {
                Partition partition = Objects.requireNonNull(partitions.get(id));
                partition.waiting.addAll(batch);
                // An interceptor that builds its own ConsumerRecords may leave nextOffsets out.
                ConsumerRecord<?, ?> last = batch.get(batch.size() - 1);
                partition.fetchedUpTo(new OffsetAndMetadata(last.offset() + 1, last.leaderEpoch(), ""));
            }
        }
        // These also pass the markers of transactions, aborted records and what compaction has removed.
        records.nextOffsets()
                .forEach(
                        (id, next) -> Objects.requireNonNull(partitions.get(id)).fetchedUpTo(next));
    }

    private void pauseAndResume() {
        List<Partition> all = partitions.all();
        int full = Math.max(1, Math.min(WAITING_IN_ONE, WAITING_IN_ALL / all.size()));
        boolean backlog = false;
        for (Partition partition : all) {
            backlog |= partition.unfetched() > BACKLOG;
        }
        for (Partition partition : all) {
            // A fetch for quiet partitions alone waits at the broker, and no other is sent to it meanwhile.
            boolean quiet = backlog && partition.endIsKnown() && partition.unfetched() == 0;
            boolean pause = quiet || partition.waiting.size() >= full;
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
    @SuppressWarnings("deprecation") // Its successor is not in kafka-clients 4.0.
    public void close() {
        consumer.close(Duration.ofSeconds(1));
    }
}
