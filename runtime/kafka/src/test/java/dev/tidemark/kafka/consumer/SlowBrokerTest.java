package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.awaitPushed;
import static dev.tidemark.kafka.consumer.Rig.eventually;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@Tag("slow")
class SlowBrokerTest {
    private final Proxy proxy = new Proxy();

    @RegisterExtension
    final Rig rig = Rig.withItsOwnBroker(proxy::before);

    @AfterEach
    void closeTheProxy() throws IOException {
        proxy.close();
    }

    @Test
    void answersThatTakeOverASecondStillCountAsSilence() throws Exception {
        rig.create(2);
        rig.send(0, "a,0", "a,1000");
        proxy.delayMillis = 1100;
        rig.start(rig.builder(Reading.perSecond(ReadingWatermarks.strategy().withIdleness(ofSeconds(2)))));

        rig.awaitResults("a@0=1");
    }

    @Test
    void answersThatTakeLongerThanTheTimeoutAreNamedInTheLogAndTheStatus() throws Exception {
        rig.create(2);
        rig.send(0, "a,0", "a,1000");
        rig.properties.put("default.api.timeout.ms", "2000");
        KafkaPipeline run = rig.start(
                rig.builder(Reading.perSecond(ReadingWatermarks.strategy().withIdleness(ofHours(1)))));
        awaitPushed(run, 2);

        proxy.delayMillis = 2500;
        eventually(() -> assertThat(rig.logged())
                .anyMatch(line -> line.contains("no silence") && line.contains("default.api.timeout.ms")));
        assertThat(run.status().explanation()).contains("no silence").doesNotContain("marks it idle");

        proxy.delayMillis = 0;
        eventually(() -> assertThat(run.status().explanation())
                .contains("read to their end", "marks it idle", "has counted only"));
    }
}
