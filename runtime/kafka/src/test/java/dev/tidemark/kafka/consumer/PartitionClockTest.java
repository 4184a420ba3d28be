package dev.tidemark.kafka.consumer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.kafka.consumer.Brokers.Answer;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartitionClockTest {
    private static final long MILLI = 1_000_000;

    private final PartitionClock clock = new PartitionClock(0, 0);

    @Test
    void timePassesBetweenAnswersWhoseEndsWereReached() {
        answer(0, 5, 5);
        answer(200, 5, 5);
        answer(400, 5, 5);

        assertThat(clock.elapsedNanos()).isEqualTo(400 * MILLI);
        assertThat(clock.readThrough(-1)).isEqualTo(400);
    }

    @Test
    void aBacklogIsNoSilenceEvenOnceItHasBeenRead() {
        answer(0, 5, 5);
        for (long at = 200; at < 5000; at += 200) {
            answer(at, 900, 5);
        }
        assertThat(clock.elapsedNanos()).isZero();
        assertThat(clock.readThrough(-1)).isZero();

        clock.beforeEvents(5000 * MILLI);
        answer(5000, 900, 900);
        assertThat(clock.elapsedNanos()).isZero();
        assertThat(clock.readThrough(-1)).isEqualTo(5000);
    }

    @Test
    void theWallClockMovesOnABusyPartitionThatNeverReachesItsNewestEnd() {
        for (long at = 0; at <= 2000; at += 200) {
            answer(at, at + 10, at);
        }
        assertThat(clock.readThrough(-1)).isEqualTo(1800);
    }

    @Test
    void timeBeforeAnEventIsNotCountedAfterIt() {
        answer(0, 0, 0);
        clock.beforeEvents(150 * MILLI);
        long atTheEvent = clock.elapsedNanos();
        answer(200, 1, 1);

        assertThat(clock.elapsedNanos() - atTheEvent).isEqualTo(50 * MILLI);
    }

    @Test
    void aLongGapBetweenQuestionsDoesNotCount() {
        answer(0, 0, 0);
        answer(60_000, 0, 0);

        assertThat(clock.elapsedNanos()).isZero();
    }

    @Test
    void afterASlowAnswerProducersGetTimeToComeBack() {
        answer(0, 0, 0);
        clock.answered(taking(9800, 200, 0), 0);
        for (long at = 10_000; at < 13_000; at += 200) {
            answer(at, 0, 0);
        }
        assertThat(clock.readThrough(-1)).isZero();

        answer(13_000, 0, 0);
        answer(13_200, 0, 0);
        assertThat(clock.elapsedNanos()).isEqualTo(200 * MILLI);
    }

    @Test
    void anEndThatWasCutBackIsNotWaitedFor() {
        answer(0, 900, 5);
        answer(200, 5, 5);

        assertThat(clock.readThrough(-1)).isEqualTo(200);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 10, 20})
    void slowAnswersCountOnceTheyAreUsual(int oneIn) {
        long at = 0;
        for (int answer = 0; answer < 200; answer++) {
            long took = answer % oneIn == 0 ? 2000 : 1;
            clock.answered(taking(took, at, 0), 0);
            clock.readUpTo(0);
            at += Math.max(took, 200);
        }

        // All but the first slow answer with its settling, and the last answer.
        assertThat(clock.elapsedNanos()).isGreaterThan((at - 10_000) * MILLI);
    }

    @Test
    void anEndThatStoodStillDuringABacklogCountsAtOnceUpToIdleAfter() {
        assertThat(silenceAtTheEndOfABacklog(60_000, 900)).isEqualTo(5000 * MILLI);
        assertThat(silenceAtTheEndOfABacklog(3000, 900)).isEqualTo(3000 * MILLI);
    }

    @Test
    void anEndThatStoodStillBehindAnOpenTransactionDoesNotCount() {
        assertThat(silenceAtTheEndOfABacklog(3000, 5)).isZero();
    }

    private static long silenceAtTheEndOfABacklog(long idleAfter, long readable) {
        PartitionClock clock = new PartitionClock(0, idleAfter * MILLI);
        for (long at = 0; at <= 5000; at += 200) {
            clock.answered(taking(1, at, 900), readable);
            clock.readUpTo(5);
        }
        clock.beforeEvents(5000 * MILLI);
        clock.readUpTo(900);
        long atTheLastEvent = clock.elapsedNanosAtTick();
        clock.readUpTo(900);
        return clock.elapsedNanos() - atTheLastEvent;
    }

    private void answer(long millis, long end, long offset) {
        clock.answered(taking(1, millis, end), end);
        clock.readUpTo(offset);
    }

    private static Answer taking(long took, long asked, long end) {
        return new Answer(end, Optional.empty(), asked, asked * MILLI, (asked + took) * MILLI);
    }
}
