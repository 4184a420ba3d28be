package dev.tidemark.flink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.testing.LocalKafka;
import dev.tidemark.window.WindowResult;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.flink.api.common.eventtime.TimestampAssigner;
import org.apache.flink.api.common.eventtime.TimestampAssignerSupplier;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkGeneratorSupplier;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.serialization.AbstractDeserializationSchema;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.clock.ManualClock;
import org.apache.flink.util.clock.RelativeClock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Jobs on the cluster that read from a broker. */
@Tag("slow")
class KafkaTest {
    private static LocalKafka kafka;

    private final Queue<Click> late = new ConcurrentLinkedQueue<>();

    @BeforeAll
    static void startBroker() throws Exception {
        kafka = new LocalKafka();
    }

    @AfterAll
    static void stopBroker() throws Exception {
        kafka.stop();
    }

    @Test
    void aFastALaggingAndAnEmptyPartitionLoseNothingAndWindowsFireThanksToIdleAfter() throws Exception {
        kafka.createTopic("uneven", 3);
        // The test moves the clock that measures silence, so that a busy machine cannot make a partition look idle.
        var silence = new OnManualClock(TidemarkFlink.watermarks(ClickWatermarks.strategy()));
        DataStream<Click> clicks = read(LocalFlink.environment(), "uneven", silence);
        Queue<Click> read = InThisJvm.collect(clicks);
        var results = countPerMinute(clicks, ClickWatermarks.strategy());
        try (var job = LocalFlink.start(clicks.getExecutionEnvironment())) {
            job.await(
                    "two main generators and three splits",
                    () -> silence.generators.get().get() == 5);
            silence.clock.get().advanceTime(Duration.ofMillis(600));
            send("uneven", 0, "fast", 0, 600);
            job.await("the fast partition", () -> read.size() == 600);
            send("uneven", 1, "slow", 0, 70);
            job.await("the lagging partition", () -> read.size() == 670);
            assertThat(results).as("while the empty partition counts").isEmpty();

            silence.clock.get().advanceTime(Duration.ofMillis(600));
            job.await("the first minute", () -> results.size() >= 2);
            assertThat(results).containsExactlyInAnyOrder(Click.minute("fast", 0, 60), Click.minute("slow", 0, 60));

            send("uneven", 1, "slow", 70, 600);
            job.await("nine minutes", () -> results.size() >= 18);
        }
        assertThat(results).hasSize(18).allMatch(result -> result.value() == 60);
        assertThat(late).isEmpty();
    }

    @WatermarkPolicy(outOfOrderness = "0s", idleAfter = "300ms", advanceAfter = "500ms")
    static final class Quiet {
        @EventTime
        static String time(Click click) {
            return click.at();
        }
    }

    @Test
    void advanceAfterClosesTheLastWindowOfATopicGoneQuiet() throws Exception {
        kafka.createTopic("quiet", 3);
        kafka.send(
                "quiet", 0, List.of(Click.at("a", 0).line(), Click.at("a", 59).line()));
        var strategy = KafkaTest_QuietWatermarks.strategy();
        DataStream<Click> clicks = read(LocalFlink.environment(), "quiet", TidemarkFlink.watermarks(strategy));
        var results = countPerMinute(clicks, strategy);
        try (var job = LocalFlink.start(clicks.getExecutionEnvironment())) {
            job.await("the last window", () -> !results.isEmpty());
        }
        assertThat(results).containsExactly(Click.minute("a", 0, 2));
    }

    @Test
    void aCorruptAndAFarFutureTimeNeitherStopTheJobNorMakeOthersLate() throws Exception {
        kafka.createTopic("dirty", 1);
        kafka.send(
                "dirty",
                0,
                List.of(
                        "a,2024-13-45T00:00:00Z",
                        "a,2999-01-01T00:00:00Z",
                        Click.at("a", 0).line(),
                        Click.at("a", 70).line()));
        var strategy = ClickWatermarks.strategy();
        // Flink's own decorators go on top. Alignment is only for sources like this one.
        var aligned = TidemarkFlink.watermarks(strategy)
                .withIdleness(Duration.ofHours(1))
                .withWatermarkAlignment("clicks", Duration.ofHours(1), Duration.ofMillis(50));
        DataStream<Click> clicks = read(LocalFlink.environment(), "dirty", aligned);
        var results = countPerMinute(clicks, strategy);
        try (var job = LocalFlink.start(clicks.getExecutionEnvironment())) {
            job.await("a watermark after the bad events", () -> results.size() == 1);
            send("dirty", 0, "a", 71, 130);
            job.await("the second minute", () -> results.size() == 2);
            assertThat(ReportedCounters.sum(job.id(), "tidemark.numInvalidTimestamps"))
                    .isOne();
            assertThat(ReportedCounters.sum(job.id(), "tidemark.numFutureTimestamps"))
                    .isOne();
        }
        assertThat(results).containsExactly(Click.minute("a", 0, 1), Click.minute("a", 1, 50));
        assertThat(late).isEmpty();
    }

