package dev.tidemark.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tidemark.annotations.summary.Distinct;
import dev.tidemark.annotations.summary.First;
import dev.tidemark.annotations.summary.Last;
import dev.tidemark.annotations.summary.StdDev;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.flink.Orders.Order;
import dev.tidemark.pipeline.Job;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.nio.CharBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Large numbers, reused text and long days give the values that they give in a pipeline. */
class ExactValuesTest {
    private static final List<Order> ORDERS = List.of(
            order("2025-10-25T10:00:00Z", 1),
            order("2025-10-25T11:00:00Z", 2),
            order("2025-10-25T12:00:00Z", 3),
            order("2025-10-27T12:00:00Z", 4));

    @Summary(Order.class)
    record Exact(
            @StdDev("nanos") double spread,
            @Distinct("user") long users,
            @First("user") Object first,
            @Last("view") Set<Integer> view) {
        private static final ThreadLocal<char[]> REUSED = ThreadLocal.withInitial(() -> new char[] {'u', '0'});

        static long nanos(Order order) {
            return 1_750_000_000_000_000_000L + 100L * order.number();
        }

        /** As Avro's {@code Utf8}, it is text that the next event overwrites. */
        static Object user(Order order) {
            REUSED.get()[1] = (char) ('0' + order.number());
            return CharBuffer.wrap(REUSED.get());
        }

        static Set<Integer> view(Order order) {
            return new TreeSet<>(Set.of(order.number(), 9)).headSet(9);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"hashmap", "rocksdb"})
    void summariesTopLongAndCalendarGapsAreExact(String backend) throws Exception {
        StreamExecutionEnvironment environment = LocalFlink.environment("state.backend.type", backend);
        DataStream<Order> orders = ListSource.of(environment, ORDERS, Order.class, Orders.STRATEGY);
        var days = Job.over(Orders.STRATEGY)
                .keyBy(Order::shop)
                .window(Windows.calendar(ChronoUnit.DAYS, ZoneId.of("Europe/Berlin")));
        var summaries =
                InThisJvm.collect(TidemarkFlink.run(days.aggregate(ExactValuesTest_ExactAggregate.create()), orders));
        var tops = InThisJvm.collect(TidemarkFlink.run(
                days.aggregate(Aggregates.<Order>topLong(1, order -> (1L << 60) + order.number())), orders));
        var counts = InThisJvm.collect(
                TidemarkFlink.run(days.aggregate(Aggregates.count(), Gaps.value(0L, Duration.ofDays(1))), orders));
        LocalFlink.execute(environment);

        Exact first = summaries.element().value();
        assertThat(first.spread()).isCloseTo(81.6496580927726, within(1e-8));
        assertThat(first).isEqualTo(new Exact(first.spread(), 3, "u1", Set.of(3)));
        assertThat(tops.element().value()).containsExactly(ORDERS.get(2));
        assertThat(counts).extracting(WindowResult::value).containsExactly(3L, 0L, 1L);
    }

    private static Order order(String at, int number) {
        return new Order("north", Instant.parse(at).toEpochMilli(), number, null);
    }
}
