package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.pause;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.testing.Flights;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A year of flights in three uneven partitions, read by a JVM of its own while things go wrong. */
@Tag("slow")
class FlightsTest {
    private static final long HOUR = 3_600_000;

    @RegisterExtension
    final Rig rig = Rig.withItsOwnBroker(address -> address);

    private final Map<String, Long> expected = new HashMap<>();
    private final Map<String, Long> lastResults = new HashMap<>();
    private Process process;
    private BufferedReader output;
    private int results;

    @AfterEach
    void endTheProcess() throws InterruptedException {
        if (process != null) {
            process.destroyForcibly().waitFor();
        }
    }

    @Test
    void hardKillsAndABrokerThatIsAwayChangeNoWindowsLastResult() throws Exception {
        writeFlights();
        long seed = Long.getLong("seed", 16);
        Random random = new Random(seed);
        // The pipe holds about 1,000 results, so the process is never far ahead of what has been read here.
        for (int kill = 0; kill < 4; kill++) {
            launch();
            read(1 + random.nextInt(2000));
            assertThatThrownBy(() -> FlightsJob.builder(rig.kafka.address(), rig.topic, rig.folder)
                            .start(result -> {}))
                    .hasMessageContaining("in use by another process");
            // Unlike the process's own method, this leaves the pipe open.
            process.toHandle().destroyForcibly();
            read(Integer.MAX_VALUE);
            assertThat(process.waitFor()).isNotZero();
        }

        launch();
        read(1);
        rig.kafka.goAway();
        CompletableFuture<?> rest =
                CompletableFuture.runAsync(() -> read(Integer.MAX_VALUE), task -> new Thread(task).start());
        pause(3000);
        boolean interrupted = !rest.isDone();
        rig.kafka.comeBack();
        rest.get();
        process.getOutputStream().close();

        assertThat(interrupted)
                .as("some flights were left when the broker went away")
                .isTrue();
        assertThat(process.waitFor()).isZero();
        assertThat(lastResults).as("seed %d", seed).isEqualTo(expected);
        assertThat(results).as("results, with those that came again").isLessThan(2 * expected.size());
    }

    /** Also works out what an unbroken run gives: a flight counts unless its own partition has closed its hour. */
    private void writeFlights() throws Exception {
        List<FlightsJob.Flight> flights = new ArrayList<>(Flights.read(FlightsJob.Flight::new));
        rig.create(3);
        Random random = new Random(1);
        long[] highest = new long[3];
        int late = 0;
        List<List<String>> partitions = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (FlightsJob.Flight flight : flights) {
            int share = random.nextInt(100);
            int partition = share < 80 ? 0 : share < 98 ? 1 : 2;
            partitions.get(partition).add(flight.scheduled() + "," + flight.origin() + "," + flight.distance());
            long time = OffsetDateTime.parse(flight.scheduled()).toInstant().toEpochMilli();
            long start = time - time % HOUR;
            if (start + HOUR > highest[partition] - HOUR) {
                expected.merge(flight.origin() + "@" + start, flight.distance(), Long::sum);
            } else {
                late++;
            }
            highest[partition] = Math.max(highest[partition], time);
        }
        assertThat(late).isGreaterThan(1000);
        for (int partition = 0; partition < 3; partition++) {
            partitions.get(partition).addAll(List.of("2015-01-01T00:00:00Z,END,0", "2016-01-01T00:00:00Z,END,0"));
            rig.kafka.send(rig.topic, partition, partitions.get(partition));
        }
    }

    private void launch() throws IOException {
        process = Rig.java(FlightsJob.class.getName(), rig.kafka.address(), rig.topic, rig.folder.toString())
                .redirectError(ProcessBuilder.Redirect.appendTo(
                        Path.of("target", "flights-job.log").toFile()))
                .start();
        output = process.inputReader(UTF_8);
    }

    /** Reads this many results, or up to the last. A kill may have cut the last line short. */
    private void read(int count) {
        output.lines()
                .limit(count)
                .takeWhile(line -> line.endsWith(";") && !line.startsWith("END"))
                .forEach(line -> {
                    int equals = line.indexOf('=');
                    lastResults.put(
                            line.substring(0, equals), Long.parseLong(line.substring(equals + 1, line.indexOf(' '))));
                    results++;
                });
    }
}
