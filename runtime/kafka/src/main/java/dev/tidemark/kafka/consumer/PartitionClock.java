package dev.tidemark.kafka.consumer;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Time as one partition's generator sees it. It passes only where the partition is known to have been read to its end,
 * so a backlog, a slow sink and a broker that is away are no silence.
 */
final class PartitionClock {
    /** Between two answers that are further apart, or during one that takes longer, the broker may have been away. */
    static final long LONGEST_STEP = TimeUnit.SECONDS.toNanos(1);

    /** Producers need time to find a broker that is back. By default they try each second. */
    static final long SETTLING = TimeUnit.SECONDS.toNanos(3);

    /** The oldest end that has not been reached. On a busy partition, the newest never is. */
    private @Nullable Answer goal;

    private @Nullable Answer newest;
    private @Nullable Answer reached;
    private long trustedFrom;
    private long countedUpTo;
    private long elapsed;

    PartitionClock(long now) {
        trustedFrom = now;
        countedUpTo = now;
    }

    long elapsedNanos() {
        return elapsed;
    }

    /** Returns the time of day up to which all that was written has been read. */
    long readThrough(long beforeTheFirst) {
        return reached == null ? beforeTheFirst : reached.askedMillis();
    }

    void answered(Answer answer) {
        if (answer.answeredNanos() - answer.askedNanos() > LONGEST_STEP) {
            unanswered(answer.answeredNanos());
        } else if (answer.askedNanos() - trustedFrom >= 0) {
            newest = answer;
            if (goal == null || goal.end() > answer.end()) {
                goal = answer;
            }
        }
    }

    void unanswered(long now) {
        trustedFrom = now + SETTLING;
    }

    /** Lets time pass up to the last answer whose end this offset has reached. */
    void readUpTo(long offset) {
        while (goal != null && offset >= goal.end()) {
            countUpTo(goal.askedNanos());
            reached = goal;
            goal = newest == null || newest.equals(goal) ? null : newest;
        }
    }

    /** A generator dates an event by this clock, so the time before the event must not be counted after it. */
    void beforeEvents(long now) {
        countUpTo(now);
    }

    private void countUpTo(long time) {
        if (time - countedUpTo > 0) {
            if (reached != null && time - reached.askedNanos() <= LONGEST_STEP) {
                elapsed += time - countedUpTo;
            }
            countedUpTo = time;
        }
    }
}
