package dev.tidemark.flink;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.util.Map.entry;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.annotations.summary.Count;
import dev.tidemark.annotations.summary.Distinct;
import dev.tidemark.annotations.summary.Last;
import dev.tidemark.annotations.summary.Max;
import dev.tidemark.annotations.summary.Mean;
import dev.tidemark.annotations.summary.Min;
import dev.tidemark.annotations.summary.Sum;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.pipeline.Job;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Map;

/** Some jobs after a deploy. {@code before-change/Shop.java} among the resources is this class as it was before. */
public final class Shop {
    private static final Windows MINUTES = Windows.tumbling(ofMinutes(1));
    private static final Windows SLIDING = Windows.sliding(ofMinutes(2), ofMinutes(1));

    @WatermarkPolicy(emitOnEveryEvent = true)
    public record Tick(String shop, int cents, @EventTime long at) {
        @Override
        public String toString() {
            return String.valueOf(cents);
        }
    }

    @WatermarkPolicy(emitOnEveryEvent = true, maxFuture = "1h")
    interface Guarded {
        @EventTime
        static long at(Tick tick) {
            return tick.at();
        }
    }

    @WatermarkPolicy(emitOnEveryEvent = true)
    public record Sale(@EventTime long at, String coupon, int cents, boolean paid, String shop) {
        @Override
        public String toString() {
            return cents + "/" + coupon + "/" + paid;
        }
    }

    @WatermarkPolicy(emitOnEveryEvent = true)
    public record Item(String shop, long cents, @EventTime long at) {
        @Override
        public String toString() {
            return String.valueOf(cents);
        }
    }

    @WatermarkPolicy(emitOnEveryEvent = true)
    public static class Visit {
        public String shop;
        public int cents;
        public String agent;

        @EventTime
        public long at;

        static Visit of(String shop, int cents, long at) {
            Visit visit = new Visit();
            visit.shop = shop;
            visit.cents = cents;
            visit.agent = "new";
            visit.at = at;
            return visit;
        }

        @Override
        public String toString() {
            return cents + "/" + agent;
        }
    }

    public record Place(int till, String shop) {}

    public record Till(long number) {}

    public record Desk(String shop, String floor) {}

    @Summary(Item.class)
    record Totals(
            @Distinct("cents") long prices,
            @Min("cents") long cheapest,
            @Sum("cents") long cents,
            @Count long sales) {}

    @Summary(Item.class)
    record More(
            @Count long sales,
            @Mean("cents") double mean,
            @Max("cents") long most,
            @Last("at") Long last) {}

    @Summary(Item.class)
    record Held(@Min("cents") long least, @Count long sales) {}

    private Shop() {}

