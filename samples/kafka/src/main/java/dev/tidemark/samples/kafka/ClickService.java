package dev.tidemark.samples.kafka;

import dev.tidemark.kafka.consumer.KafkaPipeline;
import dev.tidemark.pipeline.Job;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;

/** Prints the bytes for each page and minute of the topic {@code clicks}, until the process is stopped. */
public final class ClickService {
    private ClickService() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        if (args.length != 2) {
            System.err.println("Usage: ClickService BOOTSTRAP_SERVERS FOLDER");
            System.exit(2);
        }
        var bytesPerPage = Job.over(ClickWatermarks.strategy())
                .keyBy(Click::page)
                .window(Windows.tumbling(Duration.ofMinutes(1)))
                .aggregate(Aggregates.sumLong(Click::bytes));

        KafkaPipeline run = KafkaPipeline.builder(bytesPerPage, Click::parse)
                .consumer(Map.of("bootstrap.servers", args[0], "group.id", "bytes-per-page"))
                .topics("clicks")
                .folder(Path.of(args[1]))
                .snapshotInterval(Duration.ofSeconds(1))
                .flush(System.out)
                .onUnreadable((record, cause) ->
                        System.out.println("unreadable at offset " + record.offset() + ": " + cause.getMessage()))
                .start(result -> System.out.println("result " + result));
        Runtime.getRuntime().addShutdownHook(new Thread(run::close));
        run.await();
    }
}
