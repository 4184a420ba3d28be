package dev.tidemark.benchmarks.nexmark;

import dev.tidemark.benchmarks.jobs.Contender;
import dev.tidemark.benchmarks.jobs.Drain;
import dev.tidemark.benchmarks.jobs.TimedJob;
import java.time.Duration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The queries, with the sizes of Beam's default configuration. Each comment ends with the columns of a result's row. */
enum Query implements TimedJob {
    /** All auctions that have the most bids of a sliding window: the window's end, the auction and the count. */
    Q5("Query 5, hot items"),
    /** All bids that have the highest price of a tumbling window: the window's end, the auction, bidder and price. */
    Q7("Query 7, highest bid"),
    /** Auctions whose seller registered in the same tumbling window: its end, the seller's id and name, the reserve. */
    Q8("Query 8, new sellers"),
    /** The sessions of each bidder: the start, the end, the bidder and the count of bids. */
    Q11("Query 11, sessions"),
    /** Bids with their auction, if it opened at most {@link #SIZE} before: the auction, seller, bidder and price. */
    JOIN("Bids with their auctions");

    /** The size of a window, the gap of a session and the range of the join. */
    static final Duration SIZE = Duration.ofSeconds(10);

    static final Duration SLIDE = Duration.ofSeconds(5);

    /** As many as are built for the Flink jobs. They take about 850 MB. */
    static final int MOST_EVENTS = 10_000_000;

    private static final long ODD = 0x9E3779B97F4A7C15L;

    final String title;

    Query(String title) {
        this.title = title;
    }

    /** Hashes the columns of a row. The sum of these stands for a query's answer, in whatever order the rows come. */
    static long digest(long first, long second, long third, long fourth) {
        long hash = (((first * ODD + second) * ODD + third) * ODD + fourth) * ODD;
        return hash ^ (hash >>> 32);
    }

    /** These are 20 s of event time, or two windows. */
    @Override
    public long fewestEvents(Contender contender) {
        return 200_000;
    }

    @Override
    public long mostEvents() {
        return MOST_EVENTS;
    }

    @Override
    public void addJob(Contender contender, StreamExecutionEnvironment environment) {
        EventStreams streams = new EventStreams(environment);
        switch (contender) {
            case TIDEMARK -> TidemarkQueries.of(this).addTo(streams);
            case DATASTREAM -> Drain.add(DataStreamQueries.digests(this, streams), Long::longValue);
            case SQL -> SqlQueries.add(this, streams);
            case SOURCE -> Drain.add(streams.bids(), Bid::price);
        }
    }
}
