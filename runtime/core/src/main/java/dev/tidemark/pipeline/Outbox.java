package dev.tidemark.pipeline;

import dev.tidemark.internal.operator.Output;
import dev.tidemark.internal.progress.PipelineClock;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Calls the user's callbacks, and never throws: once one fails, that item and all later ones wait in a backlog. So an
 * operator always finishes its step, and the pipeline throws the failure when its state is whole again.
 */
final class Outbox implements Output {
    private final Consumer<Object> sink;
    private final PipelineClock clock;
    private final Queue<Runnable> backlog = new ArrayDeque<>();
    private @Nullable Throwable failure;

    @SuppressWarnings("unchecked") // Job pairs each stage with the type of its results.
    Outbox(Consumer<?> sink, PipelineClock clock) {
        this.sink = (Consumer<Object>) sink;
        this.clock = clock;
    }

    @Override
    public void result(Object result, long time) {
        if (failure == null) {
            clock.beforeCallback();
            try {
                sink.accept(result);
                return;
            } catch (Throwable thrown) {
                failure = thrown;
            }
        }
        backlog.add(() -> sink.accept(result));
    }

    <T> void late(Consumer<? super T> handler, T event) {
        if (failure == null) {
            clock.beforeCallback();
            try {
                handler.accept(event);
                return;
            } catch (Throwable thrown) {
                failure = thrown;
            }
        }
        backlog.add(() -> handler.accept(event));
    }

    void watermark(LongConsumer handler, long watermark) {
        if (failure == null) {
            clock.beforeCallback();
            try {
                handler.accept(watermark);
                return;
            } catch (Throwable thrown) {
                failure = thrown;
            }
        }
        backlog.add(() -> handler.accept(watermark));
    }

    <T> void invalid(BiConsumer<? super T, ? super String> handler, T event, String problem) {
        backlog.add(() -> handler.accept(event, problem));
        if (failure == null) {
            retry();
        }
    }

    /** Offers the backlog again, up to the first failure. */
    void retry() {
        failure = null;
        try {
            for (Runnable next = backlog.peek(); next != null; next = backlog.peek()) {
                clock.beforeCallback();
                next.run();
                backlog.remove();
            }
        } catch (Throwable thrown) {
            failure = thrown;
        }
    }

    /** Returns what a callback last threw. It is null exactly when the backlog is empty. */
    @Nullable
    Throwable failure() {
        return failure;
    }

    int waiting() {
        return backlog.size();
    }

    void clear() {
        backlog.clear();
        failure = null;
    }

    /** Throws what the user's code threw, unwrapped, even if it is checked, as it can be from Kotlin or Scala. */
    @SuppressWarnings("unchecked")
    static <E extends Throwable> void rethrow(Throwable thrown) throws E {
        throw (E) thrown;
    }
}
