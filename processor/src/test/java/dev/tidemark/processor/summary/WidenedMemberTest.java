package dev.tidemark.processor.summary;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.PipelineBuilder;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.testing.Summaries;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Windows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every figure of a member goes on when that member's type becomes wider. */
class WidenedMemberTest {
    private static final String SUMMARY = """
            @Summary(E%1$d.class) public record S%1$d(
                @Sum("n") %3$s sum, @Mean("n") Double mean, @StdDev("n") Double spread, @Min("n") %4$s min,
                @Max(value = "n", where = "odd") %4$s maxOdd, @Min(value = "n", where = "odd") %4$s minOdd,
                @First("n") %4$s first, @Last(value = "n", where = "odd") %4$s lastOdd, @Distinct("n") long distinct,
                @Count("n") long count, @Percentile(value = "n", at = 50) Double median,
                @Percentile(value = "n", at = 50, where = "odd") Double medianOdd) {}""";

    private static final String EVENT = """
            public record E%1$d(%2$s n, boolean odd) {
                public static E%1$d of(int n) { return new E%1$d(%5$s, n %% 2 != 0); }
            }""";

    /** A member's type, that of its sum, its box, and how to make it of an {@code int n}. */
    private static final List<List<String>> TYPES = List.of(
            List.of("short", "long", "Short", "(short) n"),
            List.of("int", "long", "Integer", "n"),
            List.of("Integer", "long", "Integer", "n"),
            List.of("long", "long", "Long", "n"),
            List.of("Long", "long", "Long", "(long) n"),
            List.of("float", "double", "Float", "n"),
            List.of("double", "double", "Double", "n"),
            List.of(
                    "java.math.BigInteger",
                    "java.math.BigDecimal",
                    "java.math.BigInteger",
                    "java.math.BigInteger.valueOf(n)"),
            List.of(
                    "java.math.BigDecimal",
                    "java.math.BigDecimal",
                    "java.math.BigDecimal",
                    "java.math.BigDecimal.valueOf(n)"));

    private static final Compiled COMPILED = Javac.compile(IntStream.range(0, TYPES.size())
            .boxed()
            .flatMap(i -> Stream.of(SUMMARY, EVENT)
                    .map(source -> source.formatted(
                            Stream.concat(Stream.of(i), TYPES.get(i).stream()).toArray())))
            .toList());

    @ParameterizedTest
    @CsvSource({
        "0, 1", "0, 5", "1, 2", "1, 3", "1, 4", "1, 6", "1, 7", "2, 4", "2, 8", "3, 4", "3, 7", "3, 8", "5, 6", "7, 8"
    })
    void theResultIsThatOfTheWiderTypeAlone(int narrow, int wide) {
        // The second list has no odd number, which leaves some figures without a value.
        for (List<Integer> before : List.of(List.of(3, -8, 3, 6), List.of(2, -4, 6, 0))) {
            List<Integer> after = List.of(6, 1, -9, 2);
            Pipeline<Object> first = builder(narrow).start(result -> {});
            events(narrow, before).forEach(first::push);
            List<Object> all = new ArrayList<>(events(wide, before));
            all.addAll(events(wide, after));

            assertThat(builder(wide).restore(first.snapshot(Map.of())).run(events(wide, after)))
                    .isEqualTo(builder(wide).run(all));
        }
    }

    @ParameterizedTest
    @CsvSource({"3, 1", "3, 6", "4, 3"})
    void aTypeThatMayLoseValuesMakesANewFigure(int stored, int now) {
        Snapshot snapshot = builder(stored).start(result -> {}).snapshot(Map.of());

        assertThatThrownBy(() -> builder(now).restore(snapshot).start(result -> {}))
                .hasMessageContaining("lack (sum, mean");
    }

    private static PipelineBuilder<Object, ?> builder(int type) {
        Aggregate<Object, ?, Object> summary = Summaries.aggregate(COMPILED, "S" + type);
        return Pipeline.builder(Job.over(WatermarkStrategy.of(event -> 0))
                .window(Windows.tumbling(ofMillis(10)))
                .aggregate(summary));
    }

    private static List<Object> events(int type, List<Integer> numbers) {
        return numbers.stream()
                .map(number -> COMPILED.call("E" + type, "of", number))
                .toList();
    }
}
