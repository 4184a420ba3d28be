package dev.tidemark.pipeline;

import dev.tidemark.internal.progress.PipelineClock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Guards the calls to a pipeline, and applies the rule on exceptions that {@link Pipeline} states. A call is {@link
 * #enter}, then either {@link #leave} or {@link #abort}.
 */
final class Lifecycle {
    // Not an enum: the state is written twice for each event, and storing a reference costs a GC barrier.
    private static final int READY = 0;
    private static final int IN_CALL = 1;
    private static final int FINISHED = 2;
    private static final int FAILED = 3;
    private static final int CLOSED = 4;

    /** Ready, but with items that a callback has not accepted. */
    private static final int BACKLOGGED = 5;

    private final Outbox outbox;
    private final PipelineClock clock;
    private int state = READY;
    private @Nullable Throwable cause;

    Lifecycle(Outbox outbox, PipelineClock clock) {
        this.outbox = outbox;
        this.clock = clock;
    }

    /** Ends the setting up, which may have restored a backlog. */
    void start() {
        state = outbox.waiting() == 0 ? READY : BACKLOGGED;
        clock.endCall();
    }

    void enter(String call) {
        enter(call, Long.MAX_VALUE);
    }

    /** Refuses the call while a callback that keeps failing has {@code backlogLimit} items waiting. */
    void enter(String call, long backlogLimit) {
        if (state == READY) {
            state = IN_CALL;
        } else if (state == BACKLOGGED) {
            retry(backlogLimit);
        } else {
            throw refusal(call);
        }
    }

    private void retry(long backlogLimit) {
        state = IN_CALL;
        outbox.retry();
        if (outbox.waiting() >= backlogLimit) {
            IllegalStateException refusal = new IllegalStateException("The event was refused: " + outbox.waiting()
                    + " items wait for a callback that keeps throwing, and maxOpenWindows is " + backlogLimit);
            abort(refusal, /* changing= */ false);
            throw refusal;
        }
    }

    void leave() {
        // Every callback tells the clock first, so this one test also shows that none can have failed.
        if (clock.wasUsed()) {
            leaveAs(READY);
        } else {
            state = READY;
        }
    }

    /** Ends a call that is about to throw. If it was {@code changing} state, the pipeline has failed. */
    void abort(Throwable thrown, boolean changing) {
        Throwable fromCallback = outbox.handleFailure();
        state = changing ? FAILED : outbox.failure() == null ? READY : BACKLOGGED;
        cause = changing ? thrown : null;
        clock.endCall();
        if (fromCallback != null && fromCallback != thrown) {
            thrown.addSuppressed(fromCallback);
        }
    }

    /** Makes a whole call, off the fast path: {@code check} changes nothing, and returns the change. */
    void call(String name, Supplier<Runnable> check) {
        enter(name);
        run(check, READY);
    }

    /** Makes a call that changes nothing and delivers nothing, whatever it throws. The time it takes is not silence. */
    <V> V inspect(String name, Supplier<V> look) {
        if (!isReady()) {
            throw refusal(name);
        }
        int before = state;
        state = IN_CALL;
        try {
            clock.beforeCallback();
            return look.get();
        } finally {
            state = before;
            clock.endCall();
        }
    }

    void finish(Runnable fireAll) {
        if (state == FINISHED) {
            retry(Long.MAX_VALUE);
            leaveAs(FINISHED);
        } else {
            enter("finish");
            run(() -> fireAll, FINISHED);
        }
    }

    /** Returns whether this was the first close. */
    boolean close() {
        if (state == IN_CALL) {
            throw refusal("close");
        }
        boolean first = state != CLOSED;
        state = CLOSED;
        return first;
    }

    boolean isInCall() {
        return state == IN_CALL;
    }

    boolean hasFinished() {
        return state == FINISHED;
    }

    boolean isReady() {
        return state == READY || state == BACKLOGGED;
    }

    /** Returns whether the pipeline has failed, or a callback threw when it was last offered an item. */
    boolean isFailing() {
        return state == FAILED || outbox.failure() != null;
    }

    /** Says how the pipeline ended, or returns null while it runs. */
    @Nullable
    String ending() {
        return switch (state) {
            case FINISHED ->
                outbox.waiting() == 0
                        ? "The pipeline has finished."
                        : "The pipeline has finished, but a callback threw; call finish() again to deliver the rest.";
            case FAILED -> "The pipeline has stopped, because a function threw while changing its state: " + cause;
            case CLOSED -> "The pipeline is closed.";
            default -> null;
        };
    }

    private void run(Supplier<Runnable> check, int next) {
        Runnable change = null;
        try {
            change = check.get();
            change.run();
        } catch (Throwable thrown) {
            abort(thrown, change != null);
            throw thrown;
        }
        leaveAs(next);
    }

    private void leaveAs(int next) {
        Throwable fromCallback = outbox.failure();
        boolean unhandled = fromCallback != null && outbox.handleFailure() != null;
        state = fromCallback != null && next == READY ? BACKLOGGED : next;
        clock.endCall();
        // No call need follow finish, so its caller must learn that results are left, even if a handler was told.
        if (fromCallback != null && (unhandled || next == FINISHED)) {
            Outbox.<RuntimeException>rethrow(fromCallback);
        }
    }

    private IllegalStateException refusal(String call) {
        if (state == IN_CALL) {
            return new IllegalStateException(call + "() was called from inside the pipeline's own callback, or from"
                    + " two threads at once. Add a step with then, or use startLive for threads.");
        }
        return new IllegalStateException(call + "() was refused. " + ending(), cause);
    }
}
