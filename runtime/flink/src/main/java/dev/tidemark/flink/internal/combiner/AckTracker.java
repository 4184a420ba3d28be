package dev.tidemark.flink.internal.combiner;

import dev.tidemark.flink.internal.slices.WatermarkAcks;
import dev.tidemark.flink.internal.types.StableKey;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongSupplier;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.taskexecutor.GlobalAggregateManager;

/**
 * Knows which keyed subtasks wait for this subtask's watermark. Only for those can an event be held without turning
 * late.
 *
 * <p>At a fresh start all of them wait. After idleness or a restore, their watermarks may be ahead, and Flink waits for
 * this subtask only once it has caught up, without telling it. So single events then carry a ticket and the watermark.
 * A keyed subtask that is not ahead of that watermark waits from then on, and signs the ticket.
 */
final class AckTracker {
    private static final long LONGEST_PAUSE = 16 * WatermarkAcks.PAUSE;
    private static final boolean[] NONE = {};

    private final GlobalAggregateManager manager;
    private final LongSupplier clock;
    private boolean doubtful;
    private long ticket = WatermarkAcks.NO_TICKET;
    private boolean[] signed = NONE;
    private long asked;
    private long pause;

    AckTracker(GlobalAggregateManager manager, LongSupplier clock) {
        this.manager = manager;
        this.clock = clock;
    }

    /** No one waits for an idle subtask, whatever its watermark, so it has no ticket. */
    void goIdle() {
        doubtful = true;
        ticket = WatermarkAcks.NO_TICKET;
        signed = NONE;
    }

    boolean isIdle() {
        return doubtful && ticket == WatermarkAcks.NO_TICKET;
    }

    void comeBack() {
        goIdle();
        ticket = ThreadLocalRandom.current().nextLong() | 1;
        asked = clock.getAsLong();
        pause = WatermarkAcks.PAUSE;
    }

    boolean isAwaited(StableKey key) {
        return !doubtful
                || (signed.length > 0
                        && signed[KeyGroupRangeAssignment.computeKeyGroupForKeyHash(key.hash(), signed.length)]);
    }

    /** Returns the ticket for an event whose subtask has not signed, and now and then asks who has. */
    long ticket() {
        if (ticket != WatermarkAcks.NO_TICKET && Math.abs(clock.getAsLong() - asked) >= pause) {
            boolean[] answer = WatermarkAcks.signed(manager, ticket);
            // The job manager may have forgotten what it said before, and that still holds.
            for (int group = 0; group < Math.min(answer.length, signed.length); group++) {
                answer[group] |= signed[group];
            }
            signed = answer.length == 0 ? signed : answer;
            asked = clock.getAsLong();
            pause = Math.min(2 * pause, LONGEST_PAUSE);
        }
        return ticket;
    }
}
