package dev.tidemark.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.flink.Orders.Order;
import dev.tidemark.flink.Orders.Sales;
import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.flink.api.common.functions.InvalidTypesException;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.typeutils.GenericTypeInfo;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.types.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;

/** Going on from results with Flink's own API, as docs/reference/flink.md shows it. */
class FlinkResultsTest {
    private static final Windows MINUTES = Windows.tumbling(Duration.ofMinutes(1));

    private final StreamExecutionEnvironment environment = LocalFlink.environment();
    private final DataStream<Order> orders = ListSource.of(environment, Orders.ALL, Order.class, Orders.STRATEGY);
    private final DataStream<WindowResult<String, Sales>> results =
            TidemarkFlink.run(Orders.job(MINUTES, Orders_SalesAggregate.create()), orders);

    @Test
    void resultsAreKeyedAndMappedWithoutAHint() throws Exception {
        var keyed = FlinkResults.byKey(results.filter(result -> result.value().orders() > 0));
        var values = InThisJvm.collect(
                FlinkResults.values(keyed.reduce((earlier, later) -> later)).rebalance());
        var counts = InThisJvm.collect(results.keyBy(result -> result.key())
                .map(result -> result.value().orders()));
        LocalFlink.execute(environment);

        assertThat(keyed.getKeyType()).isEqualTo(Types.STRING);
        assertThat(values).extracting(Sales::orders).containsExactlyInAnyOrder(3L, 9L);
        assertThat(counts).containsExactlyInAnyOrder(3L, 9L);
    }

    static boolean hasSql() {
        return FlinkResultsTest.class.getResource("/org/apache/flink/table/api/Table.class") != null;
    }

    @Test
    @EnabledIf(value = "hasSql", disabledReason = "Flink SQL is tested on the default version only")
    void rowsHaveColumnsThatSqlCanRead() throws Exception {
        StreamTableEnvironment tables = StreamTableEnvironment.create(environment);
        tables.createTemporaryView("sales", FlinkResults.rows(results));
        Table north = tables.sqlQuery("""
                SELECT window_end, window_firing, orders + 1, CAST(revenue AS DOUBLE), spread, bestRating, `size`, grade,
                    longestDelay, address.city
                FROM sales WHERE window_key = 'north'""");
        var rows = InThisJvm.collect(tables.toDataStream(north));
        LocalFlink.execute(environment);

        assertThat(rows)
                .containsExactly(Row.of(
                        Instant.ofEpochSecond(60), "ON_TIME", 4L, 131.25, null, 0, "LARGE", "f", "PT10S", "city 2"));
    }

    @Test
    void rowsOfOtherAggregatesHaveOneValueAndNoKeyWithoutKeyBy() throws Exception {
        var counts = TidemarkFlink.run(Orders.job(MINUTES, Aggregates.count()), orders);
        var best = TidemarkFlink.run(
                Job.over(WatermarkStrategy.<WindowResult<String, Long>>forRecordTimestamps())
                        .window(MINUTES)
                        .aggregate(Aggregates.top(1, WindowResult::value)),
                counts);
        var stream = FlinkResults.rows(best);
        var rows = InThisJvm.collect(stream.rebalance());
        LocalFlink.execute(environment);

        assertThat(rows).singleElement().satisfies(row -> {
            assertThat(row.getFieldNames(true))
                    .containsExactly("window_start", "window_end", "window_firing", "window_value");
            Row count = row.<List<Row>>getFieldAs("window_value").get(0);
            assertThat(count.getField("window_key")).isEqualTo("south");
            assertThat(count.getField("window_value")).isEqualTo(9L);
        });
    }

    @Test
    void aNullResultIsANullColumn() throws Exception {
        var rows = InThisJvm.collect(FlinkResults.rows(nullResult(environment).rebalance()));
        LocalFlink.execute(environment);

        assertThat(rows).singleElement().matches(row -> row.getField("window_value") == null);
    }

    @Test
    void aNullResultCannotBeAValueAndTheErrorHasTheWayOut() {
        FlinkResults.values(nullResult(environment));

        assertThatThrownBy(() -> LocalFlink.execute(environment))
                .rootCause()
                .hasMessageContaining("filter(result -> result.value() != null)");
    }

    private static DataStream<WindowResult<Void, Long>> nullResult(StreamExecutionEnvironment environment) {
        WatermarkStrategy<Event> strategy = WatermarkStrategy.of(Event::time);
        return TidemarkFlink.run(
                Job.over(strategy).window(MINUTES).aggregate(new RandomJobs.OddSum(true)),
                ListSource.of(environment, List.of(Event.of("a", 1, 2)), Event.class, strategy));
    }

    @Test
    void aStreamThatHasLostItsTypeIsToldHowToGetItBack() {
        assertThatThrownBy(() -> FlinkResults.values(results.map(
                        result -> result,
                        new GenericTypeInfo<>(results.getType().getTypeClass()))))
                .isInstanceOf(InvalidTypesException.class)
                .hasMessageContaining("returns(results.getType())");
        assertThat(FlinkResults.values(results.map(result -> result).returns(results.getType()))
                        .getType()
                        .getTypeClass())
                .isEqualTo(Sales.class);
    }

    @Test
    void resultsWithoutKeysCannotBeKeyed() {
        var totals = TidemarkFlink.run(Job.over(Orders.STRATEGY).window(MINUTES).aggregate(Aggregates.count()), orders);
        assertThatThrownBy(() -> FlinkResults.byKey(totals)).hasMessageContaining("add keyBy");
    }
}
