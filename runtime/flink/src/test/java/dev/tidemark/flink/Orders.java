package dev.tidemark.flink;

import dev.tidemark.annotations.summary.Count;
import dev.tidemark.annotations.summary.Distinct;
import dev.tidemark.annotations.summary.First;
import dev.tidemark.annotations.summary.Last;
import dev.tidemark.annotations.summary.Max;
import dev.tidemark.annotations.summary.Mean;
import dev.tidemark.annotations.summary.Min;
import dev.tidemark.annotations.summary.StdDev;
import dev.tidemark.annotations.summary.Sum;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.pipeline.Job;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.flink.api.java.tuple.Tuple2;

/** Events, and a summary of them with every kind of component. Kept bytes depend on all of it, names included. */
public final class Orders {
    public record Order(String shop, long time, int number, Integer rating) {}

    enum Size {
        SMALL,
        LARGE {}
    }

    record Address(String city, Optional<Size> size, Address forward) {}

    sealed interface Payment {}

    record Cash() implements Payment {}

    record Card(String digits) implements Payment {}

    @Summary(Order.class)
    record Sales(
            @Count long orders,
            @Sum("price") BigDecimal revenue,
            @Min("price") BigDecimal cheapest,
            @Mean("rating") Double meanRating,
            @StdDev(value = "number", where = "number == 4") OptionalDouble spread,
            @Max(value = "rating", where = "number > 8") OptionalInt bestRating,
            @Min(value = "time", where = "number > 8") OptionalLong firstHigh,
            @First("placed") Instant opened,
            @Max(value = "placed", where = "number < 2") Optional<Instant> lastLow,
            @Last("size") Size size,
            @Last("grade") char grade,
            @Max("delay") Duration longestDelay,
            @Last("local") ZonedDateTime local,
            @Last("address") Address address,
            @First("payment") Payment payment,
            @Last("tags") Set<String> tags,
            @Last("lines") List<Tuple2<String, Integer>> lines,
            @Last("any") Object any,
            @Distinct("buyer") long buyers,
            @Distinct("token") long tokens,
            @Distinct("size") long sizes,
            @Distinct("address") long addresses) {
        static BigDecimal price(Order order) {
            return BigDecimal.valueOf(order.number() * 125L, order.number() % 3);
        }

        static Instant placed(Order order) {
            return Instant.ofEpochMilli(order.time());
        }

        static Size size(Order order) {
            return order.number() % 2 == 0 ? Size.SMALL : Size.LARGE;
        }

        static char grade(Order order) {
            return (char) ('a' + order.number());
        }

        static Duration delay(Order order) {
            return Duration.ofSeconds(order.number());
        }

        static ZonedDateTime local(Order order) {
            return placed(order).atZone(ZoneId.of("Asia/Tokyo"));
        }

        static Address address(Order order) {
            Address forward = order.number() % 2 == 0 ? null : new Address(null, Optional.empty(), null);
            return new Address("city " + order.number() % 3, Optional.of(size(order)), forward);
        }

        static Payment payment(Order order) {
            return order.number() % 3 == 0 ? new Cash() : new Card("00" + order.number());
        }

        static Set<String> tags(Order order) {
            return Set.of(order.shop(), "n" + order.number());
        }

        static List<Tuple2<String, Integer>> lines(Order order) {
            return List.of(Tuple2.of(order.shop(), order.number()));
        }

        static Object any(Order order) {
            return order.number() % 2 == 0 ? order.shop() : order.time();
        }

        static UUID buyer(Order order) {
            return new UUID(7, order.number() % 4);
        }

        static byte[] token(Order order) {
            return new byte[] {(byte) (order.number() % 3)};
        }
    }

    static final WatermarkStrategy<Order> STRATEGY =
            WatermarkStrategy.of(Order::time).withOutOfOrderness(Duration.ofMinutes(1));

    /** Twelve orders, a second apart and out of order, in two shops. */
    static final List<Order> ALL = IntStream.range(0, 12)
            .mapToObj(n -> new Order(n % 5 == 0 ? "north" : "south", n * 7 % 12 * 1_000L, n, n % 4 == 0 ? null : n % 5))
            .toList();

    private Orders() {}

    static <V> Job<Order, WindowResult<String, V>> job(Windows windows, Aggregate<Order, ?, V> aggregate) {
        return Job.over(STRATEGY).keyBy(Order::shop).window(windows).aggregate(aggregate);
    }
}
