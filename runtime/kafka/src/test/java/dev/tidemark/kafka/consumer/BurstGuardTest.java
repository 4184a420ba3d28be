package dev.tidemark.kafka.consumer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.kafka.consumer.Brokers.Answer;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** The rounds without a broker, where the test sets the time. */
class BurstGuardTest {
    private static final long GRACE = BurstGuard.GRACE;

    private final BurstGuard guard = new BurstGuard();
    private final PartitionState busy = partition(0);
    private final PartitionState quiet = partition(1);

    @Test
    void nothingIsHeldUnlessAPartitionIsIdleOrOnceItsWatermarkHasRisen() {
        fetch(busy);
        update(0);
        assertThat(guard.holds(busy)).isFalse();

        guard.keepsActive(quiet);
        update(1);
        assertThat(guard.holds(busy)).isTrue();

        quiet.watermark = 5;
        update(2);
        assertThat(guard.holds(busy)).isFalse();
    }

    @Test
    void aPartitionGoesIdleOnlyByAnAnswerThatIsNewerThanAllThatWasPushed() {
        answer(0, 0);
        assertThat(guard.keepsActive(quiet)).isTrue();
        update(0);
        answer(GRACE - 1, 0);
        assertThat(guard.keepsActive(quiet)).isTrue();

        answer(GRACE, 0);
        assertThat(guard.keepsActive(quiet)).isFalse();
    }

    @Test
    void aBatchThatArrivesWithinTheGraceIsKnownBeforeTheFirstIsReleased() {
        guard.keepsActive(quiet);
        update(0);
        answer(GRACE, 0);
        fetch(busy);
        update(GRACE);
        answer(2 * GRACE - 1, 0);
        assertThat(guard.holds(busy)).isTrue();
        assertThat(guard.needsAnswers(2 * GRACE - 1, 2 * GRACE)).isTrue();

        answer(2 * GRACE, 1);
        assertThat(guard.holds(busy)).isFalse();
        assertThat(guard.keepsActive(quiet)).isTrue();
    }

    @Test
    void aRecordThatWasCutOffTheLogAfterItWasFetchedIsNotHeld() {
        guard.keepsActive(quiet);
        fetch(busy);
        update(0);
        assertThat(guard.holds(busy)).isTrue();

        busy.restartAt(new OffsetAndMetadata(0));
        assertThat(guard.holds(busy)).isFalse();
    }

    private void answer(long now, long endOfTheQuietOne) {
        busy.answered(new Answer(busy.fetched(), Optional.empty(), 0, now, now));
        quiet.answered(new Answer(endOfTheQuietOne, Optional.empty(), 0, now, now));
        update(now);
    }

    private void update(long now) {
        busy.observe(now);
        quiet.observe(now);
        guard.update(List.of(busy, quiet), now);
    }

    private static void fetch(PartitionState partition) {
        partition.waiting.add(new ConsumerRecord<>("t", partition.number, 0, null, new byte[0]));
        partition.fetchedUpTo(new OffsetAndMetadata(1));
    }

    private static PartitionState partition(int number) {
        var position = new Positions.Position(new TopicPartition("t", number), "id", number, new OffsetAndMetadata(0));
        return new PartitionState(position, new PartitionClock(0, 0));
    }
}
