package dev.tidemark.pipeline;

import dev.tidemark.internal.codec.ValueReader;
import dev.tidemark.internal.codec.ValueWriter;
import dev.tidemark.internal.operator.Output;
import dev.tidemark.internal.progress.PipelineClock;
import dev.tidemark.internal.type.Declared;
import dev.tidemark.internal.type.Unreadable;
import java.util.ArrayDeque;
import java.util.Objects;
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
    /** Snapshots hold the ordinal. */
    private enum Callback {
        SINK("the sink"),
        ON_WATERMARK("onWatermark"),
        ON_LATE("onLate"),
        ON_INVALID("onInvalid");

        final String shown;

        Callback(String shown) {
            this.shown = shown;
        }
    }

    private record Item(Callback callback, Object value, String problem) {}

    private final Consumer<Object> sink;
    private final @Nullable LongConsumer onWatermark;
    private final @Nullable Consumer<Object> onLate;
    private final @Nullable BiConsumer<Object, ? super String> onInvalid;
    private final @Nullable Consumer<? super Throwable> onCallbackFailure;
    private final PipelineClock clock;

    /** Null unless the pipeline is live. */
    private final @Nullable RunningCallback running;

    private final Queue<Item> backlog = new ArrayDeque<>();
    private @Nullable Throwable failure;
    private boolean saidHandlerThrew;

    @SuppressWarnings("unchecked") // The builder pairs each callback with the job's types.
    Outbox(Consumer<?> sink, PipelineBuilder<?, ?> options, PipelineClock clock, @Nullable RunningCallback running) {
        this.sink = (Consumer<Object>) sink;
        this.onWatermark = options.onWatermark;
        this.onLate = (Consumer<Object>) options.onLate;
        this.onInvalid = (BiConsumer<Object, ? super String>) options.onInvalid;
        this.onCallbackFailure = options.onCallbackFailure;
        this.clock = clock;
        this.running = running;
    }

    boolean takesLate() {
        return onLate != null;
    }

    boolean takesInvalid() {
        return onInvalid != null;
    }

    @Override
    public void result(Object result, long time) {
        // Results and watermarks do not go through deliver, so that the JIT can inline the sink and nothing is boxed.
        if (failure == null) {
            begin(Callback.SINK.shown);
            try {
                sink.accept(result);
                return;
            } catch (Throwable thrown) {
                failure = thrown;
            } finally {
                end();
            }
        }
        backlog.add(new Item(Callback.SINK, result, ""));
    }

    void late(Object event) {
        deliver(Callback.ON_LATE, event, "");
    }

    void watermark(long watermark) {
        if (onWatermark == null) {
            return;
        }
        if (failure == null) {
            begin(Callback.ON_WATERMARK.shown);
            try {
                onWatermark.accept(watermark);
                return;
            } catch (Throwable thrown) {
                failure = thrown;
            } finally {
                end();
            }
        }
        backlog.add(new Item(Callback.ON_WATERMARK, watermark, ""));
    }

    void invalid(Object event, String problem) {
        deliver(Callback.ON_INVALID, event, problem);
    }

    private void deliver(Callback callback, Object value, String problem) {
        if (failure == null) {
            try {
                offer(callback, value, problem);
                return;
            } catch (Throwable thrown) {
                failure = thrown;
            }
        }
        backlog.add(new Item(callback, value, problem));
    }

    /** Offers the backlog again, up to the first failure. */
    void retry() {
        failure = null;
        try {
            for (Item next = backlog.peek(); next != null; next = backlog.peek()) {
                offer(next.callback, next.value, next.problem);
                backlog.remove();
            }
        } catch (Throwable thrown) {
            failure = thrown;
        }
    }

    /** Gives the latest failure to {@code onCallbackFailure}. Returns it instead if there is no such handler, or else null. */
    @Nullable
    Throwable handleFailure() {
        if (failure == null || onCallbackFailure == null) {
            return failure;
        }
        begin("onCallbackFailure");
        try {
            onCallbackFailure.accept(failure);
        } catch (Throwable thrown) {
            if (!saidHandlerThrew) {
                saidHandlerThrew = true;
                Notices.log(
                        "The onCallbackFailure handler threw " + thrown + ". The pipeline goes on, and does not log"
                                + " further exceptions from that handler.",
                        thrown);
            }
        } finally {
            end();
        }
        return null;
    }

    private void offer(Callback callback, Object value, String problem) {
        begin(callback.shown);
        try {
            switch (callback) {
                case SINK -> sink.accept(value);
                case ON_WATERMARK -> Objects.requireNonNull(onWatermark).accept((Long) value);
                case ON_LATE -> Objects.requireNonNull(onLate).accept(value);
                case ON_INVALID -> Objects.requireNonNull(onInvalid).accept(value, problem);
            }
        } finally {
            end();
        }
    }

    private void begin(String callback) {
        clock.beforeCallback();
        if (running != null) {
            running.begin(callback);
        }
    }

    private void end() {
        if (running != null) {
            running.end();
        }
    }

    /** Returns the name of the callback that the backlog waits for, or null if it is empty. */
    @Nullable
    String waitingFor() {
        Item first = backlog.peek();
        return first == null ? null : first.callback.shown;
    }

    /** Returns what a callback last threw. It is null exactly when the backlog is empty, or has just been restored. */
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

    @SuppressWarnings("EnumOrdinal")
    void save(ValueWriter out, DeclaredTypes types) {
        out.count(backlog.size());
        for (Item item : backlog) {
            out.unsigned(item.callback.ordinal());
            out.value(item.value, typeOf(item.callback, types));
            out.text(item.problem);
        }
    }

    /** {@code sameLastStep} says whether the stored results are of the step that is the last now. */
    @SuppressWarnings("EnumOrdinal")
    void restore(ValueReader in, DeclaredTypes types, boolean sameLastStep, boolean keepWhatFits) {
        int leftOut = 0;
        for (int left = in.count(); left > 0; left--) {
            Callback callback = Callback.values()[in.below(Callback.values().length)];
            ValueReader.Mark start = in.mark();
            try {
                if (callback == Callback.SINK && !sameLastStep) {
                    throw Unreadable.mismatch(
                            "it holds results that the sink had not accepted, and the job now ends in another step",
                            "Run the job as it was until the sink has taken them.");
                }
                restore(new Item(callback, ValueReader.present(in.value(typeOf(callback, types))), in.text()));
            } catch (Unreadable e) {
                if (!keepWhatFits || !e.isMismatch()) {
                    throw e;
                }
                in.rewind(start);
                in.skipValue();
                in.text();
                leftOut++;
            }
        }
        if (leftOut > 0) {
            in.warnings.add("Items that a callback had not accepted were left out, since they do not fit the job: "
                    + leftOut + ".");
        }
    }

    private void restore(Item item) {
        if ((item.callback == Callback.ON_LATE && !takesLate())
                || (item.callback == Callback.ON_INVALID && !takesInvalid())) {
            throw new Unreadable("it holds events that " + item.callback.shown
                    + " had not accepted yet, so the builder needs that handler too");
        }
        if (item.callback != Callback.ON_WATERMARK || onWatermark != null) {
            backlog.add(item);
        }
    }

    private static Declared typeOf(Callback callback, DeclaredTypes types) {
        return switch (callback) {
            case SINK -> types.result;
            case ON_WATERMARK -> Declared.of(Long.class);
            case ON_LATE, ON_INVALID -> types.event;
        };
    }

    /** Throws what the user's code threw, unwrapped, even if it is checked, as it can be from Kotlin or Scala. */
    @SuppressWarnings("unchecked")
    static <E extends Throwable> void rethrow(Throwable thrown) throws E {
        throw (E) thrown;
    }
}
