package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Examples;
import dev.tidemark.testing.Page;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Compiles all of the manual's examples for Kafka, and runs those of its two pages on Kafka against a broker. */
class ManualTest {
    private static final List<String> PAGES = List.of("docs/guide/kafka.md", "docs/reference/kafka.md");

    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void theExamplesOfEveryPageCompile(@TempDir Path folder) throws IOException {
        Examples examples = Examples.compile(
                "kafka",
                folder,
                "dev.tidemark.kafka.consumer.*",
                "io.micrometer.core.instrument.*",
                "org.apache.kafka.clients.producer.*",
                "org.apache.kafka.common.serialization.*");

        assertThat(examples.pages()).map(Page::name).containsAll(PAGES);
    }

    @Test
    void eachExampleOfTheTwoPagesStandsInThisTest() throws IOException {
        Path here = Path.of("src/test/java/dev/tidemark/kafka/consumer");
        String source =
                Files.readString(here.resolve("ManualTest.java")) + Files.readString(here.resolve("Click.java"));
        List<String> examples = PAGES.stream()
                .flatMap(name -> Page.named(name).shownJava().stream())
                .map(block -> block.replaceAll("\\s", ""))
                .toList();

        assertThat(examples)
                .isNotEmpty()
                .allSatisfy(example -> assertThat(source.replaceAll("\\s", "")).contains(example));
    }

    @Test
    void theExamplesRun() throws Exception {
        rig.kafka.createTopic("clicks", 1);
        rig.kafka.createTopic("totals", 1);
        rig.kafka.send("clicks", 0, List.of("/home,100,2025-06-01T12:00:03Z", "/home,1,2025-06-01T12:01:10Z"));
        String servers = rig.kafka.address();
        Path folder = rig.folder;
        List<String> seen = new CopyOnWriteArrayList<>();
        Consumer<Object> sink = result -> seen.add(result.toString());

        var bytesPerPage = Job.over(ClickWatermarks.strategy())
                .keyBy(Click::page)
                .window(Windows.tumbling(Duration.ofMinutes(1)))
                .aggregate(Aggregates.sumLong(Click::bytes));

        KafkaPipeline run = KafkaPipeline.builder(bytesPerPage, Click::parse)
                .consumer(Map.of("bootstrap.servers", servers, "group.id", "bytes-per-page"))
                .topics("clicks")
                .folder(folder)
                .start(sink);

        Runtime.getRuntime().addShutdownHook(new Thread(run::close));
        CompletableFuture<?> checked = CompletableFuture.runAsync(
                () -> {
                    try (run) {
                        eventually(() -> assertThat(seen)
                                .containsExactly("/home [2025-06-01T12:00:00Z, 2025-06-01T12:01:00Z) = 100"));
                        checkGauges(run);
                    }
                },
                task -> new Thread(task).start());
        run.await();
        checked.get();

        rig.kafka.send(
                "clicks", 0, List.of("/late,1,2025-06-01T11:00:00Z", "/home,lots,", "/home,2,2025-06-01T12:02:10Z"));
        var builder = KafkaPipeline.builder(bytesPerPage, Click::parse)
                .consumer(rig.properties)
                .topics("clicks")
                .folder(folder);
        seen.clear();
        Consumer<String> log = seen::add;
        builder.pipeline(options ->
                        options.onLate(click -> log.accept("late: " + click)).maxOpenWindows(5_000_000))
                .onUnreadable((record, cause) -> log.accept("unreadable: offset " + record.offset()))
                .onLostRecords(lost -> log.accept("lost: " + lost));
        try (var producer = new KafkaProducer<>(rig.properties, new StringSerializer(), new StringSerializer());
                KafkaPipeline toTopic = startToTopic(builder, producer)) {
            Rig.awaitPushed(toTopic, 4);
        }
        assertThat(seen)
                .hasSize(2)
                .contains("unreadable: offset 3")
                .anyMatch(line -> line.startsWith("late: Click[page=/late"));
        TopicPartition totals = new TopicPartition("totals", 0);
        assertThat(rig.kafka
                        .admin()
                        .listOffsets(Map.of(totals, OffsetSpec.latest()))
                        .partitionResult(totals)
                        .get()
                        .offset())
                .isOne();
    }

