package dev.tidemark.samples.flink;

import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.pipeline.Job;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Start it with {@code flink run click-job.jar BOOTSTRAP_SERVERS TOPIC}. */
public final class ClickJob {
    /** The same job runs in a {@code Pipeline}, in a unit test for instance. */
    static final Job<Click, WindowResult<String, Long>> BYTES_PER_PAGE = Job.over(ClickWatermarks.strategy())
            .filter(click -> click.page() != null)
            .keyBy(Click::page)
            .window(Windows.tumbling(Duration.ofMinutes(1)))
            .aggregate(Aggregates.sumLong(Click::bytes));

    private ClickJob() {}

    /** Takes the broker's address and the topic. */
    public static void main(String[] args) throws Exception {
        if (args.length != 2) {
            throw new IllegalArgumentException("Usage: flink run click-job.jar BOOTSTRAP_SERVERS TOPIC");
        }
        KafkaSource<Click> kafka = KafkaSource.<Click>builder()
                .setBootstrapServers(args[0])
                .setTopics(args[1])
                .setStartingOffsets(OffsetsInitializer.earliest())
                .setValueOnlyDeserializer(new ClickJson())
                .build();
        StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
        DataStream<Click> clicks = env.fromSource(kafka, TidemarkFlink.watermarks(ClickWatermarks.strategy()), "clicks")
                .uid("clicks");

        TidemarkFlink.builder(BYTES_PER_PAGE)
                .uid("bytes-per-page")
                .onLate(late -> late.print("late"))
                .onInvalid(invalid ->
                        invalid.map(eventAndReason -> eventAndReason.f1).print("invalid"))
                .run(clicks)
                .print("result");
        env.execute("Bytes per page");
    }
}
