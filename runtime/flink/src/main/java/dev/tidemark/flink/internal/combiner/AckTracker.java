package dev.tidemark.flink.internal.combiner;

import static dev.tidemark.flink.internal.slices.WatermarkAcks.NO_REQUEST;

import dev.tidemark.flink.internal.slices.WatermarkAcks;
import dev.tidemark.flink.internal.types.StableKey;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongSupplier;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.taskexecutor.GlobalAggregateManager;
import org.jspecify.annotations.Nullable;

/** A combiner's side of {@link WatermarkAcks}: which window subtasks are known to wait for its watermark. */
final class AckTracker {
    private static final long LONGEST_PAUSE = 16 * WatermarkAcks.PAUSE;
    private static final boolean[] NONE = {};

    private final GlobalAggregateManager manager;
    private final LongSupplier clock;

    private boolean needsAcks;
    private long request = NO_REQUEST;
    private boolean[] acknowledged = NONE;
    private @Nullable CompletableFuture<boolean[]> poll;
    private long polledRequest;
    private long polledAt;
    private long pause;

    AckTracker(GlobalAggregateManager manager, LongSupplier clock) {
        this.manager = manager;
        this.clock = clock;
    }

    void goIdle() {
        needsAcks = true;
        request = NO_REQUEST;
        acknowledged = NONE;
    }

    boolean isIdle() {
        return needsAcks && request == NO_REQUEST;
    }

    void startRequest() {
        goIdle();
        request = ThreadLocalRandom.current().nextLong() | 1;
        polledAt = clock.getAsLong();
        pause = WatermarkAcks.PAUSE;
    }

    boolean isAwaited(StableKey key) {
        return !needsAcks
                || (acknowledged.length > 0
                        && acknowledged[
                                KeyGroupRangeAssignment.computeKeyGroupForKeyHash(key.hash(), acknowledged.length)]);
    }

    /** Returns the request id for an event whose subtask is not known to wait, and now and then polls. */
    long request() {
        if (poll != null && poll.isDone()) {
            take(polledRequest == request ? poll.join() : NONE);
            poll = null;
        }
        if (poll == null && request != NO_REQUEST && Math.abs(clock.getAsLong() - polledAt) >= pause) {
            poll = WatermarkAcks.poll(manager, request);
            polledRequest = request;
            polledAt = clock.getAsLong();
            pause = Math.min(2 * pause, LONGEST_PAUSE);
        }
        return request;
    }

    /** The job manager may have dropped an acknowledgement that it gave before, and that still holds. */
    private void take(boolean[] answer) {
        for (int group = 0; group < Math.min(answer.length, acknowledged.length); group++) {
            answer[group] |= acknowledged[group];
        }
        acknowledged = answer.length == 0 ? acknowledged : answer;
    }
}
