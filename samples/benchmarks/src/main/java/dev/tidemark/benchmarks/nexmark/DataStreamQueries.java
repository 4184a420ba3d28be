package dev.tidemark.benchmarks.nexmark;

import static dev.tidemark.benchmarks.nexmark.Query.SIZE;
import static dev.tidemark.benchmarks.nexmark.Query.SLIDE;
import static dev.tidemark.benchmarks.nexmark.Query.digest;

import java.time.Duration;
import java.util.List;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.functions.JoinFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.functions.co.ProcessJoinFunction;
import org.apache.flink.streaming.api.functions.windowing.AllWindowFunction;
import org.apache.flink.streaming.api.functions.windowing.WindowFunction;
import org.apache.flink.streaming.api.windowing.assigners.EventTimeSessionWindows;
import org.apache.flink.streaming.api.windowing.assigners.SlidingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.Collector;

/**
 * Each {@link Query} on the windows and joins of Flink's DataStream API. Windows aggregate incrementally, and a count
 * sends only its key through the shuffle.
 */
final class DataStreamQueries {
    /** Query 7 has no key, so it first finds the highest bids of this many groups, on all subtasks. */
    private static final int GROUPS = 32;

    private DataStreamQueries() {}

    /** Returns the {@link Query#digest} of each row. */
    static DataStream<Long> digests(Query query, EventStreams streams) {
        return switch (query) {
            case Q5 -> hotItems(streams);
            case Q7 -> highestBids(streams);
            case Q8 -> newSellers(streams);
            case Q11 -> sessions(streams);
            case JOIN -> bidsWithAuctions(streams);
        };
    }

    private static DataStream<Long> hotItems(EventStreams streams) {
        TypeInformation<Tuple2<Long, Long>> pair = Types.TUPLE(Types.LONG, Types.LONG);
        WindowFunction<Long, Tuple2<Long, Long>, Long, TimeWindow> withAuction =
                (auction, window, count, out) -> out.collect(Tuple2.of(auction, only(count)));
        AllWindowFunction<List<Tuple2<Long, Long>>, Long, TimeWindow> rows = (window, most, out) ->
                only(most).forEach(count -> out.collect(digest(window.getEnd(), count.f0, count.f1, 0)));
        return streams.select(event -> event.bid() == null ? null : event.bid().auction(), Types.LONG)
                .keyBy(auction -> auction, Types.LONG)
                .window(SlidingEventTimeWindows.of(SIZE, SLIDE))
                .aggregate(new Count(), withAuction, Types.LONG, pair)
                .windowAll(TumblingEventTimeWindows.of(SLIDE))
                .aggregate(new KeepHighest<>(new MostBids()), rows, Types.LIST(pair), Types.LONG);
    }

    private static DataStream<Long> highestBids(EventStreams streams) {
        TypeInformation<Bid> type = TypeInformation.of(Bid.class);
        KeepHighest<Bid> highest = new KeepHighest<>(new Highest.Price());
        WindowFunction<List<Bid>, Bid, Integer, TimeWindow> each =
                (group, window, bids, out) -> only(bids).forEach(out::collect);
        AllWindowFunction<List<Bid>, Long, TimeWindow> rows = (window, bids, out) -> only(bids)
                .forEach(bid -> out.collect(digest(window.getEnd(), bid.auction(), bid.bidder(), bid.price())));
        return streams.bids()
                .keyBy(bid -> (int) (bid.price() % GROUPS), Types.INT)
                .window(TumblingEventTimeWindows.of(SIZE))
                .aggregate(highest, each, Types.LIST(type), type)
                .windowAll(TumblingEventTimeWindows.of(SIZE))
                .aggregate(highest, rows, Types.LIST(type), Types.LONG);
    }

    private static DataStream<Long> newSellers(EventStreams streams) {
        long size = SIZE.toMillis();
        // A join function is not told its window.
        JoinFunction<Person, Auction, Long> row = (person, auction) -> digest(
                (person.time() / size + 1) * size, person.id(), person.name().hashCode(), auction.reserve());
        return streams.persons()
                .join(streams.auctions())
                .where(Person::id, Types.LONG)
                .equalTo(Auction::seller, Types.LONG)
                .window(TumblingEventTimeWindows.of(SIZE))
                .apply(row, Types.LONG);
    }

    private static DataStream<Long> sessions(EventStreams streams) {
        WindowFunction<Long, Long, Long, TimeWindow> row = (bidder, session, count, out) ->
                out.collect(digest(session.getStart(), session.getEnd(), bidder, only(count)));
        return streams.select(event -> event.bid() == null ? null : event.bid().bidder(), Types.LONG)
                .keyBy(bidder -> bidder, Types.LONG)
                .window(EventTimeSessionWindows.withGap(SIZE))
                .aggregate(new Count(), row, Types.LONG, Types.LONG);
    }

    private static DataStream<Long> bidsWithAuctions(EventStreams streams) {
        return streams.auctions()
                .keyBy(Auction::id, Types.LONG)
                .intervalJoin(streams.bids().keyBy(Bid::auction, Types.LONG))
                .between(Duration.ZERO, SIZE)
                .process(new DigestOfPair(), Types.LONG);
    }

    private static <T> T only(Iterable<T> aggregated) {
        return aggregated.iterator().next();
    }

    private record Count() implements AggregateFunction<Long, Long, Long> {
        @Override
        public Long createAccumulator() {
            return 0L;
        }

        @Override
        public Long add(Long key, Long count) {
            return count + 1;
        }

        @Override
        public Long merge(Long first, Long second) {
            return first + second;
        }

        @Override
        public Long getResult(Long count) {
            return count;
        }
    }

    private record KeepHighest<T>(Highest<T> rule) implements AggregateFunction<T, List<T>, List<T>> {
        @Override
        public List<T> createAccumulator() {
            return rule.create();
        }

        @Override
        public List<T> add(T event, List<T> highest) {
            return rule.add(highest, event);
        }

        @Override
        public List<T> merge(List<T> first, List<T> second) {
            return rule.merge(first, second);
        }

        @Override
        public List<T> getResult(List<T> highest) {
            return highest;
        }
    }

    private static final class MostBids extends Highest<Tuple2<Long, Long>> {
        private static final long serialVersionUID = 1L;

        @Override
        long score(Tuple2<Long, Long> count) {
            return count.f1;
        }
    }

    private static final class DigestOfPair extends ProcessJoinFunction<Auction, Bid, Long> {
        private static final long serialVersionUID = 1L;

        @Override
        public void processElement(Auction auction, Bid bid, Context context, Collector<Long> out) {
            out.collect(digest(auction.id(), auction.seller(), bid.bidder(), bid.price()));
        }
    }
}
