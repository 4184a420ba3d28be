package dev.tidemark.flink.internal.combiner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.flink.RandomJobs.Kind;
import java.util.EnumSet;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Random scenarios with several subtasks, idleness, events from the far future, restores and rescaling, played through the combiner and
 * its operators and through Flink's own. {@code -Dtidemark.seed} and {@code -Dtidemark.scenarios} give other and more.
 */
@Tag("slow")
class CombinedAgreementTest {
    private static final long FIRST_SEED = Long.getLong("tidemark.seed", 1);
    private static final int SCENARIOS = Integer.getInteger("tidemark.scenarios", 40);

    @ParameterizedTest
    @EnumSource(names = "PROCESS", mode = EnumSource.Mode.EXCLUDE)
    void everyStepGivesWhatFlinksOwnOperatorGivesWithFewerRecords(Kind kind) {
        Scenario.Tally tally = play(kind, SCENARIOS, "hashmap", /* isLong= */ false);

        assertThat(tally.seen).containsAll(EnumSet.allOf(Scenario.Seen.class));
        assertThat(tally.shuffled).isLessThan(tally.events);
    }

    @Test
    void soItDoesOnRocksDb() {
        for (Kind kind : EnumSet.of(Kind.TUMBLING, Kind.SLIDING, Kind.SESSION)) {
            assertThat(play(kind, SCENARIOS / 10, "rocksdb", /* isLong= */ false).seen)
                    .contains(Scenario.Seen.ON_TIME, Scenario.Seen.RESTORE);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SLIDING", "SESSION"})
    void soItDoesWhereAKeyHasPagesOfSlicesOrSessions(Kind kind) {
        Scenario.Tally tally = play(kind, SCENARIOS / 3, "hashmap", /* isLong= */ true);

        assertThat(tally.mostValues).as("values of three keys").isGreaterThan(12);
        assertThat(tally.seen).contains(Scenario.Seen.LATE_FIRING, Scenario.Seen.FORMAT_1, Scenario.Seen.FORGOTTEN);
        assertThat(play(kind, SCENARIOS / 10, "rocksdb", /* isLong= */ true).seen)
                .contains(Scenario.Seen.ON_TIME);
    }

    private static Scenario.Tally play(Kind kind, int scenarios, String backend, boolean isLong) {
        Scenario.Tally tally = new Scenario.Tally();
        for (long seed = FIRST_SEED; seed < FIRST_SEED + scenarios; seed++) {
            Random random = new Random(
                    new SplittableRandom(seed).nextLong() + kind.name().hashCode());
            try {
                new Scenario(kind, backend, isLong, random, tally).play();
            } catch (Exception | AssertionError e) {
                throw new AssertionError(kind + " with -Dtidemark.seed=" + seed + ": " + e.getMessage(), e);
            }
        }
        return tally;
    }
}
