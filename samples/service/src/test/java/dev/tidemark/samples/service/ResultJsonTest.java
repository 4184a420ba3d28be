package dev.tidemark.samples.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tidemark.annotations.summary.Sum;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.json.JsonMapper;

/** Results of real pipelines, written by Jackson 2 and Jackson 3 as they come. */
class ResultJsonTest {
    private static final ObjectMapper JACKSON_2 = new ObjectMapper();
    private static final JsonMapper JACKSON_3 = new JsonMapper();
    private static final Windows TENS = Windows.tumbling(Duration.ofMillis(10));
    private static final Job.Events<Sale> SALES = Job.over(WatermarkStrategy.of(Sale::at));

    public record Sale(String shop, long cents, long at) {}

    public record Till(String shop, int number) {}

    public record Subtotal(WindowResult<String, Long> result) {}

    /** Its path names a member that has both an accessor and a getter. */
    @Summary(Subtotal.class)
    public record Total(@Sum("result.value") long cents) {}

    static Stream<Arguments> values() {
        return Stream.of(
                Arguments.of(Aggregates.sumLong(Sale::cents), "7"),
                Arguments.of(Aggregates.<Sale>mean(sale -> (double) sale.cents()), "3.5"),
                Arguments.of(Aggregates.<Sale>maxDouble(sale -> Double.NaN), "'NaN'"),
                Arguments.of(Aggregates.topLong(1, Sale::cents), "[{'shop': 'north', 'cents': 4, 'at': 12}]"),
                Arguments.of(Aggregates.<Sale>reduce((a, b) -> a), "{'shop': 'north', 'cents': 3, 'at': 11}"),
                Arguments.of(new Nothing(), "null"));
    }

    @ParameterizedTest
    @MethodSource("values")
    void aResultHasFiveProperties(Aggregate<Sale, ?, ?> aggregate, String value) throws IOException {
        assertJson(run(SALES.keyBy(Sale::shop).window(TENS).aggregate(aggregate)), "'north'", "ON_TIME", value);
    }

    @Test
    void aKeyMayBeNullOrARecord() throws IOException {
        var byTill = SALES.keyBy(sale -> new Till(sale.shop(), 1));

        assertJson(run(SALES.window(TENS).aggregate(Aggregates.count())), "null", "ON_TIME", "2");
        assertJson(
                run(byTill.window(TENS).aggregate(Aggregates.count())),
                "{'shop': 'north', 'number': 1}",
                "ON_TIME",
                "2");
        assertJson(List.of(WindowResult.of(null, 10, 20, null, 25, Firing.LATE)), "null", "LATE", "null");
    }

    @Test
    void aPeekedSummaryIsAnObject() throws IOException {
        var job = Job.over(RequestWatermarks.strategy())
                .keyBy(Request::getEndpoint)
                .window(TENS)
                .aggregate(LatencyAggregate.create());
        var pipeline = Pipeline.builder(job).start(result -> {});
        pipeline.push(new Request("/cart", 30, Instant.ofEpochMilli(11)));

        assertJson(pipeline.peek(job), "'/cart'", "EARLY", "{'requests': 1, 'mean': 30.0, 'slowest': 30}");
    }

    @Test
    void aResultMayHoldTheResultsOfAnEarlierStep() throws IOException {
        var sums = SALES.keyBy(Sale::shop).window(TENS).aggregate(Aggregates.sumLong(Sale::cents));
        var best = sums.then(all -> all.window(TENS).aggregate(Aggregates.topLong(1, WindowResult::getValue)));

        assertJson(
                run(best),
                "null",
                "ON_TIME",
                "[{'key': 'north', 'start': 10, 'end': 20, 'firing': 'ON_TIME', 'value': 7}]");
    }

    @Test
    void theGettersDoNotMakeASummarysPathAmbiguous() throws IOException {
        var job = Job.over(WatermarkStrategy.<Subtotal>of(
                        subtotal -> subtotal.result().start()))
                .window(TENS)
                .aggregate(ResultJsonTest_TotalAggregate.create());
        var events = List.of(new Subtotal(WindowResult.of("north", 10, 20, 7L, 19)));

        assertJson(Pipeline.builder(job).run(events), "null", "ON_TIME", "{'cents': 7}");
    }

    private static List<?> run(Job<Sale, ?> job) {
        return Pipeline.builder(job).run(List.of(new Sale("north", 3, 11), new Sale("north", 4, 12)));
    }

    private static void assertJson(List<?> results, String key, String firing, String value) throws IOException {
        var expected = JACKSON_3.readTree("[{'key': %s, 'start': 10, 'end': 20, 'firing': '%s', 'value': %s}]"
                .formatted(key, firing, value)
                .replace('\'', '"'));

        assertThat(JACKSON_3.readTree(JACKSON_2.writeValueAsString(results))).isEqualTo(expected);
        assertThat(JACKSON_3.readTree(JACKSON_3.writeValueAsString(results))).isEqualTo(expected);
    }

    private record Nothing() implements Aggregate<Sale, String, Void> {
        @Override
        public String create() {
            return "";
        }

        @Override
        public String add(String accumulator, Sale sale) {
            return accumulator;
        }

        @Override
        public String merge(String first, String second) {
            return first;
        }

        @Override
        public Void result(String accumulator) {
            return null;
        }
    }
}
