package dev.tidemark.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.api.Processor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The extractor and the grace period, in Kafka Streams' own tasks. */
class ExtractorTest {
    private static final Logger LOG = Logger.getLogger("dev.tidemark");

    @TempDir
    Path state;

    /** The driver connects to nothing. */
    private TopologyTestDriver drive(Topology topology) {
        return new TopologyTestDriver(topology, Topologies.settings(state, "127.0.0.1:0"));
    }

    private static TestInputTopic<String, String> input(TopologyTestDriver driver) {
        return driver.createInputTopic(Topologies.TOPIC, new StringSerializer(), new StringSerializer());
    }

    private static ConsumerRecord<Object, Object> record(Object value) {
        return new ConsumerRecord<>("clicks", 2, 17, "a", value);
    }

    @Test
    void withTheGracePeriodWindowsTakeTheSameEventsAsInAPipeline() {
        Random random = new Random(3);
        // Half of the times lie 1 ms before a whole second, so that they meet the bounds from both sides.
        List<Click> clicks = IntStream.range(0, 500)
                .mapToObj(i -> Click.at((i / 3 - random.nextInt(9)) * 1_000L - random.nextInt(2)))
                .toList();
        Duration size = Duration.ofSeconds(2);
        List<Click> late = new ArrayList<>();
        var job = Job.over(ClickWatermarks.strategy())
                .keyBy(Click::page)
                .window(Windows.tumbling(size))
                .aggregate(Aggregates.count());
        List<WindowResult<String, Long>> expected = new ArrayList<>();
        List<WindowResult<String, Long>> results = new ArrayList<>();
        Pipeline<Click> pipeline = Pipeline.builder(job).onLate(late::add).start(expected::add);
        try (var driver = drive(Topologies.countPer(size, results))) {
            var topic = input(driver);
            for (Click click : clicks) {
                pipeline.push(click);
                topic.pipeInput(click.page(), click.line());
                assertThat(results).isEqualTo(expected);
            }
        }
        assertThat(results).hasSizeGreaterThan(70);
        assertThat(late).isNotEmpty();
    }

    @Test
    void aTombstoneDeletesFromATableAndMovesNoTime() {
        StreamsBuilder builder = new StreamsBuilder();
        builder.table(Topologies.TOPIC, Topologies.timedBy(ClickWatermarks.strategy()), Materialized.as("latest"));
        try (var driver = drive(builder.build())) {
            input(driver).pipeInput("a", Click.at(0).line());
            assertThat(driver.getKeyValueStore("latest").get("a")).isEqualTo(Click.at(0));
            input(driver).pipeInput("a", (String) null);
            assertThat(driver.getKeyValueStore("latest").get("a")).isNull();
        }
        TimestampExtractor extractor = TidemarkKafkaStreams.timestampExtractor(ClickWatermarks.strategy());
        assertThat(extractor.extract(record(null), 42)).isEqualTo(42);
        assertThat(extractor.extract(record(null), -1))
                .as("as the first record")
                .isZero();
    }

    @Test
    void eachReasonForDroppingIsLoggedOnce() {
        List<String> lines = new ArrayList<>();
        LOG.setFilter(line -> !lines.add(line.getMessage()));
        try {
            TimestampExtractor extractor = TidemarkKafkaStreams.timestampExtractor(ClickWatermarks.strategy());
            for (String time : List.of("yesterday", "2999-01-01T00:00:00Z", "today", "2998-01-01T00:00:00Z")) {
                assertThat(extractor.extract(record(new Click("a", time)), 42)).isNegative();
            }
        } finally {
            LOG.setFilter(null);
        }
        assertThat(lines).hasSize(2);
        assertThat(lines.get(0)).contains("offset 17 of clicks-2", "Click.at", "yesterday");
        assertThat(lines.get(1)).contains("2999", "maxFuture");
    }

    @WatermarkPolicy(punctuatedBy = "last")
    record Marked(@EventTime long time, boolean last) {}

    @Test
    void secondsReadAsMillisecondsAreLoggedOnceWithTheFix() {
        List<String> lines = new ArrayList<>();
        LOG.setFilter(line -> !lines.add(line.getMessage()));
        try {
            var extractor = TidemarkKafkaStreams.timestampExtractor(ExtractorTest_MarkedWatermarks.strategy());
            extractor.extract(record(new Marked(1_748_779_200, false)), 0);
            extractor.extract(record(new Marked(1_748_779_201, false)), 0);
        } finally {
            LOG.setFilter(null);
        }
        assertThat(lines).singleElement().asString().contains("Marked.time", "write @EventTime(unit = SECONDS)");
    }

    @Test
    void theRecordsOwnTimestampServesWhereTheStrategyAsksForIt() {
        List<Long> times = new ArrayList<>();
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(Topologies.TOPIC, Topologies.timedBy(WatermarkStrategy.forRecordTimestamps()))
                .process(() -> (Processor<String, Click, Void, Void>) seen -> times.add(seen.timestamp()));
        try (var driver = drive(builder.build())) {
            input(driver).pipeInput("a", Click.at(0).line(), 1_234);
        }
        assertThat(times).containsExactly(1_234L);
    }

    @Test
    void aStrategyThatDoesNotSkipFails() {
        TimestampExtractor extractor = TidemarkKafkaStreams.timestampExtractor(WatermarkStrategy.forRecordTimestamps());

        assertThatThrownBy(() -> extractor.extract(record(Click.at(0)), 42))
                .isInstanceOf(InvalidTimestampException.class);
    }

    @Test
    void streamThreadsCanShareAnExtractor() {
        TimestampExtractor extractor = TidemarkKafkaStreams.timestampExtractor(ClickWatermarks.strategy());
        long noon = Click.NOON.toEpochMilli();

        // An assigner remembers the last date, and each of these is another.
        assertThat(LongStream.range(0, 20_000)
                        .parallel()
                        .map(day -> -day % 5_000 * 86_400_000)
                        .filter(shift -> extractor.extract(record(Click.at(shift)), 0) != noon + shift))
                .isEmpty();
    }

    @Test
    void theGracePeriodIsTheBoundAndNothingElse() {
        var marked = ExtractorTest_MarkedWatermarks.strategy();

        assertThat(TidemarkKafkaStreams.gracePeriod(ClickWatermarks.strategy())).hasSeconds(5);
        assertThat(TidemarkKafkaStreams.gracePeriod(WatermarkStrategy.forRecordTimestamps()))
                .isZero();
        assertThat(TidemarkKafkaStreams.gracePeriod(marked.withOutOfOrderness(Duration.ofMinutes(2))))
                .hasMinutes(2);
        assertThatThrownBy(() -> TidemarkKafkaStreams.gracePeriod(marked))
                .hasMessageContainingAll("Marked.time", "no outOfOrderness");
    }
}
