package dev.tidemark.flink;

import static dev.tidemark.flink.internal.steps.StepsTest.TEN_SECONDS;
import static dev.tidemark.flink.internal.steps.StepsTest.keyed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.flink.internal.steps.StepsTest;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.apache.flink.api.common.functions.InvalidTypesException;
import org.apache.flink.api.common.typeinfo.TypeHint;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.typeutils.GenericTypeInfo;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;

/** The ids, tasks and types that a job of several operators gets. Nothing runs. */
class StepsGraphTest {
    private static final TypeInformation<Tuple2<String, Long>> PAIR = Types.TUPLE(Types.STRING, Types.LONG);
    private static final Gaps<Long> ZEROS = Gaps.value(0L, Duration.ofHours(1));

    private final StreamExecutionEnvironment environment = LocalFlink.environment();
    private final DataStream<Event> events = ListSource.of(environment, List.of(), Event.class, StepsTest.AT_ONCE);

    @Test
    void everyOperatorHasAnIdThatAddsToTheJobs() {
        var job = keyed().inOrder()
                .process(new StepsTest.Pass())
                .then(sorted -> sorted.window(TEN_SECONDS).aggregate(Aggregates.count(), ZEROS));
        TidemarkFlink.builder(job).uid("job").run(events);

        assertThat(environment.getTransformations())
                .extracting(Transformation::getUid)
                .containsExactlyInAnyOrder(
                        "job-gate",
                        "job-arrivals",
                        "job",
                        "job-step-2-gate",
                        "job-step-2-combiner",
                        "job-step-2",
                        "job-step-2-gaps",
                        "job-step-2-late");
    }

    @Test
    void gapsStayInTheTaskOfTheirWindowsWhateverIsSetOnTheResults() {
        TidemarkFlink.run(keyed().window(TEN_SECONDS).aggregate(Aggregates.count(), ZEROS), events)
                .setParallelism(3)
                .setMaxParallelism(12)
                .slotSharingGroup("own")
                .uid("mine");

        assertThat(environment.getTransformations())
                .filteredOn(operator -> operator.getName().equals("Tidemark windows"))
                .extracting(Transformation::getUid)
                .containsExactly("mine");
        assertThat(LocalFlink.graphOf(environment).getVertices()).hasSize(2).anySatisfy(task -> {
            assertThat(task.getName()).isEqualTo("Tidemark windows -> Tidemark gaps");
            assertThat(task.getParallelism()).isEqualTo(3);
            assertThat(task.getMaxParallelism()).isEqualTo(12);
        });
    }

    @Test
    void aKeyTypeThatWasGivenPassesThroughAReferenceToTheKey() {
        var job = pairCounts().then(StepsGraphTest::countByKey);

        assertThat(TidemarkFlink.builder(job).keyType(PAIR).run(events).getType())
                .isEqualTo(StoredTypes.result(PAIR, Types.LONG));
    }

    @Test
    void aClassThatWasGivenKryoKeepsItInLaterSteps() {
        TypeInformation<UUID> kryo = Types.GENERIC(UUID.class);
        var job = Job.over(StepsTest.AT_ONCE)
                .keyBy(event -> new UUID(0, event.value()))
                .window(TEN_SECONDS)
                .aggregate(Aggregates.count())
                .then(counts ->
                        counts.keyBy(count -> count.key()).window(TEN_SECONDS).aggregate(Aggregates.count()));

        assertThat(TidemarkFlink.builder(job)
                        .keyType(kryo)
                        .run(ListSource.of(
                                LocalFlink.environment("pipeline.generic-types", "true"),
                                List.of(),
                                Event.class,
                                StepsTest.AT_ONCE))
                        .getType())
                .isEqualTo(StoredTypes.result(kryo, Types.LONG));
    }

    @Test
    void aProcessCanHoldAndEmitResultsAndTheirParts() {
        var job = pairCounts().then(counts -> counts.keyBy(WindowResult::key).process(new Regroup<>()));

        assertThat(TidemarkFlink.builder(job).keyType(PAIR).run(events).getType())
                .isEqualTo(StoredTypes.result(Types.LONG, Types.TUPLE(PAIR, Types.DOUBLE)));
    }

