package dev.tidemark.benchmarks.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The contenders' jobs give the same results. Nothing here is timed. */
@Tag("slow")
class SameWorkTest {
    private static Cluster cluster;

    @BeforeAll
    static void start() throws Exception {
        cluster = new Cluster();
    }

    @AfterAll
    static void stop() throws Exception {
        cluster.stop();
    }

    /** These have each kind of window, key and aggregate between them. */
    @ParameterizedTest
    @EnumSource(names = {"SUMMARY", "SESSIONS", "HOT_ITEMS"})
    void tidemarkDataStreamAndSqlAgree(Workload workload) throws Exception {
        List<Long> expected = totals(workload, Contender.DATASTREAM);

        assertThat(expected.get(0)).isGreaterThan(900);
        assertThat(totals(workload, Contender.TIDEMARK)).isEqualTo(expected);
        assertThat(totals(workload, Contender.SQL)).isEqualTo(expected);
    }

    @ParameterizedTest
    @EnumSource(names = {"DAY_OF_LATENESS", "OPEN_SESSIONS"})
    void tidemarkAndDataStreamAgreeOnSparseKeys(Workload workload) throws Exception {
        List<Long> expected = totals(workload, Contender.DATASTREAM);

        assertThat(expected.get(0)).isGreaterThanOrEqualTo(6_000);
        assertThat(totals(workload, Contender.TIDEMARK)).isEqualTo(expected);
    }

    /** The events are scattered by a fixed seed, and are enough for matches to expire and for ranges to move on. */
    @ParameterizedTest
    @CsvSource({
        "BETWEEN, DATASTREAM, 30000",
        "BETWEEN_OUTER, SQL, 30000",
        "BETWEEN_HOT, DATASTREAM, 10000",
        "AS_OF, SQL, 70000",
        "ROLLING, SQL, 120000"
    })
    void joinsAndRollingSumsAgreeWithFlinksOwn(JoinWorkload workload, Contender peer, long events) throws Exception {
        List<Long> expected = totals(workload, peer, events);
        assertThat(expected.get(0)).isGreaterThan(events / 4);
        assertThat(totals(workload, Contender.TIDEMARK, events)).isEqualTo(expected);
    }

    private static List<Long> totals(Workload workload, Contender contender) throws Exception {
        return totals(workload, contender, 6_000);
    }

    private static List<Long> totals(FlinkWorkload workload, Contender contender, long events) throws Exception {
        Run run = cluster.run(workload, contender, "hashmap", contender.keys(workload), events);
        return List.of(run.results.sum(), run.checksum.sum());
    }
}
