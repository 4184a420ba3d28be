package dev.tidemark.benchmarks.nexmark;

import static dev.tidemark.benchmarks.jobs.SqlJob.millis;
import static dev.tidemark.benchmarks.nexmark.Query.SIZE;
import static dev.tidemark.benchmarks.nexmark.Query.SLIDE;
import static dev.tidemark.benchmarks.nexmark.Query.digest;

import dev.tidemark.benchmarks.jobs.Drain;
import dev.tidemark.benchmarks.jobs.SqlJob;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.runtime.typeutils.InternalTypeInfo;
import org.apache.flink.table.types.logical.RowType;

/**
 * Each {@link Query} in Flink SQL, with its two-phase window functions. Rows enter and leave in SQL's own type. A window's
 * Top-N takes only {@code ROW_NUMBER}, which drops ties, so queries 5 and 7 join each window with its maximum.
 */
final class SqlQueries {
    private static final String HOT_ITEMS = """
            WITH counts AS (
                SELECT window_start, window_end, auction, COUNT(*) AS n
                FROM TABLE(HOP(TABLE bids, DESCRIPTOR(t), $slide, $size))
                GROUP BY window_start, window_end, auction),
            most AS (SELECT window_start, window_end, MAX(n) AS n FROM counts GROUP BY window_start, window_end)
            SELECT c.window_end, c.auction, c.n
            FROM counts c JOIN most m ON c.window_start = m.window_start AND c.window_end = m.window_end AND c.n = m.n
            """;

    private static final String HIGHEST_BIDS = """
            WITH windowed AS (SELECT * FROM TABLE(TUMBLE(TABLE bids, DESCRIPTOR(t), $size))),
            highest AS (SELECT window_start, window_end, MAX(price) AS price FROM windowed GROUP BY window_start, window_end)
            SELECT b.window_end, b.auction, b.bidder, b.price
            FROM windowed b JOIN highest h
            ON b.window_start = h.window_start AND b.window_end = h.window_end AND b.price = h.price
            """;

    private static final String NEW_SELLERS = """
            SELECT p.window_end, p.id, p.name, a.reserve
            FROM (SELECT * FROM TABLE(TUMBLE(TABLE persons, DESCRIPTOR(t), $size))) p
            JOIN (SELECT * FROM TABLE(TUMBLE(TABLE auctions, DESCRIPTOR(t), $size))) a
            ON p.window_start = a.window_start AND p.window_end = a.window_end AND p.id = a.seller
            """;

    private static final String SESSIONS = """
            SELECT window_start, window_end, bidder, COUNT(*)
            FROM TABLE(SESSION(TABLE bids PARTITION BY bidder, DESCRIPTOR(t), $size))
            GROUP BY window_start, window_end, bidder
            """;

    private static final String BIDS_WITH_AUCTIONS = """
            SELECT a.id, a.seller, b.bidder, b.price
            FROM auctions a JOIN bids b ON a.id = b.auction AND b.t BETWEEN a.t AND a.t + $size
            """;

    private final StreamTableEnvironment tables;
    private final EventStreams streams;

    private SqlQueries(EventStreams streams) {
        this.streams = streams;
        tables = StreamTableEnvironment.create(streams.all.getExecutionEnvironment());
        tables.getConfig().set("table.optimizer.agg-phase-strategy", "TWO_PHASE");
    }

    static void add(Query query, EventStreams streams) {
        SqlQueries sql = new SqlQueries(streams);
        switch (query) {
            case Q5 -> sql.bids().run(HOT_ITEMS, row -> digest(millis(row, 0), row.getLong(1), row.getLong(2), 0));
            case Q7 ->
                sql.bids()
                        .run(
                                HIGHEST_BIDS,
                                row -> digest(millis(row, 0), row.getLong(1), row.getLong(2), row.getLong(3)));
            case Q8 ->
                sql.persons()
                        .auctions()
                        .run(
                                NEW_SELLERS,
                                row -> digest(
                                        millis(row, 0),
                                        row.getLong(1),
                                        row.getString(2).toString().hashCode(),
                                        row.getLong(3)));
            case Q11 ->
                sql.bids().run(SESSIONS, row -> digest(millis(row, 0), millis(row, 1), row.getLong(2), row.getLong(3)));
            case JOIN ->
                sql.auctions()
                        .bids()
                        .run(
                                BIDS_WITH_AUCTIONS,
                                row -> digest(row.getLong(0), row.getLong(1), row.getLong(2), row.getLong(3)));
        }
    }

    private SqlQueries persons() {
        return view(
                "persons",
                event -> {
                    Person person = event.person();
                    return person == null
                            ? null
                            : GenericRowData.of(person.id(), StringData.fromString(person.name()), time(event));
                },
                number("id"),
                DataTypes.FIELD("name", DataTypes.STRING().notNull()));
    }

    private SqlQueries auctions() {
        return view(
                "auctions",
                event -> {
                    Auction auction = event.auction();
                    return auction == null
                            ? null
                            : GenericRowData.of(auction.id(), auction.seller(), auction.reserve(), time(event));
                },
                number("id"),
                number("seller"),
                number("reserve"));
    }

    private SqlQueries bids() {
        return view(
                "bids",
                event -> {
                    Bid bid = event.bid();
                    return bid == null
                            ? null
                            : GenericRowData.of(bid.auction(), bid.bidder(), bid.price(), time(event));
                },
                number("auction"),
                number("bidder"),
                number("price"));
    }

    /** The view has these columns, and then the event time {@code t}. */
    private SqlQueries view(String name, EventStreams.Part<RowData> row, DataTypes.Field... columns) {
        List<DataTypes.Field> all = new ArrayList<>(List.of(columns));
        all.add(DataTypes.FIELD("t", DataTypes.TIMESTAMP(3)));
        tables.createTemporaryView(
                name,
                streams.select(
                        row, InternalTypeInfo.of((RowType) DataTypes.ROW(all).getLogicalType())),
                Schema.newBuilder().watermark("t", "SOURCE_WATERMARK()").build());
        return this;
    }

    private void run(String query, Drain.Digest<RowData> digest) {
        String text = query.replace("$size", interval(SIZE)).replace("$slide", interval(SLIDE));
        Drain.add(SqlJob.toRows(tables, tables.sqlQuery(text)), digest);
    }

    private static String interval(Duration duration) {
        return "INTERVAL '" + duration.toSeconds() + "' SECOND";
    }

    private static DataTypes.Field number(String name) {
        return DataTypes.FIELD(name, DataTypes.BIGINT().notNull());
    }

    private static TimestampData time(Event event) {
        return TimestampData.fromEpochMillis(event.time());
    }
}
