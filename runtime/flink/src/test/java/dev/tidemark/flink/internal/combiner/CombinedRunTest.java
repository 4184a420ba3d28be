package dev.tidemark.flink.internal.combiner;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.flink.Click;
import dev.tidemark.flink.ClickWatermarks;
import dev.tidemark.flink.InThisJvm;
import dev.tidemark.flink.ListSource;
import dev.tidemark.flink.LocalFlink;
import dev.tidemark.flink.RandomJobs;
import dev.tidemark.flink.RandomJobs_EndsAggregate;
import dev.tidemark.flink.RandomJobs_NumbersAggregate;
import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.flink.internal.slices.WatermarkAcks;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Page;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple1;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.JobVertex;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.StreamingRuntimeContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Jobs with a combiner on the cluster. */
public class CombinedRunTest {
    private static final int EVENTS = 12_000;
    private static final WatermarkStrategy<Event> STRATEGY =
            WatermarkStrategy.<Event>of(Event::time).withOutOfOrderness(ofMillis(100));

    /** Each source has half the numbers. Many times are equal within a half, and none between the two. */
    public static Event event(long number) {
        long time = 2 * (number / 12 - number % 4 * 5) + (number < EVENTS / 2 ? 0 : 1);
        return Event.of("k" + number % 3 + number / 1_000, Click.NOON + time, number % 23);
    }

    private static List<Job<Event, ?>> jobs() {
        var keyed = Job.over(STRATEGY).keyBy(Event::key);
        Windows sliding = Windows.sliding(ofMillis(50), ofMillis(20));
        return List.of(
                keyed.window(Windows.tumbling(ofMillis(30))).aggregate(RandomJobs_EndsAggregate.create()),
                keyed.window(sliding).allowedLateness(ofMillis(9)).aggregate(RandomJobs_EndsAggregate.create()),
                Job.over(STRATEGY).window(sliding).aggregate(Aggregates.<Event>top(4, event -> event.value() % 2)),
                keyed.window(Windows.session(ofMillis(5))).aggregate(RandomJobs_NumbersAggregate.create()));
    }

    @ParameterizedTest
    @CsvSource({"hashmap, true", "rocksdb, false"})
    void aJobThatFailsMidwayGivesTheResultsOfOneThatDidNot(String backend, String unaligned, @TempDir Path folder)
            throws Exception {
        StreamExecutionEnvironment environment = LocalFlink.environment(
                "state.backend.type",
                backend,
                "execution.checkpointing.interval",
                "100 ms",
                "execution.checkpointing.dir",
                folder.toUri().toString(),
                "execution.checkpointing.unaligned.enabled",
                unaligned,
                "restart-strategy.type",
                "fixed-delay",
                "restart-strategy.fixed-delay.delay",
                "0 ms");
        AtomicInteger failures = new AtomicInteger();
        List<Queue<?>> results = addJobs(environment.fromSequence(0, EVENTS - 1).map(new FailsOnce(failures)));
        LocalFlink.execute(environment);

        assertThat(failures).hasPositiveValue();
        // What came between the checkpoint and the failure comes twice.
        assertThat(results.stream().map(Set::<Object>copyOf).toList())
                .isEqualTo(expected().map(Set::<Object>copyOf).toList());
    }

    @Test
    void batchModeGivesEachResultOnceAndKeepsTheOrderOfEqualTimes() throws Exception {
        StreamExecutionEnvironment environment = LocalFlink.environment("execution.runtime-mode", "BATCH");
        List<Queue<?>> results = addJobs(environment.fromSequence(0, EVENTS - 1).map(CombinedRunTest::event));
        LocalFlink.execute(environment);

        assertThat(results.stream().map(CombinedRunTest::sorted).toList())
                .isEqualTo(expected().map(CombinedRunTest::sorted).toList());
    }

    /** So many keys with so few events each make the combiner step aside, and Flink then sorts single events. */
    @Test
    void soItDoesWhereTheCombinerStepsAside() throws Exception {
        StreamExecutionEnvironment environment =
                LocalFlink.environment("execution.runtime-mode", "BATCH", "parallelism.default", "1");
        var job = Job.over(STRATEGY)
                .keyBy(Event::key)
                .window(Windows.tumbling(ofMillis(30)))
                .aggregate(RandomJobs_NumbersAggregate.create());
        var results = InThisJvm.collect(TidemarkFlink.run(
                        job,
                        environment
                                .fromSequence(-65_536, 999)
                                .map(number -> Event.of(number < 0 ? "k" + number : "", Click.NOON, number))
                                .assignTimestampsAndWatermarks(TidemarkFlink.watermarks(STRATEGY)))
                .filter(result -> result.key().isEmpty()));
        LocalFlink.execute(environment);

        assertThat(results).map(WindowResult::value).containsExactly(new RandomJobs.Numbers(1_000, 0, 999, 499_500));
    }

    private static List<String> sorted(Iterable<?> results) {
        List<String> texts = new ArrayList<>();
        results.forEach(result -> texts.add(result.toString()));
        return texts.stream().sorted().toList();
    }

    private static List<Queue<?>> addJobs(DataStream<Event> events) {
        DataStream<Event> timed = events.assignTimestampsAndWatermarks(TidemarkFlink.watermarks(STRATEGY));
        return jobs().stream()
                .<Queue<?>>map(job -> InThisJvm.collect(TidemarkFlink.run(job, timed)))
                .toList();
    }

