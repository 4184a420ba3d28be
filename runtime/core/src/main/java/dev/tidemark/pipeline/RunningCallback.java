package dev.tidemark.pipeline;

import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lets other threads read a live pipeline while a callback blocks. The thread in the callback holds the pipeline's lock,
 * but changes nothing until the callback returns. So it offers one permit for that time, and takes it back before it
 * goes on.
 */
final class RunningCallback {
    private final Semaphore permit = new Semaphore(0);

    /** Null outside a callback. Written with the pipeline's lock, and read with that or with the permit. */
    private @Nullable String name;

    void begin(String callback) {
        name = callback;
        permit.release();
    }

    void end() {
        permit.acquireUninterruptibly();
        name = null;
    }

    /** For a thread without the lock. The question gets the callback's name. Returns null if no callback is running. */
    <V> @Nullable V askFromOutside(Function<@Nullable String, V> question) {
        if (!permit.tryAcquire()) {
            return null;
        }
        try {
            return question.apply(name);
        } finally {
            permit.release();
        }
    }

    /** For the thread with the lock, which may be in a callback. It waits for no callback, so the question gets null. */
    <V> V askWithLock(Function<@Nullable String, V> question) {
        String running = name;
        if (running == null) {
            return question.apply(null);
        }
        end();
        try {
            return question.apply(null);
        } finally {
            begin(running);
        }
    }
}
