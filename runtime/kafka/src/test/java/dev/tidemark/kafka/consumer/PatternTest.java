package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.awaitPushed;
import static dev.tidemark.kafka.consumer.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.kafka.consumer.ClientSettings.FetchLimits;
import dev.tidemark.window.WindowResult;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PatternTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void latestHoldsOnlyForTheTopicsOfTheFirstStartAndLaterOnesAreReadWhole() throws Exception {
        create("a", "old,0");
        create("not", "other,0");
        rig.properties.put("auto.offset.reset", "latest");
        try (KafkaPipeline run = rig.start(builder())) {
            eventually(() -> assertThat(run.status().lastSnapshot()).isPresent());
            create("b", "running,0");
            awaitPushed(run, 1);
        }
        create("c", "down,0", "end,1000");
        write("a", "end,1000");
        write("b", "end,1000");
        rig.start(builder());

        rig.awaitResults("running@0=1", "down@0=1");
    }

    @Test
    void aPatternThatMatchesNothingWaitsAndSaysSoAlsoAcrossARestart() throws Exception {
        rig.properties.put("auto.offset.reset", "latest");
        rig.properties.put("group.id", rig.topic);
        try (KafkaPipeline run = rig.start(builder())) {
            eventually(() -> assertThat(run.status().explanation()).contains("No topic", "matches"));
            assertThat(rig.logged()).singleElement().asString().contains("matches the pattern");
        }
        create("a", "a,0", "a,1000");
        rig.start(builder());

        rig.awaitResults("a@0=1");
    }

    @Test
    void aRunByNamesGoesOnByAPatternAndDropsWhatDoesNotMatch() throws Exception {
        create("a", "a,0");
        create("not", "a,1");
        try (KafkaPipeline run = rig.start(builder().topics(name("a"), name("not")))) {
            awaitPushed(run, 2);
        }
        write("a", "a,1000");
        rig.start(builder());

        rig.awaitResults("a@0=2");
    }

    @Test
    void manyPartitionsThatAppearInTheMiddleOfABacklogRepeatAndLoseNoRecord() throws Exception {
        rig.kafka.createTopic(name("a"), 2);
        try (var producer = rig.transactionalProducer()) {
            // The open transaction keeps the other partition's records waiting in the run.
            producer.beginTransaction();
            Rig.send(producer, new TopicPartition(name("a"), 0), "a,0");
            producer.flush();
            rig.kafka.send(name("a"), 1, Collections.nCopies(3000, "a,1"));
            KafkaPipeline run = rig.start(builder());
            eventually(() -> assertThat(run.status().partitions()).anyMatch(PartitionStatus::paused));
            assertThat(FetchLimits.of(102, 0).responseBytes())
                    .isLessThan(FetchLimits.of(2, 0).responseBytes());
            rig.kafka.createTopic(name("b"), 100);
            eventually(() -> assertThat(run.status().partitions()).hasSize(102));
            producer.commitTransaction();

            eventually(() -> assertThat(run.status().lag()).hasValue(0));
            awaitPushed(run, 3001);
        }
    }

    @Test
    @Tag("slow")
    void aDeletedTopicIsDroppedIfItWasReadAndIsALossIfThatIsUnknown() throws Exception {
        create("a", "a,0");
        create("b", "a,1", "a,1000");
        create("c", "a,2", "a,1000");
        try (KafkaPipeline run = rig.start(builder())) {
            awaitPushed(run, 5);
            eventually(() -> assertThat(run.status().lag()).hasValue(0));
            rig.kafka.admin().deleteTopics(List.of(name("a"))).all().get();
            rig.awaitResults("a@0=3");
        }
        rig.kafka.admin().deleteTopics(List.of(name("b"))).all().get();
        // The broker learns of it after the controller. Until then it gives the end, which shows that nothing was lost.
        eventually(
                () -> assertThat(rig.kafka.admin().listTopics().names().get()).doesNotContain(name("b")));
        write("c", "a,2000");
        assertThatThrownBy(rig.start(builder())::await)
                .hasMessageContainingAll(name("b") + "-0", "was deleted", "onLostRecords");

        List<LostRecords> lost = new CopyOnWriteArrayList<>();
        rig.start(builder().onLostRecords(lost::add));
        rig.awaitResults("a@0=3", "a@1000=2");
        assertThat(lost)
                .singleElement()
                .extracting(LostRecords::dueOffset, LostRecords::nextOffset)
                .containsExactly(2L, -1L);
    }

    private KafkaPipelineBuilder<Reading, WindowResult<String, Long>> builder() {
        return rig.builder().topics(Pattern.compile(rig.topic + "\\.[a-z]"));
    }

    private String name(String suffix) {
        return rig.topic + "." + suffix;
    }

    private void create(String suffix, String... values) throws Exception {
        rig.kafka
                .admin()
                .createTopics(List.of(new NewTopic(name(suffix), 1, (short) 1)))
                .all()
                .get();
        write(suffix, values);
    }

    /** Not through the shared producer, which would go on asking for a deleted topic, and so have it made again. */
    private void write(String suffix, String... values) {
        try (var producer = rig.producer()) {
            for (String value : values) {
                Rig.send(producer, new TopicPartition(name(suffix), 0), value);
            }
        }
    }
}
