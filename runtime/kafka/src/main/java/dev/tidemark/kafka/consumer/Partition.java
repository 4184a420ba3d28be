package dev.tidemark.kafka.consumer;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** One Kafka partition: the records that wait for their turn, and what is known of those still on the broker. */
final class Partition {
    /** For how long an answer shows that nothing is left. */
    static final long FRESH = TimeUnit.SECONDS.toNanos(2);

    final TopicPartition id;
    final String topicId;
    final int number;
    final PartitionClock clock;
    final ArrayDeque<ConsumerRecord<ByteBuffer, ByteBuffer>> waiting = new ArrayDeque<>();

    /** A copy of the pipeline's, which {@link Merge} keeps. */
    long watermark = Long.MIN_VALUE;

    boolean paused;

    /** Whether a question for the end is under way. */
    boolean asking;

    private OffsetAndMetadata fetched;
    private @Nullable Answer answer;
    private boolean fresh;

    Partition(Positions.Position position, long now) {
        id = position.id();
        topicId = position.topicId();
        number = position.number();
        fetched = position.next();
        clock = new PartitionClock(now);
    }

    /** Returns the offset after all that the consumer has handed over, or has passed as aborted or as a marker. */
    long fetched() {
        return fetched.offset();
    }

    void fetchedUpTo(OffsetAndMetadata next) {
        fetched = next;
    }

    /** Returns the first offset that the pipeline has not seen. */
    long offset() {
        return waiting.isEmpty() ? fetched.offset() : waiting.getFirst().offset();
    }

    Positions.Position position() {
        ConsumerRecord<?, ?> first = waiting.peek();
        return new Positions.Position(
                id,
                topicId,
                number,
                first == null ? fetched : new OffsetAndMetadata(first.offset(), first.leaderEpoch(), ""));
    }

    void answered(Answer newer) {
        answer = newer;
        clock.answered(newer);
    }

    /** Works out what is known now. That then holds until the next call. */
    void observe(long now) {
        fresh = answer != null && now - answer.answeredNanos() <= FRESH;
        clock.readUpTo(offset());
    }

    boolean endIsKnown() {
        return fresh;
    }

    /** Returns false only if the partition is known to have nothing left. */
    boolean hasUnread() {
        return !waiting.isEmpty() || !fresh || unfetched() > 0;
    }

    /** Returns the number of offsets on the broker, by the last answer. Negative if the consumer is ahead of that. */
    long unfetched() {
        return answer == null ? 0 : answer.end() - fetched.offset();
    }

    OptionalLong lag() {
        return fresh ? OptionalLong.of(fetched() - offset() + Math.max(0, unfetched())) : OptionalLong.empty();
    }
}
