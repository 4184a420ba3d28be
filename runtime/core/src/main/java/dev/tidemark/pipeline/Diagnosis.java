package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Notices.instant;

import dev.tidemark.internal.progress.Partition;
import dev.tidemark.internal.progress.Partitions;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.Millis;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Works out, once, why the next window has not fired and what would help. */
final class Diagnosis {
    private final Declaration job;
    private final Partitions<?> partitions;
    private final Step<?> steps;
    private final long watermark;
    private final EventCounts counts;
    private final long open;

    /** What to say of a watermark that is far ahead of the clock, or null if it is not. */
    private final @Nullable String farAhead;

    private final StringBuilder text = new StringBuilder();
    private @Nullable Partition<?> holder;

    /** The policy that decides when time moves on: in a join, that of the side which holds it back. */
    private Declaration declared;

    private OptionalLong due = OptionalLong.empty();
    private OptionalLong firing = OptionalLong.empty();
    private @Nullable String attribute;

    Diagnosis(
            Declaration declared,
            Partitions<?> partitions,
            Step<?> steps,
            EventCounts counts,
            long open,
            @Nullable String farAhead) {
        this.farAhead = farAhead;
        this.job = declared;
        this.declared = declared.ofPartition(0);
        this.partitions = partitions;
        this.steps = steps;
        this.watermark = steps.operator.watermark;
        this.counts = counts;
        this.open = open;
    }

    PipelineStatus ended(String how) {
        text.append(how);
        return snapshot();
    }

    /** Says which callback the results wait for. No attribute of the policy would help with that. */
    PipelineStatus undelivered(String callbackAndCause) {
        findHolder();
        steps.nextDue().ifPresent(next -> noteDue(next.time()));
        text.append("Results wait for ").append(callbackAndCause);
        explainLosses();
        return snapshot();
    }

    /** {@code unticked} is the number of events that wait for the caller to tick. */
    PipelineStatus running(long unticked) {
        findHolder();
        Optional<Step.Due> next = steps.nextDue();
        text.append(
                watermark == Long.MIN_VALUE ? "There is no watermark yet" : "The watermark is " + instant(watermark));
        if (next.isEmpty()) {
            text.append(", and nothing is waiting to fire.");
        } else {
            explainWait(next.get().time(), next.get().what());
            if (unticked > 0) {
                text.append(" The watermark moves at tick(), which has not run for the last ")
                        .append(unticked)
                        .append(" events.");
            }
        }
        explainLosses();
        return snapshot();
    }

    private void findHolder() {
        holder = partitions.lowestActive();
        // While all partitions are idle, advanceAfter on either side moves time.
        declared = job.ofPartition(
                holder != null ? holder.id : job.ofPartition(1).advanceAfter().isPresent() ? 1 : 0);
    }

    private String sideOf(Partition<?> partition) {
        String member = declared.timeMember().map(name -> " (" + name + ")").orElse("");
        return job.isJoin() ? " of the " + (partition.id % 2 == 0 ? "left" : "right") + " side" + member : "";
    }

    private void noteDue(long dueAt) {
        due = OptionalLong.of(dueAt);
        if (declared.outOfOrderness().isPresent()) {
            firing = OptionalLong.of(
                    Millis.plus(Millis.plus(dueAt, declared.outOfOrderness().getAsLong()), 1));
        } else if (declared.punctuatedBy().isPresent()) {
            firing = OptionalLong.of(dueAt);
        }
    }

    private void explainWait(long dueAt, String what) {
        noteDue(dueAt);
        text.append("; the next ").append(what).append(" is due at ");
        text.append(instant(dueAt)).append('.');
        Partition<?> lowest = holder;
        if (partitions.size() == 0) {
            text.append(" There is no partition to move it; call addPartition.");
        } else if (lowest == null) {
            text.append(" Every partition is idle.");
            suggestForSilence();
        } else {
            text.append(" Partition ")
                    .append(partitions.name(lowest))
                    .append(sideOf(lowest))
                    .append(" holds it back");
            text.append(lowest.hasSent ? " and has been silent for " : " and has sent nothing in its ");
            text.append(Millis.format(partitions.silence(lowest).toMillis()));
            text.append("; it needs ").append(whatFires(dueAt)).append('.');
            suggest(lowest, dueAt);
        }
    }

    private String whatFires(long dueAt) {
        if (declared.outOfOrderness().isPresent()) {
            return "an event at " + instant(firing.getAsLong()) + " or later";
        }
        if (declared.punctuatedBy().isPresent()) {
            return "a marker (" + declared.punctuatedBy().get() + ") at " + instant(dueAt) + " or later";
        }
        if (declared.timeLag().isPresent()) {
            return "a tick once the clock reaches "
                    + instant(Millis.plus(dueAt, declared.timeLag().getAsLong()));
        }
        return declared.sourceWatermarks() ? "that watermark from advanceWatermark" : "its generator to emit that";
    }

    private void suggest(Partition<?> lowest, long dueAt) {
        boolean othersAhead = partitions.highest() >= dueAt || (!lowest.hasSent && partitions.size() > 1);
        if (othersAhead && declared.idleAfter().isPresent()) {
            text.append(" A tick marks it idle after ")
                    .append(Millis.format(declared.idleAfter().getAsLong()))
                    .append(" of silence.");
        } else if (othersAhead) {
            attribute = "idleAfter";
            text.append(" Set idleAfter to stop waiting for a silent partition.");
        } else if (declared.outOfOrderness().isEmpty()
                && declared.timeLag().isEmpty()
                && declared.punctuatedBy().isPresent()) {
            attribute = "outOfOrderness";
            text.append(" Set outOfOrderness to move time between markers too.");
        } else {
            suggestForSilence();
        }
    }

    private void suggestForSilence() {
        if (declared.advanceAfter().isPresent()) {
            text.append(" Ticks move time on after ")
                    .append(Millis.format(declared.advanceAfter().getAsLong()))
                    .append(" of silence.");
        } else if (declared.timeLag().isEmpty() && firing.isPresent()) {
            attribute = "advanceAfter";
            text.append(" Set advanceAfter to move time on when the stream is quiet, or call finish() at its end.");
        }
    }

    private void explainLosses() {
        if (farAhead != null) {
            text.append(' ').append(farAhead);
            attribute = declared.maxFuture().isEmpty() ? "maxFuture" : attribute;
        }
        mention("Late events so far", counts.late);
        if (counts.late > 0
                && farAhead == null
                && attribute == null
                && declared.outOfOrderness().isPresent()) {
            attribute = "outOfOrderness";
            text.append(" A larger outOfOrderness would keep more.");
        }
        mention("Results that came too late for a later step", counts.lateInLaterSteps);
        mention("Events skipped for their time", counts.invalid);
        mention("Events beyond maxFuture, which moved no watermark", counts.future);
        mention("Events that the filter rejected", counts.windowed == 0 ? counts.filtered : 0);
    }

    private void mention(String what, long count) {
        text.append(count == 0 ? "" : " " + what + ": " + count + ".");
    }

    private PipelineStatus snapshot() {
        Partition<?> lowest = holder;
        Optional<Duration> silence = lowest == null ? Optional.empty() : Optional.of(partitions.silence(lowest));
        return new StatusSnapshot(
                text.toString(),
                watermark,
                lowest == null ? OptionalInt.empty() : OptionalInt.of(lowest.id),
                silence,
                due,
                firing,
                Optional.ofNullable(attribute),
                open,
                counts.pushed(),
                counts.windowed,
                counts.filtered,
                counts.betweenWindows,
                counts.late + counts.lateInLaterSteps,
                counts.invalid,
                counts.future);
    }
}
