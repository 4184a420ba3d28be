package dev.tidemark.pipeline;

import dev.tidemark.internal.codec.ValueReader;
import dev.tidemark.internal.codec.Vocabulary;
import dev.tidemark.internal.operator.SkippedState;
import dev.tidemark.internal.progress.FutureWatermark;
import dev.tidemark.internal.progress.Partitions;
import dev.tidemark.internal.progress.StoredProgress;
import dev.tidemark.internal.row.RowMigration;
import dev.tidemark.internal.state.Lateness;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StepOutline;
import dev.tidemark.internal.state.StepTypes;
import dev.tidemark.internal.step.JobChange;
import dev.tidemark.internal.step.StepChange;
import dev.tidemark.internal.type.Unreadable;
import dev.tidemark.spi.JobPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fills the empty parts of a pipeline from a snapshot, which may be of the job as it was before a change. */
final class Restore {
    private final StoredPipeline<?> parts;
    private final ValueReader in;
    private final DeclaredTypes types;
    private final Vocabulary vocabulary;
    private final boolean keepWhatFits;
    private final List<Step<?>> steps;
    private final List<StepOutline> stored = new ArrayList<>();
    private final List<StepChange> changes = new ArrayList<>();
    private long storedWatermark;

    /** The stored watermark, unless it is forgotten. */
    private long watermark;

    /** The time of the latest event in the snapshot, as far as it is known. */
    private long latest;

    Restore(StoredPipeline<?> parts, Snapshot snapshot) {
        this.parts = parts;
        in = snapshot.state();
        types = new DeclaredTypes(parts.plan());
        vocabulary = parts.options().vocabulary(types);
        keepWhatFits = parts.options().keepWhatFits;
        steps = Stream.<Step<?>>iterate(parts.first(), Objects::nonNull, step -> step.next)
                .toList();
    }

    /**
     * Returns the highest number of partitions that a builder has asked for, and logs what was lost. If it throws, the
     * parts must not be used.
     */
    int run(Notices notices) {
        try {
            compareSteps();
            in.readTypes(vocabulary);
            parts.counts().restore(in);
            int startedWith = in.below(Partitions.LIMIT + 1);
            restoreProgress();
            for (int index = 0; index < Math.max(stored.size(), steps.size()); index++) {
                restoreStep(index);
            }
            parts.outbox().restore(in, types, stored.size() == steps.size(), keepWhatFits);
            in.require(in.remaining() == 0, "bytes follow its last value");
            in.warnings.forEach(notices::warn);
            return startedWith;
        } catch (RuntimeException | LinkageError e) {
            throw refusal(e);
        }
    }

    /** Refuses a snapshot whose outline shows already that it does not fit the job. */
    static void check(Snapshot snapshot, JobPlan<?> plan, StorageOptions options) {
        try {
            JobChange.read(
                    snapshot.state(),
                    plan,
                    new Vocabulary(List.of(), List.of(), Set.of(), options.renamed),
                    options.keepWhatFits);
        } catch (RuntimeException e) {
            throw refusal(e);
        }
    }

    private static IllegalArgumentException refusal(Throwable why) {
        String start = "The snapshot cannot be restored: ";
        return why instanceof Unreadable known
                ? new IllegalArgumentException(
                        (start + known.getMessage() + ". " + known.fix()).strip(), known.getCause())
                : new IllegalArgumentException(start + "building its values threw " + why + ".", why);
    }

    private void compareSteps() {
        JobChange change = JobChange.read(in, parts.plan(), vocabulary, keepWhatFits);
        stored.addAll(change.stored());
        changes.addAll(change.steps());
        for (int index = 0; index < changes.size(); index++) {
            RowMigration migration = changes.get(index).migration();
            // Gaps, later steps and the sink may hold results of the summary as it was.
            if (migration != null && !migration.storedNames().isEmpty()) {
                in.storedNames.put(types.steps.get(index).value().raw(), migration.storedNames());
            }
        }
    }

    private void restoreProgress() {
        StoredProgress<?> progress = parts.progress();
        long limit = FutureWatermark.limit(progress.declared().maxFuture(), progress.clock()::epochMillis);
        long highest = progress.restore(in);
        storedWatermark = in.number();
        watermark = FutureWatermark.exceeds(storedWatermark, limit) ? Long.MIN_VALUE : storedWatermark;
        latest = Math.max(highest, watermark);
        if (watermark != storedWatermark) {
            in.warnings.add("The restore forgot the watermark " + Notices.instant(storedWatermark)
                    + ", since it is further ahead of the clock than maxFuture. Until the next one, no event is late.");
        }
    }

    private void restoreStep(int index) {
        if (index >= stored.size()) {
            steps.get(index).startAt(watermark, new Lateness(0));
            return;
        }
        if (index >= steps.size()) {
            new SkippedState(reader(index, types.steps.get(0), null)).wholeStep();
            in.warnings.add(
                    "The state of step " + (index + 1) + " was left out, since the job no longer has that step.");
            return;
        }
        String difference = changes.get(index).difference();
        difference = difference == null ? readState(index) : difference;
        if (difference != null) {
            steps.get(index).startAt(watermark, new Lateness(0));
            new SkippedState(reader(index, types.steps.get(index), null)).wholeStep();
            in.warnings.add("Step " + (index + 1) + " starts empty, since " + difference
                    + ". Its results lack the events" + upToLatest());
        }
    }

    /** Returns null, or with {@code keepWhatFits()} why the state does not fit. The reader is then where it was. */
    private @Nullable String readState(int index) {
        Step<?> step = steps.get(index);
        RowMigration migration = changes.get(index).migration();
        StateReader state = reader(index, types.steps.get(index), migration);
        ValueReader.Mark start = in.mark();
        long open = step.operator.open.value;
        step.startAt(watermark, stored.get(index).lateness);
        try {
            step.operator.restore(state);
        } catch (Unreadable e) {
            if (!keepWhatFits || !e.isMismatch()) {
                throw e;
            }
            in.rewind(start);
            step.operator.open.value = open;
            return e.getMessage();
        }
        step.hasPartialRows = state.accumulators.gavePartialRow;
        if (migration != null && !migration.incomplete().isEmpty()) {
            in.warnings.add("In step " + (index + 1) + ", the figures (" + String.join(", ", migration.incomplete())
                    + ") are incomplete. They lack the events" + upToLatest());
        }
        return null;
    }

    private StateReader reader(int index, StepTypes stepTypes, @Nullable RowMigration migration) {
        return new StateReader(in, stepTypes, stored.get(index), migration, storedWatermark);
    }

    private String upToLatest() {
        return " before the snapshot"
                + (latest == Long.MIN_VALUE ? "." : ", which go up to " + Notices.instant(latest) + ".");
    }
}
