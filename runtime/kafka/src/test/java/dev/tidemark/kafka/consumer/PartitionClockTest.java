package dev.tidemark.kafka.consumer;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PartitionClockTest {
    private static final long MILLI = 1_000_000;

    private final PartitionClock clock = new PartitionClock(0);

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
        clock.answered(new Answer(0, 200, 200 * MILLI, 10_000 * MILLI));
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

    private void answer(long millis, long end, long offset) {
        clock.answered(new Answer(end, millis, millis * MILLI, (millis + 1) * MILLI));
        clock.readUpTo(offset);
    }
}
