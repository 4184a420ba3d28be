package dev.tidemark.kafka.consumer;

import dev.tidemark.kafka.consumer.Brokers.Answer;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Time as one partition's generator sees it. It passes only where the partition is known to have been read to its end,
 * so a backlog, a slow sink and a broker that is away are no silence.
 *
 * <p>A partition whose end has stood still while its backlog was read has been silent for that long already. When the
 * end is reached, the clock jumps by that time, up to {@code idleAfter}. Otherwise the run would wait a whole {@code
 * idleAfter} for each partition that ends in the middle of a backlog.
 */
final class PartitionClock {
    /** Producers need time to find a broker that is back. By default they try each second. */
    static final long SETTLING = TimeUnit.SECONDS.toNanos(3);

    private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

    private final long longestJump;

    /** The oldest end that has not been reached. On a busy partition, the newest never is. */
    private @Nullable Answer goal;

    private @Nullable Answer newest;
    private @Nullable Answer reached;

    /** How long the slowest of the recent answers took. It fades with each answer. */
    private long slowest;

    private long trustedFrom;
    private boolean settling;
    private long countedUpTo;
    private long elapsed;
    private long endUnchangedFor;

    /** What the generator read at its first tick after the last record. It counts silence from there. */
    private OptionalLong silentFrom = OptionalLong.empty();

    PartitionClock(long now, long idleAfterNanos) {
        trustedFrom = now;
        countedUpTo = now;
        longestJump = idleAfterNanos;
    }

    long elapsedNanos() {
        return elapsed;
    }

    long elapsedNanosAtTick() {
        if (silentFrom.isEmpty()) {
            silentFrom = OptionalLong.of(elapsed);
        }
        return elapsed;
    }

    /** Returns the silence that this run has counted. Empty if the generator has not looked since the last record. */
    OptionalLong silence() {
        return silentFrom.isEmpty() ? silentFrom : OptionalLong.of(elapsed - silentFrom.getAsLong());
    }

    /** Returns the time of day up to which all that was written has been read. */
    long readThrough(long beforeTheFirst) {
        return reached == null ? beforeTheFirst : reached.askedMillis();
    }

    /** Between two answers that are further apart, or during one that takes longer, the broker may have been away. */
    long longestStep() {
        return SECOND + 2 * slowest;
    }

    /** Returns whether time stands still because the broker was away a moment ago. */
    boolean isSettling() {
        return settling;
    }

    /** Takes an answer. {@code readable} is where the consumer last saw the records end that it may read. */
    void answered(Answer answer, long readable) {
        long took = answer.answeredNanos() - answer.askedNanos();
        boolean unusual = took > longestStep();
        slowest = Math.max(took, slowest - slowest / 32);
        if (unusual) {
            unanswered(answer.answeredNanos());
        } else if (answer.askedNanos() - trustedFrom >= 0) {
            settling = false;
            // An open transaction keeps the end still too, but its records cannot be read.
            if (newest == null || newest.end() != answer.end() || readable != answer.end()) {
                endUnchangedFor = 0;
            } else if (isUnbroken(newest, answer.askedNanos())) {
                endUnchangedFor += answer.askedNanos() - newest.askedNanos();
            }
            newest = answer;
            if (goal == null || goal.end() > answer.end()) {
                goal = answer;
            }
        }
    }

    void unanswered(long now) {
        trustedFrom = now + SETTLING;
        settling = true;
    }

    /** Lets time pass up to the last answer whose end this offset has reached. */
    void readUpTo(long offset) {
        while (goal != null && offset >= goal.end()) {
            countUpTo(goal.askedNanos());
            reached = goal;
            goal = newest == null || newest.equals(goal) ? null : newest;
        }
        if (silentFrom.isPresent() && !settling && newest != null && offset == newest.end()) {
            elapsed = Math.max(elapsed, silentFrom.getAsLong() + Math.min(endUnchangedFor, longestJump));
        }
    }

    /** A generator dates an event by this clock, so the time before the event must not be counted after it. */
    void beforeEvents(long now) {
        countUpTo(now);
        silentFrom = OptionalLong.empty();
    }

    private void countUpTo(long time) {
        if (time - countedUpTo > 0) {
            if (reached != null && isUnbroken(reached, time)) {
                elapsed += time - countedUpTo;
            }
            countedUpTo = time;
        }
    }

    /** Returns whether the broker was there from this answer up to this time. */
    private boolean isUnbroken(Answer from, long time) {
        return from.askedNanos() - trustedFrom >= 0 && time - from.askedNanos() <= longestStep();
    }
}
