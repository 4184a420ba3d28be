package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.TENS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.tidemark.testing.Allocation;
import dev.tidemark.testing.Event;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import java.nio.ByteBuffer;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keys that are equal only to themselves. */
class KeysTest {
    private static final List<Event> THREE = List.of(Event.at(1), Event.at(2), Event.at(3));

    @RegisterExtension
    final Warnings warnings = new Warnings();

    @SuppressWarnings("ArrayRecordComponent")
    private record Id(int shard, String name, byte[] bytes) {}

    private record Pair(Object left, Object right) {}

    @SuppressWarnings("ArrayRecordComponent")
    private record Careful(byte[] bytes) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Careful that && Arrays.equals(bytes, that.bytes);
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(bytes);
        }
    }

    private static final class Plain {}

    static Stream<Function<byte[], Object>> withArrays() {
        return Stream.of(
                bytes -> bytes,
                bytes -> new Id(7, "x", bytes),
                bytes -> new Pair("x", new Id(0, null, bytes)),
                bytes -> new Pair(new Plain(), bytes),
                bytes -> List.of("x", bytes),
                bytes -> Set.of(Optional.of(bytes)),
                bytes -> Map.of("x", bytes),
                bytes -> Map.entry(bytes, "x"));
    }

    @ParameterizedTest
    @MethodSource("withArrays")
    void anArrayIsRefusedWithTheFixAndThePipelineGoesOn(Function<byte[], Object> key) {
        List<Long> counts = new ArrayList<>();
        var job = counts(event -> event.time() == 1 ? key.apply(bytes(event)) : "b");
        try (Pipeline<Event> pipeline = Pipeline.builder(job).start(result -> counts.add(result.value()))) {
            pipeline.push(Event.at(2));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> pipeline.push(Event.at(1)))
                    .withMessageContainingAll("A byte[] cannot be a key", "formatHex");
            pipeline.push(Event.at(3));
            pipeline.finish();
        }
        assertThat(counts).containsExactly(2L);
    }

    @Test
    void anArrayIsFoundAfterKeysOfTheSameClassWithoutOne() {
        assertRefused(counts(event -> new Id(1, "x", event.time() < 3 ? null : bytes(event))));
        assertRefused(counts(event -> new Pair("x", event.time() < 3 ? "y" : bytes(event))));
        assertRefused(counts(event -> List.of(event.time() < 3 ? "y" : bytes(event))));
    }

    @Test
    void aProcessAndALaterStepRefuseAnArrayToo() {
        assertRefused(Job.over(ASCENDING).keyBy(KeysTest::bytes).process((event, context) -> {}));
        assertRefused(Jobs.sums(ASCENDING)
                .then(sums ->
                        sums.keyBy(sum -> new long[] {sum.value()}).window(TENS).aggregate(Aggregates.count())));
    }

    static Stream<Function<byte[], Object>> sound() {
        return Stream.of(
                Careful::new,
                ByteBuffer::wrap,
                bytes -> new Pair(new Careful(bytes), null),
                bytes -> List.of(DayOfWeek.MONDAY, String.class, Optional.empty()));
    }

    @ParameterizedTest
    @MethodSource("sound")
    void aKeyWithItsOwnEqualsIsLeftAlone(Function<byte[], Object> key) {
        assertThat(Pipeline.builder(counts(event -> key.apply(bytes(event)))).run(THREE))
                .extracting(WindowResult::value)
                .containsExactly(3L);
        assertThat(warnings.messages).isEmpty();
    }

    @Test
    void aClassWithoutEqualsDrawsOneWarningAndStillWorksAsOneObject() {
        Plain only = new Plain();
        for (Object key : List.of(only, new Pair(only, new Object()))) {
            warnings.messages.clear();

            assertThat(Pipeline.builder(counts(event -> key)).run(THREE))
                    .extracting(WindowResult::value)
                    .containsExactly(3L);
            assertThat(warnings.messages).singleElement().asString().contains("KeysTest$Plain", "lacks equals");
        }
    }

    @Test
    void theSearchOfRecordsAndListsAllocatesNothing() {
        Object[] keys = {new Pair("x", 1L), new Id(1000, "x", null), List.of("x", new Pair(1, 2)), 5L};
        KeyCheck check = new KeyCheck(null);

        assertThat(Allocation.bytesOnceWarm(() -> {
                    for (int i = 0; i < 1000; i++) {
                        check.check(keys[i % keys.length]);
                    }
                }))
                .isZero();
    }

    private static void assertRefused(Job<Event, ?> job) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Pipeline.builder(job).run(THREE))
                .withMessageContaining("[] cannot be a key");
    }

    private static byte[] bytes(Event event) {
        return event.key().getBytes(UTF_8);
    }

    private static Job<Event, WindowResult<Object, Long>> counts(Job.KeyFunction<Event, Object> key) {
        return Job.over(ASCENDING).keyBy(key).window(TENS).aggregate(Aggregates.count());
    }
}
