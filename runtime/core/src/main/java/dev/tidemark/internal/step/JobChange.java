package dev.tidemark.internal.step;

import dev.tidemark.internal.codec.ByteReader;
import dev.tidemark.internal.codec.Vocabulary;
import dev.tidemark.internal.row.RowMigration;
import dev.tidemark.internal.state.StepOutline;
import dev.tidemark.internal.text.Difference;
import dev.tidemark.internal.type.Unreadable;
import dev.tidemark.spi.JobPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * How the steps in a snapshot differ from those of a job.
 *
 * @param stored the outline of each stored step
 * @param steps the change of each step that both have
 */
public record JobChange(List<StepOutline> stored, List<StepChange> steps) {
    /** Reads the outlines, and refuses what would leave open windows incomplete unless {@code keepWhatFits} is set. */
    public static JobChange read(ByteReader in, JobPlan<?> plan, Vocabulary vocabulary, boolean keepWhatFits) {
        List<StepOutline> stored = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            stored.add(new StepOutline(in.texts()));
        }
        in.require(!stored.isEmpty(), "it has no step");
        List<StepOutline> now = Stream.<JobPlan<?>>iterate(plan, Objects::nonNull, JobPlan::next)
                .map(step -> new StepOutline(new StepDescription(step.stage()).lines(step.key() != null)))
                .toList();
        if (stored.size() > now.size() && !keepWhatFits) {
            throw Unreadable.mismatch("it is of another job, with " + stored.size() + " steps where there "
                    + (now.size() == 1 ? "is" : "are") + " now " + now.size());
        }
        List<StepChange> steps = new ArrayList<>();
        for (int index = 0; index < Math.min(stored.size(), now.size()); index++) {
            StepChange change = StepChange.between(stored.get(index), now.get(index), vocabulary);
            if (!keepWhatFits) {
                refuseLoss(
                        change,
                        stored.get(index),
                        now.get(index),
                        now.size() == 1 ? "" : "in step " + (index + 1) + ", ");
            }
            steps.add(change);
        }
        return new JobChange(stored, steps);
    }

    private static void refuseLoss(StepChange change, StepOutline stored, StepOutline now, String place) {
        if (change.difference() != null) {
            boolean mayBeRenamed = stored.kind.equals(now.kind) && hasOwnAggregate(stored) && hasOwnAggregate(now);
            throw Unreadable.mismatch(
                    "it is of another job: " + place + change.difference(),
                    mayBeRenamed
                            ? "If the aggregate's class was only renamed, call renamed(its old name, the class)."
                            : "");
        }
        RowMigration migration = change.migration();
        if (migration != null && !migration.incomplete().isEmpty()) {
            throw Unreadable.mismatch(place + "its open windows lack (" + String.join(", ", migration.incomplete())
                    + "), since " + Difference.between(stored.aggregate, now.aggregate));
        }
    }

    private static boolean hasOwnAggregate(StepOutline step) {
        return step.aggregate.stream().anyMatch(line -> line.startsWith(StepOutline.AGGREGATE + "of class "));
    }
}
