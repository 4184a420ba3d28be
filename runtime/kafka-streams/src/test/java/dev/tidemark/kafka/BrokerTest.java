package dev.tidemark.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.LocalKafka;
import dev.tidemark.window.WindowResult;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.KafkaStreams;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kafka Streams against a broker. */
@Tag("slow")
class BrokerTest {
    private static final Logger LOG = Logger.getLogger("dev.tidemark");

    @Test
    void aCorruptTimeAFarFutureTimeAndATombstoneCostNoOtherEvent(@TempDir Path state) throws Exception {
        LOG.setLevel(Level.OFF);
        Queue<WindowResult<String, Long>> results = new ConcurrentLinkedQueue<>();
        LocalKafka kafka = new LocalKafka();
        try (var streams = new KafkaStreams(
                Topologies.countPer(Duration.ofMinutes(1), results), Topologies.settings(state, kafka.address()))) {
            kafka.createTopic(Topologies.TOPIC, 1);
            kafka.send(Stream.of(
                            Click.at(1_000).line(),
                            "a,yesterday",
                            "a,2999-01-01T00:00:00Z",
                            null,
                            Click.at(64_999).line(),
                            Click.at(2_000).line(),
                            Click.at(65_000).line())
                    .map(line -> new ProducerRecord<>(Topologies.TOPIC, "a", line))
                    .toList());
            streams.start();
            Awaitility.await()
                    .dontCatchUncaughtExceptions()
                    .atMost(Duration.ofMinutes(2))
                    .until(() -> !results.isEmpty());

            long noon = Click.NOON.toEpochMilli();
            assertThat(results).containsExactly(WindowResult.of("a", noon, noon + 60_000, 2L, 0));
            assertThat(streams.metrics().values().stream()
                            .filter(metric -> metric.metricName().name().equals("dropped-records-total"))
                            .map(metric -> (Double) metric.metricValue()))
                    .containsExactly(2.0);
        } finally {
            kafka.stop();
            LOG.setLevel(null);
        }
    }
}
