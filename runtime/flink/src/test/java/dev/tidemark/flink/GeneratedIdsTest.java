package dev.tidemark.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The ids that Flink generates for a user's operators without a uid, as the jars of each release printed them. Savepoints
 * find those operators' state by these ids, so never change one: adding or removing an operator of ours does.
 */
class GeneratedIdsTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            tumbling, ba40499b 6737f4e1
            sliding, ba40499b 6737f4e1
            sessions, ba40499b 6737f4e1
            calendar, ba40499b 6737f4e1
            no key, ba40499b 6737f4e1
            toList, ba40499b 84f0649c
            process, ba40499b 84f0649c
            inOrder, ba40499b 6737f4e1
            early results, ba40499b 6737f4e1
            gaps, ba40499b 22fa2a4c
            chain, ba40499b b25f3e6f
            side outputs, ba40499b 588c9103 473e468f eb7ea542
            uid on the results, ba40499b 473e468f 3e590b1c
            two jobs, c346c8f5 06a72d63 2e6ca6d1
            wide union, 961f812b 82c4a6ee 6072b77c
            narrow union, 961f812b 82c4a6ee 6072b77c
            rebalance, b728d985 6737f4e1
            forward, ba40499b 6737f4e1
            dropInvalid, ba40499b 7f86b068
            dropInvalid of a union, 961f812b 82c4a6ee 56cecf94
            values, ba40499b 994c7b74
            """)
    void theyAreThoseOfTheSecondRelease(String kind, String ids) {
        assertThat(GeneratedIdJobs.ids(kind)).isEqualTo(ids);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            tumbling, ba40499b 84f0649c
            sliding, ba40499b 84f0649c
            sessions, ba40499b 84f0649c
            calendar, ba40499b 84f0649c
            no key, ba40499b 84f0649c
            toList, ba40499b 84f0649c
            process, ba40499b 84f0649c
            side outputs, ba40499b 6737f4e1 473e468f 588c9103
            uid on the results, ba40499b 473e468f 01e26efe
            two jobs, c346c8f5 3e590b1c 00bf5aea
            wide union, 961f812b 82c4a6ee eb7ea542
            narrow union, 961f812b 82c4a6ee eb7ea542
            rebalance, b728d985 84f0649c
            forward, ba40499b 84f0649c
            dropInvalid, ba40499b 7f86b068
            dropInvalid of a union, 961f812b 82c4a6ee 56cecf94
            """)
    void theyAreThoseOfTheFirstReleaseOnRequest(String kind, String ids) {
        assertThat(GeneratedIdJobs.ids(kind, "tidemark.operator-ids", "0.1.0")).isEqualTo(ids);
    }

    @Test
    void noOtherReleaseCanBeRequested() {
        assertThatThrownBy(() -> GeneratedIdJobs.ids("tumbling", "tidemark.operator-ids", "0.1"))
                .hasMessageContainingAll("tidemark.operator-ids is 0.1.", "Set it to 0.1.0");
    }
}
