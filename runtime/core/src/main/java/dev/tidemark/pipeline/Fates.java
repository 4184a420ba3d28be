package dev.tidemark.pipeline;

import dev.tidemark.internal.operator.Operator;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Counts what became of each event, as {@link PipelineStatus} describes it, and reports those that were lost. */
final class Fates<T> {
    long windowed;
    long filtered;
    long betweenWindows;
    long late;
    long lateInLaterSteps;
    long invalid;
    long future;

    private final Outbox outbox;
    private final Notices notices;
    private final @Nullable Consumer<? super T> onLate;
    private final @Nullable BiConsumer<? super T, ? super String> onInvalid;

    Fates(PipelineBuilder<T, ?> options, Outbox outbox, Notices notices) {
        this.outbox = outbox;
        this.notices = notices;
        this.onLate = options.onLate;
        this.onInvalid = options.onInvalid;
    }

    long withValidTime() {
        return windowed + filtered + betweenWindows + late;
    }

    void record(Operator.Outcome outcome, T event, long timestamp, long watermark) {
        if (outcome == Operator.Outcome.WINDOWED) {
            windowed++;
        } else if (outcome == Operator.Outcome.BETWEEN_WINDOWS) {
            betweenWindows++;
        } else {
            late++;
            if (onLate == null) {
                notices.late(timestamp, watermark);
            } else {
                outbox.late(onLate, event);
            }
        }
    }

    void lateInStep(int step, long time, long watermark) {
        lateInLaterSteps++;
        notices.lateInStep(step, time, watermark);
    }

    /** Lets the caller skip building a reason that nobody would read. */
    boolean wantsReason() {
        return onInvalid != null || notices.wantsInvalid();
    }

    void skipped(T event, String problem) {
        invalid++;
        if (onInvalid != null) {
            outbox.invalid(onInvalid, event, problem);
        } else if (notices.wantsInvalid()) {
            notices.invalid(problem);
        }
    }

    void farAhead(long timestamp) {
        future++;
        notices.future(timestamp);
    }
}
