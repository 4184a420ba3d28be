package dev.tidemark.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.watermark.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;

/** A first and a later step infer types by different rules. Savepoints depend on both. Nothing runs. */
class InferredTypesTest {
    private static final TypeInformation<Long> KRYO = Types.GENERIC(Long.class);
    private static final Job.Events<Long> NUMBERS = Job.over(WatermarkStrategy.<Long>of(Long::longValue));

    private final DataStream<Long> numbers = new StreamExecutionEnvironment().fromSequence(1, 2);

    private record Pass() implements KeyedProcess<String, Long, Boolean, Long> {
        @Override
        public void onEvent(Long number, Context<String, Boolean, Long> context) {}
    }

    private record Pair() implements KeyedProcess<String, Long, Boolean, Tuple2<String, Long>> {
        @Override
        public void onEvent(Long number, Context<String, Boolean, Tuple2<String, Long>> context) {}
    }

    @Test
    void inTheFirstStepFlinkInfersWhatIsInsideATuple() {
        var job = NUMBERS.keyBy(Object::toString).process(new Pair());

        assertThat(TidemarkFlink.run(job, numbers.map(number -> number, KRYO)).getType())
                .isEqualTo(Types.TUPLE(Types.STRING, Types.LONG));
    }

    @Test
    void inALaterStepATupleHoldsTheTypeOfTheStepBefore() {
        var job = NUMBERS.keyBy(Object::toString)
                .process(new Pass())
                .then(passed -> passed.keyBy(Object::toString).process(new Pair()));

        assertThat(TidemarkFlink.builder(job).valueType(KRYO).run(numbers).getType())
                .isEqualTo(Types.TUPLE(Types.STRING, KRYO));
    }

    @Test
    void aRefusalNamesTheOptionWithoutANumberOnlyInTheFirstStep() {
        Job.KeyFunction<Long, Tuple2<Long, Long>> erased = number -> Tuple2.of(number, number);
        KeyedProcess<Tuple2<Long, Long>, Long, Long, Long> nothing = (number, context) -> {};
        var first = NUMBERS.keyBy(erased).process(nothing);
        var third = NUMBERS.keyBy(Object::toString)
                .process(new Pass())
                .then(passed -> passed.keyBy(Object::toString).process(new Pass()))
                .then(passed -> passed.keyBy(erased).process(nothing));

        assertThatThrownBy(() -> TidemarkFlink.run(first, numbers))
                .hasMessageStartingWith("The type of the key")
                .hasMessageEndingWith("keyType(...)");
        assertThatThrownBy(() -> TidemarkFlink.run(third, numbers))
                .hasMessageStartingWith("Step 3: The type of the key")
                .hasMessageEndingWith("keyType(3, ...)");
    }
}
