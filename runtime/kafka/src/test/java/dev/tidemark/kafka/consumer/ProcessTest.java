package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.LocalKafka;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What shows only in a whole process: its heap, its exit and its log. */
@Tag("slow")
class ProcessTest {
    private static final int EXIT_OF_THE_SINK = 7;

    @RegisterExtension
    final Rig rig = new Rig();

    private Process process;

    /** A service with the manual's shutdown hook, whose sink exits at the key {@code exit}. */
    static final class Service {
        private Service() {}

        public static void main(String[] args) throws Exception {
            KafkaPipeline run = KafkaPipeline.builder(
                            Reading.perSecond(ReadingWatermarks.strategy()),
                            (topic, value) -> Reading.DESERIALIZER.deserialize(
                                    topic, new String(value, UTF_8).trim().getBytes(UTF_8)))
                    .consumer(Map.of("bootstrap.servers", args[0]))
                    .topics(args[1])
                    .folder(Path.of(args[2]))
                    .start(result -> {
                        if (result.key().equals("exit")) {
                            System.out.println("exit at " + Reading.brief(result));
                            System.exit(EXIT_OF_THE_SINK);
                        }
                    });
            Runtime.getRuntime().addShutdownHook(new Thread(run::close));
            System.out.println("started");
            run.await();
        }
    }

    @AfterEach
    void endTheProcess() throws InterruptedException {
        if (process != null) {
            process.destroyForcibly().waitFor();
        }
    }

    @Test
    void aSinkThatCallsSystemExitEndsTheProcessAndItsResultComesAgain() throws Exception {
        rig.create(1);
        launch(rig.kafka.address());
        eventually(() -> assertThat(log()).contains("started"));
        rig.send(0, "exit,0", "a,1000");
        awaitExit();

        rig.start(rig.builder());
        rig.awaitResults("exit@0=1");
    }

    /** The backlog is 100 MB, in batches of a producer's default size, and the heap is 64 MB. */
    @ParameterizedTest
    @ValueSource(strings = {"none", "gzip"})
    void aBacklogInManyPartitionsIsReadInAHeapThatIsSmallerThanIt(String compression) throws Exception {
        rig.create(200);
        String padding = " ".repeat(2000);
        Map<String, Object> settings = Map.of(
                "bootstrap.servers",
                rig.kafka.address(),
                "compression.type",
                compression,
                "max.in.flight.requests.per.connection",
                1);
        try (var producer = Rig.producer(settings)) {
            for (int partition = 0; partition < 200; partition++) {
                for (int step = 0; step < 250; step++) {
                    Rig.send(
                            producer,
                            rig.partition(partition),
                            (step == 248 ? "exit," : "a,") + 1000L * step + padding);
                }
            }
        }
        launch(rig.kafka.address());

        awaitExit();
        assertThat(log()).contains("exit at exit@248000=200");
    }

    @Test
    void aWrongPortIsNamedInAShortLog() throws Exception {
        String address;
        try (var port = LocalKafka.openPort()) {
            address = LocalKafka.addressOf(port);
        }
        launch(address);

        // The warning comes after twelve seconds. Kafka's clients print their settings, which are some 200 lines.
        eventually(() -> assertThat(log())
                .anyMatch(
                        line -> line.contains("waits for Kafka at " + address) && line.contains("bootstrap.servers")));
        assertThat(log()).hasSizeLessThan(500);
    }

    private void awaitExit() throws Exception {
        assertThat(process.waitFor(90, TimeUnit.SECONDS)).as("it has ended").isTrue();
        assertThat(process.exitValue())
                .as("%s", log().stream().filter(line -> line.contains("Error")).toList())
                .isEqualTo(EXIT_OF_THE_SINK);
    }

    private List<String> log() throws IOException {
        return Files.readAllLines(rig.folder.resolve("log"));
    }

    private void launch(String broker) throws IOException {
        process = Rig.java(
                        "-Dorg.slf4j.simpleLogger.defaultLogLevel=info",
                        "-XX:+ExitOnOutOfMemoryError",
                        Service.class.getName(),
                        broker,
                        rig.topic,
                        rig.folder.toString())
                .redirectErrorStream(true)
                .redirectOutput(rig.folder.resolve("log").toFile())
                .start();
    }
}
