package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.awaitPushed;
import static dev.tidemark.kafka.consumer.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.pipeline.Pipeline;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TopicsTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final List<LostRecords> lost = new CopyOnWriteArrayList<>();

    @Test
    void aNewPartitionIsFoundAndHoldsTheWatermark() throws Exception {
        rig.create(1);
        rig.send(0, "a,0");
        KafkaPipeline run = rig.start(rig.builder());
        awaitPushed(run, 1);

        rig.kafka
                .admin()
                .createPartitions(Map.of(rig.topic, NewPartitions.increaseTo(2)))
                .all()
                .get();
        eventually(() -> assertThat(run.status().partitions()).hasSize(2));
        rig.send(0, "a,1000");
        awaitPushed(run, 2);
        rig.send(1, "a,1", "a,1000");
        rig.awaitResults("a@0=2");
    }

    @Test
    void topicsMayBeAddedAndDroppedBetweenRuns() throws Exception {
        String earlier = "earlier-" + rig.topic;
        rig.kafka.createTopic(earlier, 2);
        rig.kafka.send(earlier, 1, List.of("a,0"));
        rig.create(1);
        rig.send(0, "a,1");
        try (KafkaPipeline run = rig.start(rig.builder().topics(earlier))) {
            awaitPushed(run, 1);
        }
        try (KafkaPipeline run = rig.start(rig.builder().topics(rig.topic, earlier))) {
            awaitPushed(run, 2);
        }
        rig.send(0, "a,1000");
        KafkaPipeline run = rig.start(rig.builder());

        rig.awaitResults("a@0=2");
        eventually(() -> assertThat(run.status().partitions())
                .extracting(PartitionStatus::partition)
                .containsExactly(rig.partition(0)));
    }

    @Test
    void aMissingTopicStopsTheRunAndIsNotCreated() throws Exception {
        assertThatThrownBy(rig.start(rig.builder())::await)
                .hasMessageContaining("The topic " + rig.topic + " does not exist");
        assertThat(rig.logged()).singleElement().asString().contains("has stopped", "does not exist");
        assertThat(rig.kafka.admin().listTopics().names().get()).doesNotContain(rig.topic);
    }

    @Test
    void aLoginThatTheBrokerDoesNotOfferStopsTheRun() throws Exception {
        rig.properties.putAll(Map.of(
                "security.protocol", "SASL_PLAINTEXT",
                "sasl.mechanism", "PLAIN",
                "sasl.jaas.config",
                        "org.apache.kafka.common.security.plain.PlainLoginModule required username=a password=b;"));

        assertThatThrownBy(rig.start(rig.builder())::await).hasMessageContainingAll("Kafka refused", "log in");
    }

    @Test
    void aTopicThatIsDeletedDuringTheRunStopsItAndOneMadeAgainIsALoss() throws Exception {
        // Not through the shared producer, which would go on asking for the topic, and so have it made again.
        rig.kafka
                .admin()
                .createTopics(List.of(new NewTopic(rig.topic, 2, (short) 1)))
                .all()
                .get();
        try (var producer = rig.producer()) {
            producer.send(new ProducerRecord<>(rig.topic, 0, null, "a,0")).get();
        }
        KafkaPipeline run = rig.start(rig.builder());
        awaitPushed(run, 1);
        rig.kafka.admin().deleteTopics(List.of(rig.topic)).all().get();
        assertThatThrownBy(run::await).hasMessageContaining("does not exist");

        // It has the offset that is due, so only its id tells.
        rig.create(1);
        rig.send(0, "a,1", "a,2", "a,1000");
        assertThatThrownBy(rig.start(rig.builder())::await).hasMessageContainingAll("made again", "onLostRecords");

        rig.start(rig.builder().onLostRecords(lost::add));
        rig.awaitResults("a@0=3");
        assertThat(lost).extracting(LostRecords::partition).containsExactly(rig.partition(0), rig.partition(1));
    }

    @Test
    void offsetsLostToRetentionStopTheRunUntilAHandlerAcceptsThat() throws Exception {
        rig.create(1);
        rig.send(0, "a,0");
        try (KafkaPipeline run = rig.start(rig.builder())) {
            awaitPushed(run, 1);
        }
        rig.send(0, "a,1", "a,2", "a,3", "a,1000");
        rig.kafka
                .admin()
                .deleteRecords(Map.of(rig.partition(0), RecordsToDelete.beforeOffset(3)))
                .all()
                .get();
        assertThatThrownBy(rig.start(rig.builder())::await)
                .hasMessageContainingAll(rig.topic + "-0", "offsets 1 to 2", "retention", "onLostRecords");

        rig.start(rig.builder().onLostRecords(lost::add));
        rig.awaitResults("a@0=2");
        assertThat(lost)
                .singleElement()
                .extracting(LostRecords::dueOffset, LostRecords::nextOffset)
                .containsExactly(1L, 3L);
    }

    /** One broker cannot lose an election, so the snapshot is moved past the log's end instead, with and without an epoch. */
    @ParameterizedTest
    @ValueSource(ints = {0, -1})
    void aLogThatIsShorterThanTheSnapshotSaysIsALoss(int leaderEpoch) throws Exception {
        rig.create(1);
        rig.send(0, "a,0");
        String topicId = rig.kafka
                .admin()
                .describeTopics(List.of(rig.topic))
                .allTopicNames()
                .get()
                .get(rig.topic)
                .topicId()
                .toString();
        try (var pipeline = Pipeline.builder(rig.builder().job).start(result -> {})) {
            pipeline.snapshot(Map.of(
                            "tidemark kafka",
                            "format=1 tombstones=0 unreadable=0",
                            rig.topic + "-0",
                            "offset=5 leaderEpoch=" + leaderEpoch + " topicId=" + topicId + " number=0"))
                    .save(rig.folder.resolve("snapshot"));
        }
        assertThatThrownBy(rig.start(rig.builder())::await)
                .hasMessageContainingAll("from offset 5", "cut back to offset 1");

        rig.start(rig.builder().onLostRecords(lost::add));
        eventually(() -> assertThat(lost).hasSize(1));
        rig.send(0, "b,0", "b,1000");
        rig.awaitResults("b@0=1");
    }
}
