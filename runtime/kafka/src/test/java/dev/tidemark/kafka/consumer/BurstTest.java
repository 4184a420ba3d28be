package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.awaitAllIdle;
import static dev.tidemark.kafka.consumer.Rig.awaitPushed;
import static dev.tidemark.kafka.consumer.Rig.eventually;
import static dev.tidemark.kafka.consumer.Rig.pause;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.WindowResult;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ordered events that are written together to partitions which are idle, or about to be. */
class BurstTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final List<Reading> late = new CopyOnWriteArrayList<>();

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void oneTransactionIntoIdlePartitionsHasNoLateEvent(boolean withWatermarkInterval) throws Exception {
        var builder = builder(Reading_IdleWatermarks.strategy().withOutOfOrderness(ofSeconds(5)));
        if (withWatermarkInterval) {
            builder.pipeline(options -> options.watermarkInterval(ofMillis(50)));
        }
        KafkaPipeline run = startIdle(4, builder);
        try (var producer = rig.transactionalProducer()) {
            producer.beginTransaction();
            writeRoundRobin(producer, 4000);
            producer.commitTransaction();
        }

        awaitPushed(run, 4001);
        assertThat(late).isEmpty();
    }

    @Test
    void aPlainProducersBatchesIntoIdlePartitionsHaveNoLateEvent() throws Exception {
        KafkaPipeline run = startIdle(4, builder(Reading_IdleWatermarks.strategy()));
        // All batches leave at the close, in one request, so that a busy machine cannot spread them out.
        Map<String, Object> batching =
                Map.of("bootstrap.servers", rig.kafka.address(), "linger.ms", 60_000, "batch.size", 200_000);
        try (var producer = Rig.producer(batching)) {
            writeRoundRobin(producer, 20_000);
        }

        awaitPushed(run, 20_001);
        assertThat(late).isEmpty();
    }

    @Test
    void aTransactionThatReachesItsLastPartitionJustBeforeItCommitsHasNoLateEvent() throws Exception {
        KafkaPipeline run = startIdle(2, builder(Reading_IdleWatermarks.strategy()));
        try (var producer = rig.transactionalProducer()) {
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(rig.topic, 0, null, "a,9000")).get();
            eventually(() -> assertThat(run.status().explanation()).contains("transaction"));
            Rig.awaitAlive(run, 600);
            Rig.send(producer, rig.partition(1), "a,1000");
            producer.commitTransaction();
        }

        awaitPushed(run, 3);
        assertThat(late).isEmpty();
    }

    @Test
    void aPartitionThatGetsOnlyTombstonesGoesIdleBesideAnIdleOne() throws Exception {
        rig.create(3);
        KafkaPipeline run = rig.start(builder(Reading_IdleWatermarks.strategy()));
        awaitAllIdle(run);
        rig.send(0, "a,0", "a,1000");

        eventually(() -> {
            rig.send(1, (String) null);
            assertThat(rig.results).containsExactly("a@0=1");
            assertThat(run.status().tombstones()).isPositive();
        });
    }

    static LongStream seeds() {
        return LongStream.range(0, 6).map(each -> Long.getLong("seed", 0) + each);
    }

    /** It also draws the options, and reads two topics by a pattern from an instant, as a service would combine them. */
    @Tag("slow")
    @ParameterizedTest
    @MethodSource("seeds")
    void randomBurstsSilencesTransactionsAndRestartsLoseNoEvent(long seed) throws Exception {
        Random random = new Random(seed * 7919);
        List<TopicPartition> partitions = new ArrayList<>();
        for (String topic : List.of(rig.topic + ".a", rig.topic + ".b")) {
            int count = 1 + random.nextInt(3);
            rig.kafka.createTopic(topic, count);
            rig.kafka.send(List.of(new ProducerRecord<>(topic, 0, 1L, null, "before the start")));
            LongStream.range(0, count).forEach(index -> partitions.add(new TopicPartition(topic, (int) index)));
        }
        rig.properties.put("max.poll.records", 50 + random.nextInt(500));
        if (random.nextBoolean()) {
            rig.properties.put("interceptor.classes", InterceptorTest.Rebuilding.class.getName());
        }
        var builder = builder(ReadingWatermarks.strategy().withIdleness(ofMillis(100 + random.nextInt(400))))
                .topics(Pattern.compile(rig.topic + "\\.[ab]"))
                .startAt(Instant.ofEpochMilli(2))
                .snapshotInterval(ofMillis(50 + random.nextInt(2000)));
        if (random.nextInt(3) == 0) {
            builder.pipeline(options -> options.watermarkInterval(ofMillis(30)));
        }

        Map<Long, Long> expected = new TreeMap<>();
        Map<Long, Long> lastResults = new ConcurrentHashMap<>();
        var service = new Service(builder, lastResults);
        long at = 0;
        try (var producer = rig.transactionalProducer()) {
            for (int step = 0; step < Integer.getInteger("steps", 16); step++) {
                switch (random.nextInt(6)) {
                    case 0 -> service.restart(/* crash= */ random.nextBoolean());
                    case 1, 2 -> awaitAllIdle(service.run);
                    default -> pause(random.nextInt(700));
                }
                boolean commits = random.nextInt(5) > 0;
                int first = random.nextInt(partitions.size());
                int width = 1 + random.nextInt(partitions.size());
                int events = 1 + random.nextInt(random.nextBoolean() ? 10 : 3000);
                int staysOpenAt = random.nextInt(3 * events);
                producer.beginTransaction();
                for (int event = 0; event < events; event++) {
                    at += 1 + random.nextInt(200);
                    Rig.send(producer, partitions.get((first + random.nextInt(width)) % partitions.size()), "a," + at);
                    expected.merge(at / 1000, commits ? 1L : 0L, Long::sum);
                    if (event == staysOpenAt) {
                        producer.flush();
                        pause(random.nextInt(700));
                    }
                }
                producer.flush();
                if (commits) {
                    producer.commitTransaction();
                } else {
                    producer.abortTransaction();
                }
            }
            producer.beginTransaction();
            Rig.send(producer, partitions.get(0), "end," + (at + 2000));
            producer.commitTransaction();
        }

        expected.values().removeIf(count -> count == 0);
        awaitPushed(
                service.run,
                expected.values().stream().mapToLong(count -> count).sum() + 1);
        assertThat(late).as("seed %d", seed).isEmpty();
        eventually(() -> assertThat(new HashMap<>(lastResults)).isEqualTo(expected));
    }

    /** A run that is started again after a close, or after a failure that leaves only an earlier snapshot. */
    private final class Service {
        private final KafkaPipelineBuilder<Reading, WindowResult<String, Long>> builder;
        private final Map<Long, Long> lastResults;
        private volatile boolean failing;
        KafkaPipeline run;

        Service(KafkaPipelineBuilder<Reading, WindowResult<String, Long>> builder, Map<Long, Long> lastResults)
                throws IOException {
            this.builder = builder.flush(() -> {
                if (failing) {
                    throw new IOException("a crash");
                }
            });
            this.lastResults = lastResults;
            start();
        }

        void restart(boolean crash) throws IOException {
            failing = crash;
            try {
                run.close();
            } catch (KafkaPipelineException e) {
                assertThat(e).hasMessageContaining("a crash");
            }
            failing = false;
            start();
        }

        private void start() throws IOException {
            run = rig.closeLater(
                    builder.start(result -> lastResults.put((result.start() - Reading.START) / 1000, result.value())));
        }
    }

    private KafkaPipelineBuilder<Reading, WindowResult<String, Long>> builder(WatermarkStrategy<Reading> policy) {
        return rig.builder(Reading.perSecond(policy)).pipeline(options -> options.onLate(late::add));
    }

    private KafkaPipeline startIdle(int partitions, KafkaPipelineBuilder<Reading, WindowResult<String, Long>> builder)
            throws Exception {
        rig.create(partitions);
        rig.send(0, "a,0");
        KafkaPipeline run = rig.start(builder);
        awaitPushed(run, 1);
        awaitAllIdle(run);
        return run;
    }

    private void writeRoundRobin(KafkaProducer<String, String> producer, int events) {
        for (int event = 0; event < events; event++) {
            Rig.send(producer, rig.partition(event % 4), "a," + 100L * (event + 1));
        }
    }
}