    private static Stream<List<?>> expected() {
        List<Event> events =
                LongStream.range(0, EVENTS).mapToObj(CombinedRunTest::event).toList();
        return jobs().stream().map(job -> Pipeline.builder(job).run(events));
    }

    /** Slows down after some events, and fails some more after a checkpoint that has them is complete. */
    private static final class FailsOnce extends RichMapFunction<Long, Event> implements CheckpointListener {
        private static final long serialVersionUID = 1L;

        private final InThisJvm<AtomicInteger> failures;
        private int seen;
        private int checkpoints;
        private int sinceCheckpoints;

        FailsOnce(AtomicInteger failures) {
            this.failures = new InThisJvm<>(failures);
        }

        @Override
        public Event map(Long number) throws InterruptedException {
            if (++seen > 1_500 && failures.get().get() == 0) {
                if (checkpoints >= 2 && ++sinceCheckpoints > 10) {
                    failures.get().incrementAndGet();
                    throw new IllegalStateException("A planned failure");
                }
                Thread.sleep(10);
            }
            return event(number);
        }

        @Override
        public void notifyCheckpointComplete(long checkpoint) {
            checkpoints += seen > 1_500 ? 1 : 0;
        }
    }

    /** An event that its source changes and sends again. */
    @WatermarkPolicy
    public static final class Reused implements Serializable {
        private static final long serialVersionUID = 1L;

        public Tuple1<Long> key = Tuple1.of(0L);
        public long value;

        @EventTime
        public long time = Click.NOON;

        static Tuple1<Long> keyOf(Reused event) {
            return event.key;
        }
    }

    @Test
    void keysAndEventsThatTheirSourceReusesAreCopied() throws Exception {
        StreamExecutionEnvironment environment =
                LocalFlink.environment("pipeline.object-reuse", "true", "parallelism.default", "1");
        Reused only = new Reused();
        WatermarkStrategy<Reused> strategy = CombinedRunTest_ReusedWatermarks.strategy();
        DataStream<Reused> events = environment
                .fromSequence(0, 9)
                .map(number -> {
                    only.key.f0 = number % 2;
                    only.value = -number;
                    return only;
                })
                .returns(TypeInformation.of(Reused.class))
                .assignTimestampsAndWatermarks(TidemarkFlink.watermarks(strategy));
        List<Queue<String>> results = Stream.of(Windows.tumbling(ofMillis(10)), Windows.session(ofMillis(10)))
                .map(windows -> Job.over(strategy)
                        .keyBy(Reused::keyOf)
                        .window(windows)
                        .aggregate(Aggregates.<Reused>top(2, event -> event.value)))
                .map(job -> InThisJvm.collect(TidemarkFlink.run(job, events)
                        .map(result -> result.key().f0 + ": "
                                + result.value().stream()
                                        .map(event -> event.value)
                                        .toList())))
                .toList();
        LocalFlink.execute(environment);

        assertThat(results).allSatisfy(tops -> assertThat(tops).containsExactlyInAnyOrder("0: [0, -2]", "1: [-1, -3]"));
    }

    @Test
    void theManualsJobHasItsGateAndCombinerChainedToTheSource() throws Exception {
        StreamExecutionEnvironment environment = LocalFlink.environment();
        DataStream<Click> clicks = ListSource.of(
                environment, List.of(Click.at("a", 1), Click.at("a", 1)), Click.class, ClickWatermarks.strategy());
        var perPage = Job.over(ClickWatermarks.strategy())
                .keyBy(Click::page)
                .window(Windows.sliding(Duration.ofMinutes(1), Duration.ofSeconds(1)))
                .aggregate(Aggregates.count());

        var counts = TidemarkFlink.builder(perPage).uid("per-page").run(clicks);
        var results = InThisJvm.collect(counts);
        JobGraph graph = LocalFlink.graphOf(environment);
        LocalFlink.CLUSTER.executeJobBlocking(graph);

        assertThat(results).hasSize(60).allMatch(result -> result.value() == 2);
        assertThat(graph.getVerticesSortedTopologicallyFromSources())
                .map(JobVertex::getName)
                .containsExactly("Source: list -> Tidemark gate -> Tidemark combiner", "Tidemark windows -> Filter");
        assertThat(Files.readString(Path.of("src/test/java/dev/tidemark/flink/internal/combiner/CombinedRunTest.java")))
                .containsIgnoringWhitespaces(Page.named("docs/contributing/flink-operators.md")
                        .shownJava()
                        .get(0));
    }

    @Test
    void aSignatureComesBackThroughTheJobManager() throws Exception {
        StreamExecutionEnvironment environment = LocalFlink.environment();
        Queue<String> answers = InThisJvm.collect(environment.fromData(7L).map(new SignsAndAsks(), Types.STRING));
        LocalFlink.execute(environment);

        assertThat(answers).containsExactly("[false, true, true, false] []");
    }

    private static final class SignsAndAsks extends RichMapFunction<Long, String> {
        private static final long serialVersionUID = 1L;

        @Override
        public String map(Long ticket) {
            var manager = ((StreamingRuntimeContext) getRuntimeContext()).getGlobalAggregateManager();
            WatermarkAcks.acknowledge(manager, new long[] {ticket}, KeyGroupRange.of(1, 2), 4)
                    .join();
            return Arrays.toString(WatermarkAcks.poll(manager, ticket).join()) + " "
                    + Arrays.toString(WatermarkAcks.poll(manager, ticket + 1).join());
        }
    }
}