    static Map<String, ShopJob<?>> jobs() {
        var counts = ticks().window(MINUTES);
        return Map.ofEntries(
                entry(
                        "fields",
                        new ShopJob<>(
                                Sale.class,
                                (shop, cents, at) -> new Sale(at, "new", cents, true, shop),
                                lists(Shop_SaleWatermarks.strategy(), Sale::shop))),
                entry("widened", ofItems(MINUTES, Aggregates.toList())),
                entry(
                        "plain",
                        new ShopJob<>(
                                Visit.class, Visit::of, lists(Shop_VisitWatermarks.strategy(), visit -> visit.shop))),
                entry("renamed", ofTicks(lists(Shop_TickWatermarks.strategy(), Tick::shop))),
                entry("reordered key", countsBy(tick -> new Place(1, tick.shop()))),
                entry("widened key", countsBy(tick -> new Till(1))),
                entry("longer key", countsBy(tick -> new Desk(tick.shop(), "top"))),
                entry("other key", countsBy(tick -> 7L)),
                entry("summary", ofItems(MINUTES, Shop_TotalsAggregate.create())),
                entry("sliding summary", ofItems(SLIDING, Shop_TotalsAggregate.create())),
                entry("more figures", ofItems(MINUTES, Shop_MoreAggregate.create())),
                entry(
                        "more sliding figures",
                        new ShopJob<>(
                                Item.class,
                                Item::new,
                                items().window(SLIDING)
                                        .allowedLateness(ofHours(1))
                                        .aggregate(Shop_MoreAggregate.create()))),
                entry(
                        "held summary",
                        new ShopJob<>(
                                Item.class,
                                (shop, cents, at) -> new Item(shop, cents, at == 75_000 ? 190_000 : at),
                                items().window(MINUTES)
                                        .aggregate(Shop_HeldAggregate.create(), Gaps.previous(ofMinutes(5))))),
                entry("shorter top", ofTicks(counts.aggregate(Aggregates.<Tick>top(1, Tick::cents)))),
                entry("longer top", ofTicks(counts.aggregate(Aggregates.<Tick>top(4, Tick::cents)))),
                entry("counts", countsBy(Tick::shop)),
                entry("late counts", ofTicks(counts.allowedLateness(ofHours(1)).aggregate(Aggregates.count()))),
                entry(
                        "late reduce",
                        ofTicks(counts.allowedLateness(ofHours(1)).aggregate(Aggregates.<Tick>reduce((a, b) -> a)))),
                entry(
                        "early counts",
                        ofTicks(counts.earlyResults(Duration.ofSeconds(5)).aggregate(Aggregates.count()))),
                entry(
                        "filled counts",
                        new ShopJob<>(
                                Tick.class,
                                (shop, cents, at) -> new Tick(shop, cents, at == 75_000 ? 190_000 : at),
                                counts.aggregate(Aggregates.count(), Gaps.value(0L, ofMinutes(5))))),
                entry(
                        "two steps",
                        ofTicks(counts.aggregate(Aggregates.<Tick>count())
                                .then(results -> results.window(Windows.tumbling(ofHours(1)))
                                        .aggregate(
                                                Aggregates.<WindowResult<String, Long>>sumLong(WindowResult::value))))),
                entry("zone", ofTicks(ticks().window(days("UTC")).aggregate(Aggregates.count()))),
                entry(
                        "sessions",
                        ofTicks(ticks().window(Windows.session(ofMinutes(1))).aggregate(Aggregates.count()))),
                entry("means", ofTicks(counts.aggregate(Aggregates.<Tick>mean(Tick::cents)))),
                entry(
                        "guarded",
                        ofTicks(Job.over(Shop_GuardedWatermarks.strategy())
                                .keyBy(Tick::shop)
                                .window(SLIDING)
                                .aggregate(Aggregates.count()))));
    }

    private static Job.Keyed<Tick, String> ticks() {
        return Job.over(Shop_TickWatermarks.strategy()).keyBy(Tick::shop);
    }

    private static ShopJob<Tick> ofTicks(Job<Tick, ?> job) {
        return new ShopJob<>(Tick.class, Tick::new, job);
    }

    private static <K> ShopJob<Tick> countsBy(Job.KeyFunction<Tick, K> key) {
        var keyed = Job.over(Shop_TickWatermarks.strategy()).keyBy(key);
        return ofTicks(keyed.window(MINUTES).aggregate(Aggregates.count()));
    }

    private static ShopJob<Item> ofItems(Windows windows, Aggregate<Item, ?, ?> aggregate) {
        return new ShopJob<>(Item.class, Item::new, items().window(windows).aggregate(aggregate));
    }

    private static Job.Keyed<Item, String> items() {
        return Job.over(Shop_ItemWatermarks.strategy()).keyBy(Item::shop);
    }

    private static <T> Job<T, ?> lists(WatermarkStrategy<T> strategy, Job.KeyFunction<T, String> key) {
        return Job.over(strategy).keyBy(key).window(MINUTES).aggregate(Aggregates.toList());
    }

    private static Windows days(String zone) {
        return Windows.calendar(ChronoUnit.DAYS, ZoneId.of(zone));
    }
}
