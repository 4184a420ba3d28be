package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.awaitPushed;
import static dev.tidemark.kafka.consumer.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.watermark.WatermarkStrategy;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@Tag("slow")
class BrokerAwayTest {
    @RegisterExtension
    final Rig rig = Rig.withItsOwnBroker(address -> address);

    @Test
    void timeStandsStillWhileTheBrokerIsAwayAndGoesOnAfterwards() throws Exception {
        rig.create(2);
        rig.send(0, "a,0");
        rig.properties.put("group.id", rig.topic);
        KafkaPipeline advancing = start(Reading_AdvancingWatermarks.strategy(), "advancing");
        KafkaPipeline lagging = start(Reading_LaggingWatermarks.strategy(), "lagging");
        KafkaPipeline closed = start(ReadingWatermarks.strategy(), "closed");
        rig.awaitResults("a@0=1", "a@0=1");
        awaitPushed(closed, 1);

        rig.kafka.goAway();
        long before;
        long awayAt = System.currentTimeMillis();
        try {
            KafkaPipeline neverConnected = start(ReadingWatermarks.strategy(), "never");
            assertThat(neverConnected.status().explanation()).contains("waits for Kafka at " + rig.kafka.address());
            neverConnected.close();
            eventually(
                    () -> assertThat(advancing.status().explanation()).contains("waits for Kafka", rig.topic + "-0"));
            assertThat(advancing.status().lag()).isEmpty();
            before = watermark(advancing);
            closed.close();
            Rig.awaitAlive(advancing, 1000);
            Rig.awaitAlive(lagging, 200);
            assertThat(watermark(advancing)).isEqualTo(before);
            assertThat(watermark(lagging)).isLessThan(awayAt);
        } finally {
            rig.kafka.comeBack();
        }

        long backAt = System.currentTimeMillis();
        eventually(() -> assertThat(watermark(advancing)).isGreaterThan(before));
        long advanced = watermark(advancing) - before;
        assertThat(advanced).isLessThan(System.currentTimeMillis() - backAt);
        eventually(() -> assertThat(watermark(lagging)).isGreaterThan(backAt));
        assertThat(start(ReadingWatermarks.strategy(), "closed")
                        .status()
                        .pipeline()
                        .pushed())
                .isOne();
    }

    private KafkaPipeline start(WatermarkStrategy<Reading> strategy, String folder) throws IOException {
        return rig.start(rig.builder(Reading.perSecond(strategy)).folder(rig.folder.resolve(folder)));
    }

    private static long watermark(KafkaPipeline run) {
        return run.status().pipeline().watermark();
    }
}
