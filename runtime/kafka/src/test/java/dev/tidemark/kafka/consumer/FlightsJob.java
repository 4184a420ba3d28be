package dev.tidemark.kafka.consumer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.pipeline.Job;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.serialization.Deserializer;

/** A process that sums distances for each airport and hour, and prints its results, until its standard input ends. */
final class FlightsJob {
    @WatermarkPolicy(outOfOrderness = "1h", idleAfter = "1s", advanceAfter = "1s")
    record Flight(@EventTime String scheduled, String origin, long distance) {}

    private FlightsJob() {}

    static KafkaPipelineBuilder<Flight, WindowResult<String, Long>> builder(String broker, String topic, Path folder) {
        var job = Job.over(FlightsJob_FlightWatermarks.strategy())
                .keyBy(Flight::origin)
                .window(Windows.tumbling(ofHours(1)))
                .aggregate(Aggregates.sumLong(Flight::distance));
        Deserializer<Flight> csv = (from, bytes) -> {
            String[] cells = new String(bytes, UTF_8).split(",", -1);
            return new Flight(cells[0], cells[1], Long.parseLong(cells[2]));
        };
        // Small fetches, so that most of the backlog is still on the broker when it goes away.
        return KafkaPipeline.builder(job, csv)
                .consumer(Map.of("bootstrap.servers", broker, "max.partition.fetch.bytes", 65_536))
                .topics(topic)
                .folder(folder)
                .snapshotInterval(ofMillis(50));
    }

    public static void main(String[] args) throws Exception {
        // Buffered, so that a kill loses what no flush has written.
        PrintStream out =
                new PrintStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), false, UTF_8);
        KafkaPipeline run = builder(args[0], args[1], Path.of(args[2]))
                .flush(out)
                .start(result -> out.print(
                        result.key() + "@" + result.start() + "=" + result.value() + " is " + result + ";\n"));
        Thread closer = new Thread(() -> {
            try (run) {
                System.in.readAllBytes();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        closer.setDaemon(true);
        closer.start();
        run.await();
    }
}
