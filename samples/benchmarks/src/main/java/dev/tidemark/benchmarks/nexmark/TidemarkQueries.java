package dev.tidemark.benchmarks.nexmark;

import static dev.tidemark.benchmarks.nexmark.Query.SIZE;
import static dev.tidemark.benchmarks.nexmark.Query.SLIDE;
import static dev.tidemark.benchmarks.nexmark.Query.digest;

import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.join.Either;
import dev.tidemark.join.Joined;
import dev.tidemark.pipeline.Job;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.jspecify.annotations.Nullable;

/** Each {@link Query} on Tidemark. */
final class TidemarkQueries {
    private TidemarkQueries() {}

    static TidemarkQuery<?, ?> of(Query query) {
        return switch (query) {
            case Q5 -> hotItems();
            case Q7 -> highestBids();
            case Q8 -> newSellers();
            case Q11 -> sessions();
            case JOIN -> bidsWithAuctions();
        };
    }

    /** A count has the time of its window's last millisecond, so a tumbling window of one slide gets one window's counts. */
    private static TidemarkQuery<?, ?> hotItems() {
        var job = bids().keyBy(Bid::auction)
                .window(Windows.sliding(SIZE, SLIDE))
                .aggregate(Aggregates.count())
                .then(counts -> counts.window(Windows.tumbling(SLIDE)).aggregate(new MostBids()));
        return overBids(job, (window, out) -> {
            for (WindowResult<Long, Long> count : window.value()) {
                out.accept(digest(count.end(), count.key(), count.value(), 0));
            }
        });
    }

    private static TidemarkQuery<?, ?> highestBids() {
        var job = bids().window(Windows.tumbling(SIZE)).aggregate(new Highest.Price());
        // The list's type is not inferred through the type variable of Highest.
        TypeInformation<List<Bid>> list = Types.LIST(TypeInformation.of(Bid.class));
        return new TidemarkQuery<>(
                job,
                Event::bid,
                (same, streams) -> TidemarkFlink.builder(same)
                        .stateType(list)
                        .valueType(list)
                        .run(streams.bids()),
                (window, out) -> {
                    for (Bid bid : window.value()) {
                        out.accept(digest(window.end(), bid.auction(), bid.bidder(), bid.price()));
                    }
                });
    }

    private static TidemarkQuery<?, ?> newSellers() {
        var job = Job.over(EventWatermarks.strategy())
                .keyBy(Seller::id)
                .window(Windows.tumbling(SIZE))
                .aggregate(new Seller.Collect());
        EventStreams.Part<Event> noBids = event -> event.bid() == null ? event : null;
        return new TidemarkQuery<>(
                job,
                noBids,
                (same, streams) -> TidemarkFlink.run(same, streams.select(noBids, streams.all.getType())),
                (window, out) -> {
                    for (String name : window.value().names()) {
                        for (long reserve : window.value().reserves()) {
                            out.accept(digest(window.end(), window.key(), name.hashCode(), reserve));
                        }
                    }
                });
    }

    private static TidemarkQuery<?, ?> sessions() {
        var job = bids().keyBy(Bid::bidder).window(Windows.session(SIZE)).aggregate(Aggregates.count());
        return overBids(
                job,
                (session, out) -> out.accept(digest(session.start(), session.end(), session.key(), session.value())));
    }

    private static TidemarkQuery<?, ?> bidsWithAuctions() {
        var job = Job.over(AuctionWatermarks.strategy())
                .keyBy(Auction::id)
                .join(bids().keyBy(Bid::auction))
                .between(Duration.ZERO, SIZE)
                .inner();
        return new TidemarkQuery<Either<Auction, Bid>, Joined<Auction, Bid>>(
                job,
                TidemarkQueries::sideOf,
                (same, streams) -> TidemarkFlink.run(same, streams.auctions(), streams.bids()),
                (pair, out) -> {
                    Auction auction = Objects.requireNonNull(pair.left());
                    Bid bid = Objects.requireNonNull(pair.right());
                    out.accept(digest(auction.id(), auction.seller(), bid.bidder(), bid.price()));
                });
    }

    private static @Nullable Either<Auction, Bid> sideOf(Event event) {
        if (event.bid() != null) {
            return Either.right(event.bid());
        }
        return event.auction() == null ? null : Either.left(event.auction());
    }

    private static Job.Events<Bid> bids() {
        return Job.over(BidWatermarks.strategy());
    }

    private static <R> TidemarkQuery<Bid, R> overBids(Job<Bid, R> job, TidemarkQuery.Rows<R> rows) {
        return new TidemarkQuery<>(job, Event::bid, (same, streams) -> TidemarkFlink.run(same, streams.bids()), rows);
    }

    private static final class MostBids extends Highest<WindowResult<Long, Long>> {
        private static final long serialVersionUID = 1L;

        @Override
        long score(WindowResult<Long, Long> count) {
            return count.value();
        }
    }
}
