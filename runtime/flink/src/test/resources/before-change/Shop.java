package dev.tidemark.flink;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.util.Map.entry;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.annotations.summary.Count;
import dev.tidemark.annotations.summary.Distinct;
import dev.tidemark.annotations.summary.Last;
import dev.tidemark.annotations.summary.Min;
import dev.tidemark.annotations.summary.Sum;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.pipeline.Job;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.Windows;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Map;

/** The class of this name among the tests, as it was before a deploy. The kept files are of this, so it never changes. */
public final class Shop {
    private static final Windows MINUTES = Windows.tumbling(ofMinutes(1));
    private static final Windows SLIDING = Windows.sliding(ofMinutes(2), ofMinutes(1));

    @WatermarkPolicy(emitOnEveryEvent = true)
    public record Tick(String shop, int cents, @EventTime long at) {}

    @WatermarkPolicy(emitOnEveryEvent = true)
    public record Sale(String shop, int cents, String note, @EventTime long at) {}

    @WatermarkPolicy(emitOnEveryEvent = true)
    public record Item(String shop, int cents, @EventTime long at) {}

    @WatermarkPolicy(emitOnEveryEvent = true)
    public record Visit(String shop, int cents, @EventTime long at) {}

    @WatermarkPolicy(emitOnEveryEvent = true)
    public record Old(String shop, int cents, @EventTime long at) {}

    public record Place(String shop, int till) {}

    public record Till(int number) {}

    public record Desk(String shop) {}

    @Summary(Item.class)
    record Totals(
            @Last("shop") String shop,
            @Count long sales,
            @Sum("cents") long sum,
            @Min("cents") int least,
            @Distinct("cents") long prices) {}

    @Summary(Item.class)
    record Held(@Count long sales, @Sum("cents") long sum, @Min("cents") int least) {}

    private Shop() {}

    static Map<String, ShopJob<?>> jobs() {
        var sales = lists(Shop_SaleWatermarks.strategy(), Sale::shop);
        var held = items().window(MINUTES).aggregate(Shop_HeldAggregate.create(), Gaps.previous(ofMinutes(5)));
        var options = ticks().window(MINUTES)
                .allowedLateness(ofHours(1))
                .earlyResults(ofMinutes(1))
                .aggregate(Aggregates.count(), Gaps.value(0L, ofMinutes(5)));
        return Map.ofEntries(
                entry("fields", new ShopJob<>(Sale.class, (shop, cents, at) -> new Sale(shop, cents, "x", at), sales)),
                entry("widened", ofItems(MINUTES, Aggregates.toList())),
                entry("plain", new ShopJob<>(Visit.class, Visit::new, lists(Shop_VisitWatermarks.strategy(), Visit::shop))),
                entry("renamed", new ShopJob<>(Old.class, Old::new, lists(Shop_OldWatermarks.strategy(), Old::shop))),
                entry("reordered key", countsBy(tick -> new Place(tick.shop(), 1))),
                entry("widened key", countsBy(tick -> new Till(1))),
                entry("longer key", countsBy(tick -> new Desk(tick.shop()))),
                entry("summary", ofItems(MINUTES, Shop_TotalsAggregate.create())),
                entry("sliding summary", ofItems(SLIDING, Shop_TotalsAggregate.create())),
                entry("held summary", new ShopJob<>(Item.class, Item::new, held)),
                entry("top", ofTicks(ticks().window(MINUTES).aggregate(Aggregates.<Tick>top(2, Tick::cents)))),
                entry("counts", countsBy(Tick::shop)),
                entry("reduce", ofTicks(ticks().window(MINUTES).aggregate(Aggregates.<Tick>reduce((a, b) -> a)))),
                entry("options", ofTicks(options)),
                entry("zone", ofTicks(ticks().window(days("Etc/UTC")).aggregate(Aggregates.count()))),
                entry("future", new ShopJob<>(
                        Tick.class,
                        (shop, cents, at) -> new Tick(shop, cents, at == 70_000 ? 4_070_908_800_000L : at),
                        ticks().window(SLIDING).aggregate(Aggregates.count()))));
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