    @Test
    void theExampleOfWholeRecordsAPatternAndAStartRuns() throws Exception {
        long noon = Instant.parse("2025-06-01T12:00:00Z").toEpochMilli();
        rig.kafka.createTopic("visits-eu", 1);
        rig.kafka.send(LongStream.of(-1, 0, 70_000)
                .mapToObj(at -> new ProducerRecord<>("visits-eu", 0, noon + at, "/home", "100"))
                .toList());
        String servers = rig.kafka.address();
        Path folder = rig.folder;
        Consumer<Object> sink = result -> rig.results.add(result.toString());
        var bytesPerPage = Job.over(ClickWatermarks.strategy())
                .keyBy(Click::page)
                .window(Windows.tumbling(Duration.ofMinutes(1)))
                .aggregate(Aggregates.sumLong(Click::bytes));

        KafkaPipeline run = KafkaPipeline.fromRecords(
                        bytesPerPage,
                        record -> record.value() == null
                                ? null
                                : new Click(
                                        new String(record.key(), UTF_8),
                                        Long.parseLong(new String(record.value(), UTF_8)),
                                        Instant.ofEpochMilli(record.timestamp()).toString()))
                .consumer(Map.of("bootstrap.servers", servers))
                .topics(Pattern.compile("visits-.*"))
                .startAt(Instant.parse("2025-06-01T12:00:00Z"))
                .folder(folder)
                .start(sink);

        rig.closeLater(run);
        rig.awaitResults("/home [2025-06-01T12:00:00Z, 2025-06-01T12:01:00Z) = 100");
    }

    private static KafkaPipeline startToTopic(
            KafkaPipelineBuilder<Click, WindowResult<String, Long>> builder, KafkaProducer<String, String> producer)
            throws IOException {
        List<Future<RecordMetadata>> sent = new ArrayList<>();
        builder.flush(() -> {
            producer.flush();
            try {
                for (Future<RecordMetadata> each : sent) {
                    each.get();
                }
            } catch (ExecutionException | InterruptedException e) {
                throw new IOException(e);
            }
            sent.clear();
        });
        KafkaPipeline toTotals = builder.start(result -> {
            String key = result.key() + "@" + result.start();
            sent.add(producer.send(
                    new ProducerRecord<>("totals", key, result.value().toString())));
        });
        return toTotals;
    }

    private static void checkGauges(KafkaPipeline run) {
        MeterRegistry registry = new SimpleMeterRegistry();
        Gauge.builder("tidemark.running", () -> run.status().running() ? 1 : 0).register(registry);
        Gauge.builder("tidemark.windows.open", () -> run.status().pipeline().openWindows())
                .register(registry);
        Gauge.builder("tidemark.lag", () -> {
                    OptionalLong lag = run.status().lag();
                    return lag.isPresent() ? lag.getAsLong() : Double.NaN;
                })
                .register(registry);
        Gauge.builder("tidemark.watermark.seconds", () -> {
                    long watermark = run.status().pipeline().watermark();
                    return watermark == Long.MIN_VALUE ? Double.NaN : watermark / 1000.0;
                })
                .register(registry);
        FunctionCounter.builder(
                        "tidemark.late", run, it -> it.status().pipeline().late())
                .register(registry);

        eventually(
                () -> assertThat(registry.get("tidemark.lag").gauge().value()).isZero());
        assertThat(registry.get("tidemark.running").gauge().value()).isOne();
        assertThat(registry.get("tidemark.windows.open").gauge().value()).isOne();
        assertThat(registry.get("tidemark.watermark.seconds").gauge().value())
                .isEqualTo(Instant.parse("2025-06-01T12:01:04.999Z").toEpochMilli() / 1000.0);
        assertThat(registry.get("tidemark.late").functionCounter().count()).isZero();
    }
}