    @Test
    void theGettersOfAResultGiveItsTypesAndDoNotMakeItAPojo() {
        var byKey =
                pairCounts().then(counts -> counts.keyBy(WindowResult::getKey).process(new Regroup<>()));
        var byValue = pairCounts()
                .then(counts ->
                        counts.keyBy(WindowResult::getValue).window(TEN_SECONDS).aggregate(Aggregates.count()));

        assertThat(TidemarkFlink.builder(byKey).keyType(PAIR).run(events).getType())
                .isEqualTo(StoredTypes.result(Types.LONG, Types.TUPLE(PAIR, Types.DOUBLE)));
        assertThat(TidemarkFlink.builder(byValue).keyType(PAIR).run(events).getType())
                .isEqualTo(StoredTypes.result(Types.LONG, Types.LONG));
        assertThat(TypeInformation.of(new TypeHint<WindowResult<String, Long>>() {}))
                .isInstanceOf(GenericTypeInfo.class);
    }

    @Test
    void aTypeThatCannotBeInferredIsAskedForWithItsStepAndNothingIsAdded() {
        KeyedProcess<Tuple2<String, Long>, Object, Long, String> lambda = (count, context) -> {};
        var job = keyed().window(TEN_SECONDS)
                .aggregate(Aggregates.count())
                .then(counts -> counts.keyBy(count -> Tuple2.of(count.key(), count.start()))
                        .process(lambda));
        var builder = TidemarkFlink.builder(job);

        assertAsksFor(builder, "keyType(2, ...)");
        assertAsksFor(builder.keyType(2, PAIR), "stateType(2, ...)");
        assertAsksFor(builder.stateType(2, Types.LONG), "valueType(2, ...)");
        assertThat(environment.getTransformations()).isEmpty();
        assertThat(builder.valueType(2, Types.STRING).run(events).getType()).isEqualTo(Types.STRING);
        assertThatThrownBy(() -> builder.keyType(3, PAIR)).hasMessageContainingAll("no step 3", "the last is 2");
    }

    @Test
    void aFillerThatFlinkCannotWriteIsRefusedAndNothingIsAdded() {
        var job = Job.over(WatermarkStrategy.<Number>of(Number::longValue))
                .window(TEN_SECONDS)
                .aggregate(Aggregates.<Number>reduce((a, b) -> b), Gaps.value(Double.NaN, Duration.ofHours(1)));
        @SuppressWarnings("unchecked")
        var longs = (DataStream<Number>) (DataStream<?>) environment.fromSequence(1, 2);

        assertThatThrownBy(() -> TidemarkFlink.run(job, longs))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("filler NaN as Long", "valueType");
        assertThat(environment.getTransformations()).isEmpty();
    }

    private void assertAsksFor(FlinkJobBuilder<Event, ?> builder, String option) {
        assertThatThrownBy(() -> builder.run(events))
                .isInstanceOf(InvalidTypesException.class)
                .hasMessageContainingAll("Step 2: ", option);
    }

    private static Job<Event, WindowResult<Tuple2<String, Long>, Long>> pairCounts() {
        return Job.over(StepsTest.AT_ONCE)
                .keyBy(event -> Tuple2.of(event.key(), event.value()))
                .window(TEN_SECONDS)
                .aggregate(Aggregates.count());
    }

    private static <K> Job<WindowResult<K, Long>, WindowResult<K, Long>> countByKey(
            Job.Events<WindowResult<K, Long>> counts) {
        return counts.keyBy(WindowResult::key).window(TEN_SECONDS).aggregate(Aggregates.count());
    }

    private record Regroup<K, V>()
            implements KeyedProcess<
                    K, WindowResult<K, V>, List<WindowResult<K, V>>, WindowResult<V, Tuple2<K, Double>>> {
        @Override
        public void onEvent(
                WindowResult<K, V> count,
                Context<K, List<WindowResult<K, V>>, WindowResult<V, Tuple2<K, Double>>> context) {}
    }
}
