package dev.tidemark.samples.flink;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tidemark.testing.LocalKafka;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.flink.util.FileUtils;

/**
 * Starts a broker, writes some clicks, and gives the job's jar to Flink's command line, which runs it on a local cluster.
 * That JVM has only Flink on its class path, as a real cluster would. Everything listens on 127.0.0.1.
 */
public final class Demo {
    private static final String TOPIC = "clicks";
    private static final int WINDOWS = 4;
    private static final String FLINK_SETTINGS = """
            parallelism.default: 2
            pipeline.generic-types: false
            rest.address: 127.0.0.1
            rest.bind-address: 127.0.0.1
            rest.bind-port: 0
            jobmanager.rpc.address: 127.0.0.1
            jobmanager.bind-host: 127.0.0.1
            taskmanager.host: 127.0.0.1
            taskmanager.bind-host: 127.0.0.1
            """;

    private Demo() {}

    public static void main(String[] args) throws Exception {
        run(System.out::println);
    }

    static void run(Consumer<String> out) throws Exception {
        out.accept("Starting a Kafka broker.");
        LocalKafka kafka = new LocalKafka();
        try {
            kafka.createTopic(TOPIC, 3);
            kafka.send(
                    TOPIC,
                    0,
                    List.of(
                            click("/home", 500, "2024-05-01T12:00:03Z"),
                            click("/cart", 120, "2024-05-01T12:00:41Z"),
                            click("/home", 999, "2024-05-01T25:00:00Z"),
                            "not JSON",
                            click("/home", 999, "2999-05-01T12:00:00Z"),
                            click("/home", 300, "2024-05-01T14:00:39+02:00"),
                            click("/cart", 80, "2024-05-01T12:01:20Z"),
                            click("/home", 700, "2024-05-01T12:01:59Z")));
            out.accept(
                    "Wrote clicks to one partition of three. One has a corrupt time, and one is from the year 2999.");
            out.accept("Running target/click-job.jar on a local Flink cluster.");
            runJob(kafka.address(), out);
            out.accept("idleAfter let 12:00 fire in spite of the empty partitions, and advanceAfter closed 12:01.");
        } finally {
            kafka.stop();
        }
    }

    private static String click(String page, int bytes, String at) {
        return "{\"page\": \"" + page + "\", \"bytes\": " + bytes + ", \"at\": \"" + at + "\"}";
    }

    private static void runJob(String broker, Consumer<String> out) throws IOException, InterruptedException {
        Path home = Files.createDirectories(Path.of("target", "demo")).toAbsolutePath();
        Files.writeString(home.resolve("config.yaml"), FLINK_SETTINGS);
        Path log = home.resolve("flink.log");
        Path scratch = Files.createTempDirectory(home, "tmp");
        ProcessBuilder command = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        // The start scripts of a Flink distribution open these too.
                        "--add-opens=java.base/java.util=ALL-UNNAMED",
                        "--add-opens=java.base/java.lang=ALL-UNNAMED",
                        "-Djava.io.tmpdir=" + scratch,
                        "-classpath",
                        Files.readString(Path.of("target", "flink.classpath")),
                        "org.apache.flink.client.cli.CliFrontend",
                        "run",
                        "--target",
                        "local",
                        "target/click-job.jar",
                        broker,
                        TOPIC)
                .redirectError(log.toFile());
        command.environment().put("FLINK_CONF_DIR", home.toString());
        Process flink = command.start();
        Runtime.getRuntime().addShutdownHook(new Thread(flink::destroyForcibly));
        CompletableFuture.delayedExecutor(3, TimeUnit.MINUTES).execute(flink::destroyForcibly);
        try (BufferedReader lines = flink.inputReader(UTF_8)) {
            for (int windows = 0; windows < WINDOWS; ) {
                String line = lines.readLine();
                if (line == null) {
                    throw new IllegalStateException(
                            "The job gave " + windows + " of " + WINDOWS + " windows; see " + log);
                }
                out.accept("  " + line);
                windows += line.startsWith("result") ? 1 : 0;
            }
        } finally {
            flink.destroyForcibly().waitFor();
            FileUtils.deleteDirectory(scratch.toFile());
        }
    }
}
