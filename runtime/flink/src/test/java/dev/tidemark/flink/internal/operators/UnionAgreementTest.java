package dev.tidemark.flink.internal.operators;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.flink.InThisJvm;
import dev.tidemark.flink.ListSource;
import dev.tidemark.flink.LocalFlink;
import dev.tidemark.flink.RandomJobs;
import dev.tidemark.flink.RandomJobs.Kind;
import dev.tidemark.flink.RandomJobs_NumbersAggregate;
import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Unions of streams of any parallelism on a real cluster, against a pipeline, for jobs whose results show the order. */
class UnionAgreementTest {
    private static final long FIRST_SEED = Long.getLong("tidemark.seed", 1);
    private static final int SCENARIOS = Integer.getInteger("tidemark.scenarios", 6);

    /** Without a bound, the moment of a watermark would decide whether two sessions that touch are merged. */
    private static final WatermarkStrategy<Event> STRATEGY =
            WatermarkStrategy.<Event>of(Event::time).withOutOfOrderness(Duration.ofMillis(1));

    static LongStream seeds() {
        return LongStream.range(FIRST_SEED, FIRST_SEED + SCENARIOS);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eachKeyKeepsItsOrderInEveryKindOfJob(long seed) throws Exception {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        StreamExecutionEnvironment environment = LocalFlink.environment();
        List<Integer> widths = new ArrayList<>(List.of(1, 2, 3));
        Collections.shuffle(widths, random);
        List<Event> all = new ArrayList<>();
        DataStream<Event> union = null;
        for (int width : widths.subList(0, random.nextInt(2, 4))) {
            List<Event> events = inOrder(random, "of " + width);
            all.addAll(events);
            DataStream<Event> part = spread(environment, events, width);
            union = union == null ? part : union.union(part);
        }
        DataStream<Event> input =
                seed % 3 == 0 ? union : seed % 3 == 1 ? TidemarkFlink.dropInvalid(union) : union.rebalance();
        IdentityHashMap<Job<Event, ?>, Queue<?>> results = new IdentityHashMap<>();
        for (Job<Event, ?> job : jobs(random)) {
            results.put(job, InThisJvm.collect(TidemarkFlink.run(job, input)));
        }
        LocalFlink.execute(environment);

        all.sort((a, b) -> Long.compare(a.time(), b.time()));
        results.forEach((job, given) -> assertThat(sorted(given))
                .as(job.plan().stage().toString())
                .isNotEmpty()
                .isEqualTo(sorted(Pipeline.builder(job).run(all))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"STREAMING", "BATCH"})
    void theLastEventOfEachWindowOfANarrowPartIsTheLast(String mode) throws Exception {
        StreamExecutionEnvironment environment = LocalFlink.environment("execution.runtime-mode", mode);
        List<Event> narrow =
                LongStream.range(0, 1_000).mapToObj(i -> Event.of("a", i, i)).toList();
        var job = Job.over(STRATEGY)
                .keyBy(Event::key)
                .window(Windows.tumbling(Duration.ofMillis(10)))
                .aggregate(Aggregates.reduce((a, b) -> b));
        var results = InThisJvm.collect(
                TidemarkFlink.run(job, spread(environment, List.of(), 2).union(spread(environment, narrow, 1))));
        LocalFlink.execute(environment);

        assertThat(results).hasSize(100).allMatch(result -> result.value().value() == result.end() - 1);
    }

    @Test
    void aWidePartIsNotSqueezedThroughANarrowOneBeforeIt() {
        StreamExecutionEnvironment environment = LocalFlink.environment();
        TidemarkFlink.run(
                Job.over(STRATEGY)
                        .window(Windows.tumbling(Duration.ofMillis(10)))
                        .aggregate(Aggregates.count()),
                spread(environment, List.of(), 1).union(spread(environment, List.of(), 3)));

        assertThat(environment.getStreamGraph().getStreamNodes())
                .filteredOn(node -> node.getOperatorName().matches("Tidemark (gate|combiner)"))
                .extracting(node -> node.getParallelism())
                .containsExactly(3, 3);
    }

    /** Many events of a key have one time, and the last few are from the far future. None is ever late. */
    private static List<Event> inOrder(Random random, String part) {
        List<Event> events = new ArrayList<>();
        long time = RandomJobs.SHORT_DAY;
        for (int i = 0; i < 1_500; i++) {
            time += i == 1_490 ? 5_000_000 * RandomJobs.HOUR : random.nextInt(8) == 0 ? random.nextInt(12) : 0;
            events.add(Event.of(part + "/" + random.nextInt(3), time, i));
        }
        return events;
    }

    /** Gives each key to one subtask, whose watermarks are its own. */
    private static DataStream<Event> spread(StreamExecutionEnvironment environment, List<Event> events, int width) {
        return ListSource.of(environment, events, Event.class, STRATEGY)
                .partitionCustom(
                        (Integer hash, int subtasks) -> Math.floorMod(hash, subtasks),
                        event -> event.key().hashCode())
                .filter(event -> true)
                .setParallelism(width)
                .assignTimestampsAndWatermarks(TidemarkFlink.watermarks(STRATEGY));
    }

    private static List<Job<Event, ?>> jobs(Random random) {
        Job.Keyed<Event, String> keyed = Job.over(STRATEGY).keyBy(Event::key);
        List<Job<Event, ?>> jobs = new ArrayList<>(
                List.of(keyed.process(new Pairs()), keyed.inOrder().process(new Pairs())));
        for (Kind kind : List.of(Kind.TUMBLING, Kind.SLIDING, Kind.SESSION, Kind.CALENDAR)) {
            List<Aggregate<Event, ?, ?>> choices = List.of(
                    Aggregates.reduce((a, b) -> Event.of(a.key(), b.time(), 31 * a.value() + b.value())),
                    Aggregates.toList(),
                    RandomJobs_NumbersAggregate.create());
            Aggregate<Event, ?, ?> aggregate = RandomJobs.pick(random, choices);
            jobs.add(keyed.window(RandomJobs.windows(random, kind)).aggregate(aggregate));
        }
        return jobs;
    }

    private static List<String> sorted(Collection<?> results) {
        return results.stream()
                .map(result -> result instanceof WindowResult<?, ?> window
                        ? List.of(window.key(), window.start(), window.end(), window.value())
                                .toString()
                        : result.toString())
                .sorted()
                .toList();
    }

    private record Pairs() implements KeyedProcess<String, Event, Long, String> {
        @Override
        public void onEvent(Event event, Context<String, Long, String> context) {
            context.emit(context.key() + ": " + context.state() + " then " + event.value());
            context.setState(event.value());
        }
    }
}
