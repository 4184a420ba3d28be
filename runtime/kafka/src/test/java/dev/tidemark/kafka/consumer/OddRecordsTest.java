package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.awaitPushed;
import static dev.tidemark.kafka.consumer.Rig.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.watermark.WatermarkStrategy;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class OddRecordsTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void anUnreadableRecordStopsTheRunThereUntilAHandlerTakesIt() throws Exception {
        rig.create(1);
        rig.send(0, "a,0", "a,1000", "a,soon", null, "", "a,2000");
        assertThatThrownBy(rig.start(rig.builder())::await)
                .hasMessageContainingAll("offset 2 of " + rig.topic + "-0", "soon", "onUnreadable")
                .hasCauseInstanceOf(NumberFormatException.class);
        var refusing = rig.builder().onUnreadable((record, cause) -> {
            throw new IllegalStateException("the registry is down");
        });
        assertThatThrownBy(rig.start(refusing)::await).hasMessageContainingAll("offset 2", "the registry is down");

        List<String> unreadable = new CopyOnWriteArrayList<>();
        var handling = rig.builder()
                .onUnreadable(
                        (record, cause) -> unreadable.add(record.offset() + ":" + new String(record.value(), UTF_8)));
        try (KafkaPipeline run = rig.start(handling)) {
            awaitPushed(run, 3);
        }
        assertThat(rig.results).containsExactly("a@0=1", "a@1000=1");
        assertThat(unreadable).containsExactly("2:a,soon", "4:");
        assertThat(rig.logged())
                .anyMatch(message -> message.contains("offset 3 of " + rig.topic + "-0 is a tombstone"));
        KafkaStatus restored = rig.start(rig.builder()).status();
        assertThat(restored.tombstones()).isOne();
        assertThat(restored.unreadable()).isEqualTo(2);
    }

    @Test
    void anEventIsMadeOfTheWholeRecordAndATombstoneMayBeOne() throws Exception {
        rig.create(2);
        List<Header> headers = List.of(new RecordHeader("tenant", "t".getBytes(UTF_8)));
        rig.kafka.send(List.of(
                new ProducerRecord<>(rig.topic, 1, Reading.START, "k", "v", headers),
                new ProducerRecord<>(rig.topic, 1, Reading.START + 1, "deleted", null, headers),
                new ProducerRecord<>(rig.topic, 1, Reading.START + 2, "ignored", null, headers),
                new ProducerRecord<>(rig.topic, 1, Reading.START + 3, "ignored", "v", headers),
                new ProducerRecord<>(rig.topic, 1, Reading.START + 4, "without a header", null, List.of()),
                new ProducerRecord<>(rig.topic, 1, Reading.START + 1000, "end", "v", headers),
                new ProducerRecord<>(rig.topic, 0, Reading.START + 1000, "end", "v", headers)));
        var builder = KafkaPipeline.fromRecords(Reading.perSecond(ReadingWatermarks.strategy()), record -> {
                    String key = new String(record.key(), UTF_8);
                    String tenant =
                            new String(record.headers().lastHeader("tenant").value(), UTF_8);
                    return key.equals("ignored")
                            ? null
                            : new Reading(tenant + "/" + key + "/" + record.partition(), record.timestamp());
                })
                .consumer(rig.properties)
                .topics(rig.topic)
                .folder(rig.folder);
        assertThatThrownBy(rig.start(builder)::await).hasMessageContainingAll("offset 3 of", "gave null");

        List<Long> unreadable = new CopyOnWriteArrayList<>();
        KafkaPipeline run = rig.start(builder.onUnreadable((record, cause) -> unreadable.add(record.offset())));
        rig.awaitResults("t/k/1@0=1", "t/deleted/1@0=1");
        assertThat(unreadable).containsExactly(3L, 4L);
        eventually(() -> assertThat(run.status().tombstones()).isOne());
    }

    @Test
    void kafkasTimestampsAndThePipelinesHandlersAreAtHand() throws Exception {
        rig.create(1);
        rig.kafka.send(LongStream.of(0, 1000, 1)
                .mapToObj(at -> new ProducerRecord<String, String>(rig.topic, 0, Reading.START + at, null, "a,7" + at))
                .toList());
        List<Reading> late = new CopyOnWriteArrayList<>();
        rig.start(rig.builder(Reading.perSecond(WatermarkStrategy.forRecordTimestamps()))
                .pipeline(options -> options.onLate(late::add)));

        rig.awaitResults("a@0=1");
        eventually(() -> assertThat(late).containsExactly(new Reading("a", Reading.START + 71)));
    }

    @Test
    void anEventThatTheJobRefusesIsNamed() throws Exception {
        rig.create(1);
        rig.send(0, "a,0", "b,0");
        KafkaPipeline run = rig.start(rig.builder().pipeline(options -> options.maxOpenWindows(1)));

        assertThatThrownBy(run::await).hasMessageContainingAll("offset 1 of " + rig.topic + "-0", "maxOpenWindows");
    }

    @Test
    void anOpenTransactionIsNoSilenceAndItsMarkersAndAbortedRecordsArePassed() throws Exception {
        rig.create(2);
        rig.send(0, "a,0");
        rig.kafka.send(rig.topic, 0, Collections.nCopies(3000, "a,5000"));
        try (var producer = rig.transactionalProducer()) {
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(rig.topic, 1, null, "b,0")).get();
            KafkaPipeline run = rig.start(rig.builder(Reading.perSecond(Reading_IdleWatermarks.strategy())));
            eventually(() ->
                    assertThat(run.status().explanation()).contains("offset 0 of " + rig.topic + "-1", "transaction"));
            eventually(
                    () -> assertThat(run.status().partitions().get(0).paused()).isTrue());
            Rig.awaitAlive(run, 1500);
            assertThat(run.status().lag()).as("the broker answers").isPresent();
            assertThat(run.status().explanation()).doesNotContain("silent", "idleAfter");
            assertThat(rig.results).isEmpty();
            producer.commitTransaction();

            producer.beginTransaction();
            producer.send(new ProducerRecord<>(rig.topic, 1, null, "aborted,1")).get();
            producer.abortTransaction();

            // These fire only if the partition goes idle, though its last three offsets hold no event.
            rig.awaitResults("a@0=1", "b@0=1");
            eventually(
                    () -> assertThat(run.status().partitions().get(1).offset()).isEqualTo(4));
            awaitPushed(run, 3002);
        }
    }
}
