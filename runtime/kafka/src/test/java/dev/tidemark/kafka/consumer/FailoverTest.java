package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.awaitPushed;
import static dev.tidemark.kafka.consumer.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.KafkaProcess;
import dev.tidemark.testing.LocalKafka;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two brokers, of which the leader of one partition crashes. */
@Tag("slow")
class FailoverTest {
    /** Several times what it takes, and less than Kafka's own timeout of a minute. */
    private static final Duration PATIENCE = Duration.ofSeconds(50);

    private final Proxy proxy = new Proxy();

    @RegisterExtension
    final Rig rig = Rig.withItsOwnBroker(address -> address);

    @ParameterizedTest(name = "its connections stay open: {0}")
    @ValueSource(booleans = {false, true})
    void theRunGoesOnWithTheNewLeader(boolean connectionsStayOpen) throws Exception {
        KafkaProcess second = rig.kafka.addBroker(proxy::before);
        try (proxy) {
            var topic = new NewTopic(rig.topic, Map.of(0, List.of(1, 2), 1, List.of(2, 1)));
            rig.kafka.admin().createTopics(List.of(topic)).all().get();
            writeToBoth("a,0");
            KafkaPipeline run = rig.start(rig.builder());
            awaitPushed(run, 2);

            proxy.mute = connectionsStayOpen;
            second.crash();
            if (!connectionsStayOpen) {
                proxy.close();
            }
            eventually(() -> assertThat(run.status().explanation()).contains("the end of " + rig.topic + "-1"));
            failOver(rig.kafka);
            writeToBoth("a,1000");

            eventually(PATIENCE, () -> {
                assertThat(rig.results).containsExactly("a@0=2");
                assertThat(run.status().lag()).hasValue(0);
            });
        } finally {
            second.crash();
        }
    }

    /** Does at once what the controller would do when the broker's session ends. */
    private static void failOver(LocalKafka kafka) {
        eventually(() -> {
            Map<String, Object> impatient = Map.of(
                    "bootstrap.servers", kafka.address(), "request.timeout.ms", 1000, "default.api.timeout.ms", 1000);
            // The client may turn to the dead broker, or its request may have worked though it gave up.
            try (Admin admin = Admin.create(impatient)) {
                assertThat(admin.unregisterBroker(2).all().toCompletionStage().handle((done, failure) -> true))
                        .succeedsWithin(PATIENCE);
                assertThat(admin.describeCluster().nodes())
                        .succeedsWithin(PATIENCE)
                        .satisfies(nodes -> assertThat(nodes).hasSize(1));
            }
        });
    }

    private void writeToBoth(String value) {
        try (var producer = rig.producer()) {
            Rig.send(producer, rig.partition(0), value);
            Rig.send(producer, rig.partition(1), value);
        }
    }
}
