package dev.tidemark.samples.kafka;

import dev.tidemark.testing.LocalKafka;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.utils.Utils;

/** Starts a broker on 127.0.0.1, runs the service in a JVM of its own, kills it in mid-window, and starts it again. */
public final class Demo {
    private final LocalKafka kafka;
    private final Path folder;
    private final Consumer<String> out;
    private long written;

    private Demo(LocalKafka kafka, Path folder, Consumer<String> out) {
        this.kafka = kafka;
        this.folder = folder;
        this.out = out;
    }

    public static void main(String[] args) throws Exception {
        run(System.out::println);
    }

    static void run(Consumer<String> out) throws Exception {
        out.accept("Starting a Kafka broker.");
        Path folder = Files.createTempDirectory("tidemark-demo");
        LocalKafka kafka = new LocalKafka();
        try {
            new Demo(kafka, folder, out).show();
        } finally {
            kafka.stop();
            Utils.delete(folder.toFile());
        }
    }

    private void show() throws Exception {
        kafka.createTopic("clicks", 2);
        write(0, "/home,100,2025-06-01T12:00:03Z", "/home,1,2025-06-01T12:01:10Z");
        write(1, "/home,200,2025-06-01T12:00:41Z", "not a click", "/home,2,2025-06-01T12:01:20Z");
        out.accept("Starting the service.");
        serveUntilSavedAndKill();
        out.accept("Killed it without warning. The window of 12:01 is open, and holds 1 + 2.");

        write(0, "/home,4,2025-06-01T12:01:30Z", "/home,8,2025-06-01T12:02:10Z");
        write(1, "/home,16,2025-06-01T12:02:15Z");
        out.accept("Starting it again, on the same folder.");
        serveUntilSavedAndKill();
        out.accept("The window of 12:01 has the clicks from before and after the crash, and 12:00 did not come again.");
    }

    private void write(int partition, String... clicks) throws Exception {
        kafka.send("clicks", partition, List.of(clicks));
        written += clicks.length;
        out.accept("Wrote to clicks-" + partition + ": " + String.join("  ", clicks));
    }

    private void serveUntilSavedAndKill() throws Exception {
        Path printed = folder.resolve("printed.txt");
        Process service = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-classpath",
                        System.getProperty("java.class.path"),
                        ClickService.class.getName(),
                        kafka.address(),
                        folder.resolve("state").toString())
                .redirectErrorStream(true)
                .redirectOutput(printed.toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(service::destroyForcibly));
        try {
            Instant limit = Instant.now().plus(Duration.ofMinutes(2));
            while (committed() < written) {
                if (service.waitFor(100, TimeUnit.MILLISECONDS) || Instant.now().isAfter(limit)) {
                    throw new IllegalStateException("The service saved no snapshot: " + Files.readString(printed));
                }
            }
        } finally {
            service.destroyForcibly().waitFor();
        }
        Files.readAllLines(printed).stream()
                .filter(line -> line.startsWith("result") || line.startsWith("unreadable"))
                .forEach(line -> out.accept("  " + line));
    }

    /** The service commits the offsets of each snapshot, so the group shows how far a restart would get. */
    private long committed() throws Exception {
        return kafka
                .admin()
                .listConsumerGroupOffsets("bytes-per-page")
                .partitionsToOffsetAndMetadata()
                .get()
                .values()
                .stream()
                .mapToLong(OffsetAndMetadata::offset)
                .sum();
    }
}
