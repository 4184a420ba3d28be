package dev.tidemark.benchmarks.nexmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.benchmarks.jobs.Cluster;
import dev.tidemark.benchmarks.jobs.Contender;
import dev.tidemark.benchmarks.jobs.Run;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A pipeline and the three Flink jobs give the same rows for each query. Nothing here is timed. */
@Tag("slow")
class SameAnswersTest {
    private static final long NO_SUCH_AUCTION = 1_000_000;

    private static Cluster cluster;
    private static Event[] events;

    /**
     * The events cover 22 s. One bid in forty is kept, to be quick. Ties are rare in the generator's events, so each of
     * those bids is repeated for another auction, which gives every window of queries 5 and 7 a tie.
     */
    @BeforeAll
    static void start() throws Exception {
        List<Event> kept = new ArrayList<>();
        int bids = 0;
        for (Event event : Events.generate(220_000)) {
            Bid bid = event.bid();
            if (bid == null) {
                kept.add(event);
            } else if (bids++ % 40 == 0) {
                Bid tie = new Bid(bid.auction() + NO_SUCH_AUCTION, bid.bidder(), bid.price(), bid.time());
                kept.add(event);
                kept.add(new Event(null, null, tie, tie.time()));
            }
        }
        events = kept.toArray(Event[]::new);
        cluster = new Cluster();
    }

    @AfterAll
    static void stop() throws Exception {
        cluster.stop();
    }

    /** Query 5 has six windows and query 7 has three, each with two rows at least. */
    @ParameterizedTest
    @CsvSource({"Q5, 12", "Q7, 6", "Q8, 10000", "Q11, 500", "JOIN, 4000"})
    void allContendersAgree(Query query, int fewestRows) throws Exception {
        List<Long> digests = new ArrayList<>();
        TidemarkQueries.of(query).runInPipeline(events, digests::add);
        List<Long> expected = List.of(
                (long) digests.size(),
                digests.stream().mapToLong(Long::longValue).sum());

        assertThat(digests.size()).isGreaterThanOrEqualTo(fewestRows);
        assertThat(totals(query, Contender.DATASTREAM, "hashmap")).isEqualTo(expected);
        assertThat(totals(query, Contender.SQL, "hashmap")).isEqualTo(expected);
        assertThat(totals(query, Contender.TIDEMARK, "hashmap")).isEqualTo(expected);
        assertThat(totals(query, Contender.TIDEMARK, "rocksdb")).isEqualTo(expected);
    }

    private static List<Long> totals(Query query, Contender contender, String backend) throws Exception {
        Run run = cluster.run(query, contender, backend, events, events.length);
        return List.of(run.results.sum(), run.checksum.sum());
    }
}
