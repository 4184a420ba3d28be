package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.awaitPushed;
import static dev.tidemark.kafka.consumer.Rig.eventually;
import static java.time.Duration.ZERO;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.join.Either;
import dev.tidemark.join.Joined;
import dev.tidemark.pipeline.Job;
import dev.tidemark.watermark.WatermarkStrategy;
import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class JoinTest {
    private static final WatermarkStrategy<Reading> PLAIN = ReadingWatermarks.strategy();

    @RegisterExtension
    final Rig rig = new Rig();

    private final String rights = rig.topic + "-right";

    private static Job.Join<Reading, Reading> join(WatermarkStrategy<Reading> left, WatermarkStrategy<Reading> right) {
        return Job.over(left).keyBy(Reading::key).join(Job.over(right).keyBy(Reading::key));
    }

    private KafkaPipeline start(Job<Either<Reading, Reading>, Joined<Reading, Reading>> job, String left, String right)
            throws IOException {
        return rig.closeLater(KafkaPipeline.join(
                        job,
                        KafkaSide.of(Reading.DESERIALIZER, left),
                        KafkaSide.fromRecords(record -> Reading.DESERIALIZER.deserialize(right, record.value()), right))
                .consumer(rig.properties)
                .folder(rig.folder)
                .start(pair -> rig.results.add(show(pair.left()) + " " + show(pair.right()))));
    }

    private static String show(Reading reading) {
        return reading == null ? "none" : reading.key() + "@" + (reading.at() - Reading.START);
    }

    @Test
    void onAFreshStartNoSaleIsPricedBeforeALongTopicOfRatesHasBeenRead() throws Exception {
        rig.create(2);
        rig.kafka.createTopic(rights, 3);
        rig.send(1, "eur,5", "eur,15005", "eur,29000");
        rig.kafka.send(
                rights,
                2,
                LongStream.range(0, 3000).mapToObj(at -> "eur," + 10 * at).toList());
        rig.properties.put("max.poll.records", 20);
        // Reading the rates takes longer than it takes for a partition to become idle.
        var slowRates = Job.over(Reading_IdleWatermarks.strategy())
                .filter(rate -> {
                    Rig.pause(rate.at() == Reading.START + 10_000 ? 700 : 0);
                    return true;
                })
                .keyBy(Reading::key);
        var sales = Job.over(Reading_AdvancingWatermarks.strategy()).keyBy(Reading::key);
        KafkaPipeline run = start(sales.join(slowRates).asOf().leftOuter(), rig.topic, rights);

        rig.awaitResults("eur@5 eur@0", "eur@15005 eur@15000", "eur@29000 eur@29000");
        assertThat(run.status().pipeline().late()).isZero();
    }

    @Test
    void aJoinGoesOnAfterARestartNamesTheSideThatHoldsItBackAndRefusesSwappedSides() throws Exception {
        rig.create(1);
        rig.kafka.createTopic(rights, 1);
        rig.send(0, "1,0", "2,10", "3,2000");
        var paid = join(PLAIN, PLAIN).between(ZERO, ofMillis(900)).leftOuter();
        KafkaPipeline first = start(paid, rig.topic, rights);
        awaitPushed(first, 3);
        eventually(() -> assertThat(first.status().toString())
                .contains("Partition " + rights + "-0 of the right side (Reading.at) holds it back", "Set idleAfter"));
        first.close();

        assertThatThrownBy(() -> start(paid, rights, rig.topic))
                .hasMessageContaining("as the side of a join that it is now");

        rig.kafka.send(rights, 0, List.of("1,900", "2,911"));
        start(paid, rig.topic, rights);
        rig.awaitResults("1@0 1@900", "2@10 none");
    }

    @Test
    void anOrderComesAloneWhenBothTopicsHaveStopped() throws Exception {
        rig.create(1);
        rig.kafka.createTopic(rights, 1);
        rig.send(0, "3,0");
        var policy = Reading_AdvancingWatermarks.strategy();
        start(join(policy, policy).between(ZERO, ofMillis(900)).leftOuter(), rig.topic, rights);
        rig.awaitResults("3@0 none");
    }

    @Test
    void whatCannotWorkIsRefusedAtOnce() {
        var job = join(PLAIN, PLAIN).asOf().inner();
        KafkaSide<Reading> one = KafkaSide.of(Reading.DESERIALIZER, "one");
        KafkaSide<Reading> other = KafkaSide.of(Reading.DESERIALIZER, "other");
        assertThatThrownBy(() -> KafkaPipeline.join(job, one, one))
                .hasMessageContaining("The topic one is on both sides");
        assertThatThrownBy(() -> KafkaPipeline.join(job, one, other).topics("third"))
                .hasMessageContaining("KafkaSide.of");
        assertThatThrownBy(() -> KafkaPipeline.fromRecords(job, record -> null))
                .hasMessageContaining("KafkaPipeline.join");
        assertThatThrownBy(() -> KafkaSide.of(Reading.DESERIALIZER)).hasMessageContaining("at least one topic");
        assertThatThrownBy(() -> KafkaPipeline.join(
                        join(PLAIN, WatermarkStrategy.forProcessingTime())
                                .asOf()
                                .inner(),
                        one,
                        other))
                .hasMessageContaining("Only one side of the join is in processing time");
        assertThatThrownBy(() -> KafkaPipeline.join(
                        join(PLAIN, PLAIN.withSourceWatermarks()).asOf().inner(), one, other))
                .hasMessageContaining("Kafka supplies no watermarks");
    }
}
