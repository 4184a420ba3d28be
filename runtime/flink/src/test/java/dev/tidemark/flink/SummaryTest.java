package dev.tidemark.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.annotations.summary.Count;
import dev.tidemark.annotations.summary.Distinct;
import dev.tidemark.annotations.summary.Max;
import dev.tidemark.annotations.summary.Min;
import dev.tidemark.annotations.summary.Sum;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.flink.Orders.Order;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.testing.Flights;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.InvalidTypesException;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Summaries and {@code top} on a cluster that refuses Kryo. */
public class SummaryTest {
    private static final Windows MINUTES = Windows.tumbling(Duration.ofMinutes(1));

    @ParameterizedTest
    @ValueSource(strings = {"hashmap", "rocksdb"})
    void everyKindOfComponentAndTopComeOutAsInAPipelineWithoutAHint(String backend) throws Exception {
        StreamExecutionEnvironment environment = LocalFlink.environment("state.backend.type", backend);
        DataStream<Order> orders = ordersIn(environment);
        List<Runnable> checks = new ArrayList<>();
        for (Windows windows : List.of(
                Windows.sliding(Duration.ofSeconds(6), Duration.ofSeconds(2)),
                Windows.session(Duration.ofMillis(1_500)))) {
            for (Job<Order, ?> job : List.of(
                    Orders.job(windows, Orders_SalesAggregate.create()),
                    Orders.job(windows, Aggregates.<Order>top(2, order -> order.number() % 3)))) {
                // The rebalance sends the results through their serializer.
                var results = InThisJvm.collect(TidemarkFlink.run(job, orders).rebalance());
                checks.add(() -> assertThat(List.<Object>copyOf(results))
                        .hasSizeGreaterThan(2)
                        .containsExactlyInAnyOrderElementsOf(
                                Pipeline.builder(job).run(Orders.ALL)));
            }
        }
        LocalFlink.execute(environment);
        checks.forEach(Runnable::run);
    }

    @Summary(Order.class)
    record Languages(@Distinct("locale") long languages) {
        static Locale locale(Order order) {
            return order.number() % 2 == 0 ? Locale.FRENCH : Locale.KOREAN;
        }
    }

    @Test
    void aMemberThatWouldNeedKryoIsRefusedByItsFigureUntilItsTypeIsGiven() throws Exception {
        StreamExecutionEnvironment environment = LocalFlink.environment("pipeline.generic-types", "true");
        DataStream<Order> orders = ordersIn(environment);
        var builder = TidemarkFlink.builder(Orders.job(MINUTES, SummaryTest_LanguagesAggregate.create()));
        assertThatThrownBy(() -> builder.run(orders))
                .isInstanceOf(InvalidTypesException.class)
                .hasMessageContainingAll("Languages.languages", "java.util.Locale", "Kryo", "stateType(");

        var results =
                InThisJvm.collect(builder.stateType(Types.GENERIC(Locale.class)).run(orders));
        LocalFlink.execute(environment);
        assertThat(results).extracting(WindowResult::value).containsExactly(new Languages(2), new Languages(2));
    }

    @Test
    void aNullInABuiltInAggregateNamesTheStepAndTheWayOut() {
        StreamExecutionEnvironment environment = LocalFlink.environment();
        TidemarkFlink.run(Orders.job(MINUTES, Aggregates.<Order>mean(Order::rating)), ordersIn(environment));

        assertThatThrownBy(() -> LocalFlink.execute(environment))
                .hasStackTraceContaining("aggregate step, Aggregates.mean at SummaryTest.java:")
                .hasStackTraceContaining("Filter such events out");
    }

    public record Flight(long scheduled, int delay, String origin, String dest, long distance) {}

    @Summary(Flight.class)
    record Traffic(
            @Count long flights,
            @Count(where = "delay > 15") long delayed,
            @Sum("distance") long miles,
            @Min("delay") int least,
            @Max("delay") int most,
            @Distinct("dest") long destinations) {}

    @Test
    void theSummaryOfAYearOfFlightsIsThatOfPlainCounting() throws Exception {
        List<Flight> flights = Flights.readCells(cells -> new Flight(
                OffsetDateTime.parse(cells[0]).toInstant().toEpochMilli(),
                Integer.parseInt(cells[2]),
                cells[5],
                cells[6],
                Long.parseLong(cells[7])));
        var strategy = WatermarkStrategy.of(Flight::scheduled).withOutOfOrderness(Duration.ofHours(22));
        var job = Job.over(strategy)
                .keyBy(Flight::origin)
                .window(Windows.sliding(Duration.ofHours(3), Duration.ofMinutes(30)))
                .aggregate(SummaryTest_TrafficAggregate.create());
        StreamExecutionEnvironment environment = LocalFlink.environment();
        var results = InThisJvm.collect(FlinkResults.values(
                TidemarkFlink.run(job, ListSource.of(environment, flights, Flight.class, strategy))));
        LocalFlink.execute(environment);

        assertThat(results).hasSize(43_554);
        assertThat(Stream.<ToLongFunction<Traffic>>of(
                                Traffic::flights,
                                Traffic::delayed,
                                Traffic::miles,
                                Traffic::least,
                                Traffic::most,
                                Traffic::destinations)
                        .map(figure -> results.stream().mapToLong(figure).sum()))
                .containsExactly(1_971_126L, 424_644L, 2_066_864_772L, -421_134L, 5_559_363L, 1_193_328L);
    }

    private static DataStream<Order> ordersIn(StreamExecutionEnvironment environment) {
        return ListSource.of(environment, Orders.ALL, Order.class, Orders.STRATEGY);
    }
}
