package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.awaitPushed;
import static dev.tidemark.kafka.consumer.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Where a topic starts that no snapshot knows. */
class StartTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void anInstantStartsEachPartitionAtItsFirstRecordFromThenOrAtItsEndAndASnapshotOverrulesIt() throws Exception {
        rig.create(3);
        sendStamped(rig.topic, 0, 0, 999, 1000, 1001);
        sendStamped(rig.topic, 1, 0, 1);
        try (KafkaPipeline run = rig.start(rig.builder().startAt(at(1000)))) {
            awaitPushed(run, 2);
        }

        // A topic that is added later starts at the instant of that run.
        String added = rig.topic + ".added";
        rig.kafka.createTopic(added, 1);
        sendStamped(added, 0, 1500, 2000);
        sendStamped(rig.topic, 0, 2000);
        sendStamped(rig.topic, 1, 1002, 2000);
        sendStamped(rig.topic, 2, 2000);
        rig.start(rig.builder().topics(rig.topic, added).startAt(at(2000)));
        rig.awaitResults("a@1000=3");
    }

    @Test
    void anInstantDoesNotPassATransactionThatIsStillOpen() throws Exception {
        rig.create(1);
        sendStamped(rig.topic, 0, 0);
        try (var producer = rig.transactionalProducer()) {
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(rig.topic, 0, null, "open,1000")).get();
            KafkaPipeline run = rig.start(rig.builder().startAt(at(1000)));
            eventually(() -> assertThat(run.status().lastSnapshot()).isPresent());
            producer.commitTransaction();
        }
        rig.send(0, "a,2000");

        rig.awaitResults("open@1000=1");
    }

    @Test
    void aGroupsOffsetsStartTheFirstRunAlsoIfTheRunCommitsToThatGroup() throws Exception {
        rig.create(2);
        rig.send(0, "done,0", "done,1", "a,2");
        rig.send(1, "a,3");
        commit(2);
        rig.properties.put("group.id", rig.topic);
        var builder = rig.builder().startAtOffsetsOf(rig.topic);
        try (KafkaPipeline run = rig.start(builder)) {
            awaitPushed(run, 2);
        }
        assertThat(rig.logged()).anyMatch(line -> line.contains("no offsets for [" + rig.topic + "-1]"));

        commit(0);
        rig.send(0, "a,1000");
        rig.send(1, "a,1000");
        rig.start(builder);
        rig.awaitResults("a@0=2");
    }

    @Test
    void aGroupThatDoesNotExistIsNamedAndAutoOffsetResetDecides() throws Exception {
        rig.create(1);
        rig.send(0, "old,0");
        rig.properties.put("auto.offset.reset", "latest");
        KafkaPipeline run = rig.start(rig.builder().startAtOffsetsOf("misspelt"));
        eventually(() -> assertThat(run.status().lastSnapshot()).isPresent());
        rig.send(0, "new,0", "new,1000");

        rig.awaitResults("new@0=1");
        assertThat(rig.logged()).anyMatch(line -> line.contains("misspelt has no offsets") && line.contains("latest"));
    }

    @Test
    void aGroupsOffsetThatRetentionHasDeletedIsALoss() throws Exception {
        rig.create(1);
        rig.send(0, "a,0", "a,1", "a,2");
        commit(1);
        rig.kafka
                .admin()
                .deleteRecords(Map.of(rig.partition(0), RecordsToDelete.beforeOffset(2)))
                .all()
                .get();

        assertThatThrownBy(rig.start(rig.builder().startAtOffsetsOf(rig.topic))::await)
                .hasMessageContainingAll("from offset 1", "retention", "onLostRecords");
    }

    private static Instant at(long time) {
        return Instant.ofEpochMilli(Reading.START + time);
    }

    private void sendStamped(String topic, int partition, long... times) throws Exception {
        List<ProducerRecord<String, String>> records = LongStream.of(times)
                .mapToObj(
                        at -> new ProducerRecord<String, String>(topic, partition, Reading.START + at, null, "a," + at))
                .toList();
        rig.kafka.send(records);
    }

    private void commit(long offset) throws Exception {
        rig.kafka
                .admin()
                .alterConsumerGroupOffsets(rig.topic, Map.of(rig.partition(0), new OffsetAndMetadata(offset)))
                .all()
                .get();
    }
}
