package dev.tidemark.flink.internal.types;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.flink.InThisJvm;
import dev.tidemark.flink.ListSource;
import dev.tidemark.flink.LocalFlink;
import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.flink.api.common.functions.InvalidTypesException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.types.Row;
import org.junit.jupiter.api.Test;

/** Which types are inferred, what the error says where they are not, and how keys hash. */
public class TypesTest {
    public enum Color {
        RED,
        GREEN
    }

    public record Paint(String name, Color color) {}

    public static final class Pot {
        public Color color = Color.RED;

        @Override
        public boolean equals(Object other) {
            return other instanceof Pot pot && pot.color == color;
        }

        @Override
        public int hashCode() {
            return color.hashCode();
        }
    }

    record Hidden(String name) {}

    public record Holder(UUID id) {}

    private static final Job.Events<Event> EVENTS = Job.over(WatermarkStrategy.of(Event::time));
    private static final Windows MINUTES = Windows.tumbling(Duration.ofMinutes(1));

    private final StreamExecutionEnvironment environment = LocalFlink.environment();
    private final DataStream<Event> stream = ListSource.of(
            environment, List.of(Event.at(1), Event.at(2)), Event.class, WatermarkStrategy.of(Event::time));

    public static Tuple2<String, Color> pair(Event event) {
        return Tuple2.of(event.key(), Color.GREEN);
    }

    private static final class ByValue implements Job.KeyFunction<Event, Tuple2<Boolean, String>> {
        private static final long serialVersionUID = 1L;

        @Override
        public Tuple2<Boolean, String> apply(Event event) {
            return Tuple2.of(event.value() > 0, event.key());
        }
    }

    private static <K> Job<Event, WindowResult<K, Long>> countBy(Job.KeyFunction<Event, K> key) {
        return EVENTS.keyBy(key).window(MINUTES).aggregate(Aggregates.count());
    }

    @Test
    void keysOfManyKindsNeedNeitherKryoNorAHint() throws Exception {
        Queue<Object> keys = new ConcurrentLinkedQueue<>();
        InThisJvm<Queue<Object>> seen = new InThisJvm<>(keys);
        for (Job<Event, ? extends WindowResult<?, Long>> job : List.<Job<Event, ? extends WindowResult<?, Long>>>of(
                countBy(Event::value),
                countBy(event -> Color.RED),
                countBy(event -> new Paint(event.key(), Color.GREEN)),
                countBy(event -> new Pot()),
                countBy(event -> LocalDate.EPOCH),
                countBy(TypesTest::pair),
                countBy(new ByValue()))) {
            // The rebalance sends the results through their serializer.
            TidemarkFlink.run(job, stream)
                    .rebalance()
                    .filter(result -> result.value() == 2 && seen.get().add(result.key()));
        }
        LocalFlink.execute(environment);

        assertThat(keys)
                .containsExactlyInAnyOrder(
                        1L,
                        Color.RED,
                        new Paint("a", Color.GREEN),
                        new Pot(),
                        LocalDate.EPOCH,
                        Tuple2.of("a", Color.GREEN),
                        Tuple2.of(true, "a"));
    }

    @Test
    void aKeyWhoseTypeIsErasedCanBeGiven() throws Exception {
        var job = countBy(event -> List.of(event.key(), "x"));
        assertRefused(job, "The type of the key cannot be inferred", "keyType(");
        assertRefused(
                countBy(event -> Tuple2.of(event.key(), 1)), "The type of the key cannot be inferred", "keyType(");

        var results = InThisJvm.collect(
                TidemarkFlink.builder(job).keyType(Types.LIST(Types.STRING)).run(stream));
        LocalFlink.execute(environment);
        assertThat(results).containsExactly(WindowResult.of(List.of("a", "x"), 0, 60_000, 2L, 0));
    }

    @Test
    void aTypeThatWouldNeedKryoIsRefusedEvenInsideAnother() {
        assertRefused(countBy(event -> new Hidden("a")), "Hidden", "Kryo", "public record", "keyType(");
        assertRefused(countBy(event -> new Holder(new UUID(1, 2))), "java.util.UUID", "Kryo", "keyType(");
    }

    @Test
    void aProcessThatIsALambdaNeedsItsTypesGiven() throws Exception {
        Job<Event, Long> job = EVENTS.keyBy(Event::key).<Long, Long>process((event, context) -> {
            context.setState(event.time() + Objects.requireNonNullElse(context.state(), 0L));
            context.emit(context.state());
        });
        assertRefused(job, "the state of the process", "stateType(");
        var builder = TidemarkFlink.builder(job).stateType(Types.LONG);
        assertThatThrownBy(() -> builder.run(stream)).hasMessageContainingAll("what the process emits", "valueType(");

        var results = InThisJvm.collect(builder.valueType(Types.LONG).run(stream));
        LocalFlink.execute(environment);
        assertThat(results).containsExactly(1L, 3L);
    }

    private static final class Last<E> implements Aggregate<E, E, E> {
        private static final long serialVersionUID = 1L;

        @Override
        public E create() {
            return null;
        }

        @Override
        public E add(E last, E event) {
            return event;
        }

        @Override
        public E merge(E first, E second) {
            return second;
        }

        @Override
        public E result(E last) {
            return last;
        }
    }

    @Test
    void aGenericAggregateTakesItsTypesFromTheStream() throws Exception {
        var results = InThisJvm.collect(TidemarkFlink.run(EVENTS.window(MINUTES).aggregate(new Last<Event>()), stream)
                .rebalance());
        LocalFlink.execute(environment);

        assertThat(results).containsExactly(WindowResult.of(null, 0, 60_000, Event.at(2), 0));
    }

    /** These numbers are part of the state format. */
    @Test
    void keysHashByValueAlone() {
        KeyHash hash = new KeyHash(Types.TUPLE(TypeInformation.of(Pot.class)));
        int red = 81_009;

        assertThat(hash.of("RED")).isEqualTo(red);
        assertThat(hash.of(Color.RED)).isEqualTo(red);
        assertThat(hash.of(1L << 32)).isEqualTo(1);
        assertThat(hash.of(true)).isEqualTo(1_231);
        assertThat(hash.of(new Paint("a", Color.RED))).isEqualTo(31 * (31 + red) + 97);
        assertThat(hash.of(new Paint(null, Color.RED))).isEqualTo(31 * (31 + red));
        assertThat(hash.of(new Pot())).isEqualTo(31 + red);
        assertThat(hash.of(Tuple2.of("a", Color.RED))).isEqualTo(31 * (31 + 97) + red);
        assertThat(hash.of(Row.of("a", Color.RED))).isEqualTo(31 * (31 + 97) + red);
        assertThat(hash.of(List.of("a", Color.RED))).isEqualTo(31 * (31 + 97) + red);
        assertThat(hash.of(Set.of("a", Color.RED))).isEqualTo(97 + red);
        assertThat(hash.of(Map.of("a", Color.RED))).isEqualTo(97 ^ red);
        assertThat(hash.of(Optional.of(Color.RED))).isEqualTo(red);
        assertThatThrownBy(() -> hash.of(new byte[1])).hasMessageContaining("A byte[] cannot be a key");
    }

    private void assertRefused(Job<Event, ?> job, String... words) {
        int before = environment.getTransformations().size();
        assertThatThrownBy(() -> TidemarkFlink.run(job, stream))
                .isInstanceOf(InvalidTypesException.class)
                .hasMessageContainingAll(words);
        assertThat(environment.getTransformations()).hasSize(before);
    }
}
