package dev.tidemark.kafka.consumer;

import dev.tidemark.kafka.consumer.Brokers.Answer;
import java.util.ArrayDeque;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** One Kafka partition: the records that wait for their turn, and what is known of those still on the broker. */
final class PartitionState {
    /** An answer shows that nothing is left until the next one is overdue by this much. */
    private static final long OVERDUE = TimeUnit.SECONDS.toNanos(1);

    final TopicPartition id;
    final String topicId;
    final int number;
    final PartitionClock clock;
    final ArrayDeque<ConsumerRecord<byte[], byte[]>> waiting = new ArrayDeque<>();

    /** A copy of the pipeline's, which {@link Merge} keeps. */
    long watermark = Long.MIN_VALUE;

    boolean paused;

    /** The mean size of the records that were fetched last. */
    long bytesPerRecord;

    /** Where the records ended that the consumer may read, at its last fetch. An open transaction lies beyond. */
    long readable;

    /** What was readable at the start of the current round of the {@link BurstGuard}. */
    long noted;

    /** What was readable at the start of the last round that ended. */
    long released;

    /** Whether the generator has called the partition idle since the last call of {@link #noteIdleness}. */
    boolean calledIdle;

    /** Whether records were left waiting when the last one was pushed. */
    boolean partlyPushed;

    /** Whether a question for the end is under way. */
    boolean asking;

    private OffsetAndMetadata fetched;
    private @Nullable Answer answer;
    private boolean fresh;
    private boolean wasCalledIdle;
    private long watermarkWhenIdle;

    PartitionState(Positions.Position position, PartitionClock clock) {
        id = position.id();
        topicId = position.topicId();
        number = position.number();
        fetched = position.next();
        readable = fetched.offset();
        this.clock = clock;
    }

    /** Returns the offset after all that the consumer has handed over, or has passed as aborted or as a marker. */
    long fetched() {
        return fetched.offset();
    }

    OffsetAndMetadata fetchPosition() {
        return fetched;
    }

    void fetchedUpTo(OffsetAndMetadata next) {
        fetched = next;
        readableUpTo(next.offset());
    }

    void readableUpTo(long offset) {
        readable = Math.max(readable, offset);
    }

    /**
     * Passes offsets that gave no record, but not beyond the last known end. They get that answer's leader epoch. The last
     * record's epoch may have ended before them, and after a restart Kafka would take that for a log that was cut back.
     */
    void passUpTo(long position) {
        if (answer != null && Math.min(position, answer.end()) > fetched.offset()) {
            fetchedUpTo(new OffsetAndMetadata(Math.min(position, answer.end()), answer.leaderEpoch(), ""));
        }
    }

    /** Forgets what was known of the offsets from here on, which may have been cut off the log. */
    void restartAt(OffsetAndMetadata next) {
        fetched = next;
        readable = next.offset();
        noted = Math.min(noted, readable);
        released = Math.min(released, readable);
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
        clock.answered(newer, readable);
    }

    boolean wasAskedSince(long time) {
        return answer != null && answer.askedNanos() - time >= 0;
    }

    void noteIdleness() {
        if (calledIdle) {
            calledIdle = false;
            wasCalledIdle = true;
            watermarkWhenIdle = watermark;
        }
    }

    /** Returns whether the generator has called the partition idle, and has not raised its watermark since. */
    boolean mayBeIdle() {
        return wasCalledIdle && watermark == watermarkWhenIdle;
    }

    /** Works out what is known now. That then holds until the next call. */
    void observe(long now) {
        fresh = answer != null && now - answer.answeredNanos() <= clock.longestStep() + OVERDUE;
        clock.readUpTo(offset());
    }

    boolean endIsKnown() {
        return fresh;
    }

    /** Returns false only if the partition is known to have nothing left. */
    boolean hasUnread() {
        return !waiting.isEmpty() || !fresh || unfetched() > 0;
    }

    boolean hasReachedTheLastKnownEnd() {
        return answer != null && offset() >= answer.end();
    }

    /** Returns the number of offsets on the broker, by the last answer. Negative if the consumer is ahead of that. */
    long unfetched() {
        return answer == null ? 0 : answer.end() - fetched.offset();
    }

    OptionalLong lag() {
        return fresh ? OptionalLong.of(fetched() - offset() + Math.max(0, unfetched())) : OptionalLong.empty();
    }
}
