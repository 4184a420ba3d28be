package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.awaitPushed;
import static dev.tidemark.kafka.consumer.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@Tag("slow")
class MovedBrokerTest {
    private final Proxy proxy = new Proxy();

    @RegisterExtension
    final Rig rig = Rig.withItsOwnBroker(proxy::before);

    @Test
    void aBrokerThatComesBackAtAnotherAddressIsFoundThroughTheBootstrapServers() throws Exception {
        assumeThat(ConsumerConfig.configDef().defaultValues())
                .as("Kafka's consumer goes back to the bootstrap servers, as it does since 4.0")
                .containsEntry("metadata.recovery.strategy", "rebootstrap");
        rig.create(1);
        rig.send(0, "a,0");
        KafkaPipeline run = rig.start(rig.builder());
        awaitPushed(run, 1);

        rig.kafka.goAway();
        proxy.close();
        rig.kafka.comeBackWithoutProxy();
        try (var producer = rig.producer()) {
            Rig.send(producer, rig.partition(0), "a,1000");
        }

        rig.awaitResults("a@0=1");
        eventually(() -> assertThat(run.status().lag()).hasValue(0));
    }
}
