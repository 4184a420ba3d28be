package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.awaitPushed;
import static dev.tidemark.kafka.consumer.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.Snapshot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Public, since Kafka makes the interceptors by reflection. */
public class InterceptorTest {
    @RegisterExtension
    final Rig rig = new Rig();

    /** Builds its own records, without their next offsets, as tracing agents do. */
    public static class Rebuilding implements ConsumerInterceptor<byte[], byte[]> {
        @Override
        @SuppressWarnings("deprecation") // The constructor that code for clients before 4.0 calls.
        public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
            Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> copy = new HashMap<>();
            for (TopicPartition id : records.partitions()) {
                copy.put(id, records.records(id).stream().filter(this::keeps).toList());
            }
            return new ConsumerRecords<>(copy);
        }

        boolean keeps(ConsumerRecord<byte[], byte[]> record) {
            return true;
        }

        @Override
        public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }

    public static class DroppingX extends Rebuilding {
        @Override
        boolean keeps(ConsumerRecord<byte[], byte[]> record) {
            return record.value()[0] != 'x';
        }
    }

    @Test
    void markersOfTransactionsArePassedThoughTheRecordsAreRebuilt() throws Exception {
        rig.create(2);
        try (var producer = rig.transactionalProducer()) {
            producer.beginTransaction();
            Rig.send(producer, rig.partition(0), "a,0");
            for (int second = 0; second < 100; second++) {
                Rig.send(producer, rig.partition(1), "a," + 1000L * second);
            }
            producer.commitTransaction();
        }
        rig.properties.put("interceptor.classes", Rebuilding.class.getName());

        try (KafkaPipeline run = rig.start(rig.builder())) {
            awaitPushed(run, 101);
            eventually(() -> assertThat(run.status().lag()).hasValue(0));
        }
        // With the epoch, the next run can still tell a log that was cut back.
        assertThat(Snapshot.load(rig.folder.resolve("snapshot")).positions().get(rig.topic + "-0"))
                .startsWith("offset=2 leaderEpoch=0 ");
    }

    @Test
    void recordsThatAnInterceptorDropsArePassed() throws Exception {
        rig.create(3);
        rig.send(0, "x,0");
        rig.send(1, "a,0", "x,1");
        rig.send(2, "a,0", "a,1000", "a,2000");
        rig.properties.put("interceptor.classes", DroppingX.class.getName());
        KafkaPipeline run = rig.start(rig.builder());

        awaitPushed(run, 4);
        eventually(() -> assertThat(run.status().lag()).hasValue(0));
    }
}