    @Test
    void aJobThatFailsMidwayAndRestoresFromACheckpointGivesTheSameResults() throws Exception {
        kafka.createTopic("failing", 1);
        StreamExecutionEnvironment environment = LocalFlink.environment(
                "execution.checkpointing.interval", "1 h",
                "restart-strategy.type", "fixed-delay",
                "restart-strategy.fixed-delay.attempts", "1",
                "restart-strategy.fixed-delay.delay", "0 s");
        var failed = new InThisJvm<>(new AtomicBoolean());
        var strategy = ClickWatermarks.strategy();
        DataStream<Click> clicks = read(environment, "failing", TidemarkFlink.watermarks(strategy))
                .filter(click -> {
                    if (click.equals(Click.at("a", 150)) && failed.get().compareAndSet(false, true)) {
                        throw new IllegalStateException("Failing once, on purpose");
                    }
                    return true;
                });
        Queue<Click> read = InThisJvm.collect(clicks);
        var results = countPerMinute(clicks, strategy);
        try (var job = LocalFlink.start(environment)) {
            send("failing", 0, "a", 0, 90);
            job.await("a minute and a half", () -> read.size() == 90 && results.size() == 1);
            // It is refused until every task is running.
            job.await(
                    "a checkpoint",
                    () -> LocalFlink.CLUSTER
                            .triggerCheckpoint(job.id())
                            .handle((path, refusal) -> refusal == null)
                            .get());
            send("failing", 0, "a", 90, 250);
            job.await(
                    "the fourth minute",
                    () -> results.stream().anyMatch(result -> result.start() == Click.NOON + 180_000));
        }
        assertThat(failed.get()).isTrue();
        assertThat(read).as("what the checkpoint covers is not read again").containsOnlyOnce(Click.at("a", 89));
        // The collector is not transactional, so it may see a result from before and after the failure.
        assertThat(new HashSet<>(results))
                .containsExactlyInAnyOrderElementsOf(
                        Pipeline.builder(Click.perMinute(strategy)).run(seconds("a", 0, 240)));
    }

    private Queue<WindowResult<String, Long>> countPerMinute(
            DataStream<Click> clicks, dev.tidemark.watermark.WatermarkStrategy<Click> strategy) {
        return InThisJvm.collect(TidemarkFlink.builder(Click.perMinute(strategy))
                .onLate(side -> InThisJvm.collect(side, late))
                .run(clicks));
    }

    private static List<Click> seconds(String page, int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(second -> Click.at(page, second))
                .toList();
    }

    private static void send(String topic, int partition, String page, int from, int to) throws Exception {
        kafka.send(
                topic,
                partition,
                seconds(page, from, to).stream().map(Click::line).toList());
    }

    private static DataStream<Click> read(
            StreamExecutionEnvironment environment, String topic, WatermarkStrategy<Click> watermarks) {
        KafkaSource<Click> source = KafkaSource.<Click>builder()
                .setBootstrapServers(kafka.address())
                .setTopics(topic)
                .setStartingOffsets(OffsetsInitializer.earliest())
                .setProperty("fetch.max.wait.ms", "50")
                .setValueOnlyDeserializer(new Lines())
                .build();
        return environment.fromSource(source, watermarks, topic);
    }

    private static final class Lines extends AbstractDeserializationSchema<Click> {
        private static final long serialVersionUID = 1L;

        @Override
        public Click deserialize(byte[] line) {
            String[] cells = new String(line, UTF_8).split(",", -1);
            return new Click(cells[0], cells[1]);
        }
    }

    private record OnManualClock(
            WatermarkStrategy<Click> strategy, InThisJvm<ManualClock> clock, InThisJvm<AtomicInteger> generators)
            implements WatermarkStrategy<Click> {
        OnManualClock(WatermarkStrategy<Click> strategy) {
            this(strategy, new InThisJvm<>(new ManualClock()), new InThisJvm<>(new AtomicInteger()));
        }

        @Override
        public TimestampAssigner<Click> createTimestampAssigner(TimestampAssignerSupplier.Context context) {
            return strategy.createTimestampAssigner(context);
        }

        @Override
        public WatermarkGenerator<Click> createWatermarkGenerator(WatermarkGeneratorSupplier.Context context) {
            var generator = strategy.createWatermarkGenerator(new WatermarkGeneratorSupplier.Context() {
                @Override
                public MetricGroup getMetricGroup() {
                    return context.getMetricGroup();
                }

                @Override
                public RelativeClock getInputActivityClock() {
                    return clock.get();
                }
            });
            generators.get().incrementAndGet();
            return generator;
        }
    }
}
