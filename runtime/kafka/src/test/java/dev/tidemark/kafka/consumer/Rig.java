package dev.tidemark.kafka.consumer;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.LocalKafka;
import dev.tidemark.window.WindowResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.logging.Logger;
import java.util.stream.LongStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** One test's topic, folder and results, on a broker that all tests share. It closes the runs that the test started. */
final class Rig implements BeforeEachCallback, AfterEachCallback {
    private static final AtomicInteger TOPICS = new AtomicInteger();
    private static final Logger LOGGER = Logger.getLogger("dev.tidemark");
    static final Queue<String> LOGGED = new ConcurrentLinkedQueue<>();

    static {
        // The tests provoke failures on purpose, so the log is kept off the console.
        LOGGER.setFilter(entry -> !LOGGED.add(entry.getMessage()));
    }

    final String topic = "readings" + (100 + TOPICS.incrementAndGet());
    final Map<String, Object> properties = new HashMap<>();
    final List<String> results = Collections.synchronizedList(new ArrayList<>());
    private final List<KafkaPipeline> runs = new ArrayList<>();
    private UnaryOperator<String> ownBrokersAddress;
    LocalKafka kafka;
    Path folder;

    /** For a test that disturbs the broker. The function gives the address that the broker sends clients to. */
    static Rig withItsOwnBroker(UnaryOperator<String> advertised) {
        Rig rig = new Rig();
        rig.ownBrokersAddress = advertised;
        return rig;
    }

    @Override
    public void beforeEach(ExtensionContext context) throws Exception {
        kafka = ownBrokersAddress != null
                ? new LocalKafka(ownBrokersAddress)
                : context.getRoot()
                        .getStore(ExtensionContext.Namespace.GLOBAL)
                        .getOrComputeIfAbsent(Broker.class, type -> new Broker(), Broker.class)
                        .kafka;
        folder = Files.createTempDirectory("tidemark-run");
        properties.put("bootstrap.servers", kafka.address());
    }

    @Override
    public void afterEach(ExtensionContext context) throws IOException {
        try {
            runs.forEach(KafkaPipeline::close);
            Utils.delete(folder.toFile());
        } finally {
            if (ownBrokersAddress != null) {
                kafka.stop();
            }
        }
    }

    void create(int partitions) throws Exception {
        kafka.createTopic(topic, partitions);
    }

    TopicPartition partition(int number) {
        return new TopicPartition(topic, number);
    }

    void send(int partition, String... values) throws Exception {
        kafka.send(topic, partition, Arrays.asList(values));
    }

    /** Returns a producer whose batches go one at a time, so that a retry cannot reorder them. */
    KafkaProducer<String, String> producer() {
        return producer(Map.of("bootstrap.servers", kafka.address(), "max.in.flight.requests.per.connection", 1));
    }

    KafkaProducer<String, String> transactionalProducer() {
        var producer = producer(Map.of(
                "bootstrap.servers",
                kafka.address(),
                "max.in.flight.requests.per.connection",
                1,
                "transactional.id",
                topic));
        producer.initTransactions();
        return producer;
    }

    static KafkaProducer<String, String> producer(Map<String, Object> settings) {
        return new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A test misses a record that was not written.
    static void send(KafkaProducer<String, String> producer, TopicPartition to, String value) {
        producer.send(new ProducerRecord<>(to.topic(), to.partition(), null, value));
    }

    /** Sends readings of one key at the times 0, {@code step} and so on, up to but not at {@code end}. */
    void sendSteps(int partition, String key, long step, long end) throws Exception {
        kafka.send(
                topic,
                partition,
                LongStream.iterate(0, at -> at < end, at -> at + step)
                        .mapToObj(at -> key + "," + at)
                        .toList());
    }

    /** Sets up a count for each key and second, with ascending times. */
    KafkaPipelineBuilder<Reading, WindowResult<String, Long>> builder() {
        return builder(Reading.perSecond(ReadingWatermarks.strategy()));
    }

    <R> KafkaPipelineBuilder<Reading, R> builder(Job<Reading, R> job) {
        return KafkaPipeline.builder(job, Reading.DESERIALIZER)
                .consumer(properties)
                .topics(topic)
                .folder(folder);
    }

    KafkaPipeline start(KafkaPipelineBuilder<?, ? extends WindowResult<?, ?>> builder) throws IOException {
        return closeLater(builder.start(result -> results.add(Reading.brief(result))));
    }

    KafkaPipeline closeLater(KafkaPipeline run) {
        runs.add(run);
        return run;
    }

    /** Returns what was logged about this test's topic. */
    List<String> logged() {
        return LOGGED.stream().filter(message -> message.contains(topic)).toList();
    }

    void awaitResults(String... expected) {
        eventually(() -> assertThat(List.copyOf(results)).containsExactlyInAnyOrder(expected));
    }

    static void awaitPushed(KafkaPipeline run, long events) {
        eventually(() -> assertThat(run.status().pipeline().pushed())
                .as("%s", run.status())
                .isEqualTo(events));
    }

    static void awaitAllIdle(KafkaPipeline run) {
        eventually(() -> {
            KafkaStatus status = run.status();
            assertThat(status.lag()).as("%s", status).hasValue(0);
            assertThat(status.heldBackBy()).as("%s", status).isEmpty();
        });
    }

    /** Waits until the run has renewed its status for this long, so that what has not happened had its chance. */
    static void awaitAlive(KafkaPipeline run, long millis) {
        // The run renews it at most every 200 ms, and only if it has gone round its loop.
        for (long renewals = millis / 200 + 1; renewals > 0; renewals--) {
            KafkaStatus before = run.status();
            eventually(() -> assertThat(run.status()).isNotSameAs(before));
        }
        assertThat(run.status().running()).as("%s", run.status()).isTrue();
    }

    /** Sets up a JVM with the tests' classes and a heap of 64 MB. */
    static ProcessBuilder java(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx64m",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command);
    }

    static void eventually(ThrowingRunnable assertion) {
        eventually(ofSeconds(Long.getLong("patience", 90)), assertion);
    }

    static void eventually(Duration patience, ThrowingRunnable assertion) {
        Awaitility.await()
                .dontCatchUncaughtExceptions()
                .pollInSameThread()
                .pollInterval(ofMillis(20))
                .atMost(patience)
                .untilAsserted(assertion);
    }

    /** Lets time pass, as a slow sink or a quiet producer does. */
    static void pause(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private static final class Broker implements AutoCloseable {
        final LocalKafka kafka;

        Broker() {
            try {
                kafka = new LocalKafka();
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        public void close() throws IOException {
            kafka.stop();
        }
    }
}
