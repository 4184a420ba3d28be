package dev.tidemark.pipeline;

import dev.tidemark.internal.codec.ByteReader;
import dev.tidemark.internal.codec.ByteWriter;
import dev.tidemark.internal.operator.Operator;
import dev.tidemark.spi.Declaration;

/** Counts what became of each event, as {@link PipelineStatus} describes it, and reports those that were lost. */
final class EventCounts {
    long windowed;
    long filtered;
    long betweenWindows;
    long late;
    long lateInLaterSteps;
    long invalid;
    long future;

    /** What {@link #withValidTime} was at the last tick. */
    long atTick;

    private final Outbox outbox;
    private final Notices notices;

    EventCounts(Outbox outbox, Notices notices) {
        this.outbox = outbox;
        this.notices = notices;
    }

    long withValidTime() {
        return windowed + filtered + betweenWindows + late;
    }

    long pushed() {
        return withValidTime() + invalid;
    }

    void record(Operator.Outcome outcome, Object event, long timestamp, long watermark) {
        if (outcome == Operator.Outcome.WINDOWED) {
            windowed++;
        } else if (outcome == Operator.Outcome.BETWEEN_WINDOWS) {
            betweenWindows++;
        } else {
            late++;
            if (outbox.takesLate()) {
                outbox.late(event);
            } else {
                notices.late(timestamp, watermark);
            }
        }
    }

    void lateInStep(int step, long time, long watermark) {
        lateInLaterSteps++;
        notices.lateInStep(step, time, watermark);
    }

    /** Lets the caller skip building a reason that nobody would read. */
    boolean wantsReason() {
        return outbox.takesInvalid() || notices.wantsInvalid();
    }

    void skipped(Object event, String problem) {
        invalid++;
        if (outbox.takesInvalid()) {
            outbox.invalid(event, problem);
        } else if (notices.wantsInvalid()) {
            notices.invalid(problem);
        }
    }

    void farAhead(Declaration policy, long timestamp) {
        future++;
        notices.future(policy, timestamp);
    }

    void save(ByteWriter out) {
        for (long count :
                new long[] {windowed, filtered, betweenWindows, late, lateInLaterSteps, invalid, future, atTick}) {
            out.unsigned(count);
        }
    }

    void restore(ByteReader in) {
        windowed = in.unsigned();
        filtered = in.unsigned();
        betweenWindows = in.unsigned();
        late = in.unsigned();
        lateInLaterSteps = in.unsigned();
        invalid = in.unsigned();
        future = in.unsigned();
        atTick = in.unsigned();
    }
}
