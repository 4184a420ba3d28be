package dev.tidemark.pipeline;

import dev.tidemark.internal.codec.ByteReader;
import dev.tidemark.internal.codec.ByteWriter;
import dev.tidemark.internal.codec.Unreadable;
import dev.tidemark.internal.codec.Unstorable;
import dev.tidemark.internal.codec.ValueReader;
import dev.tidemark.internal.codec.ValueWriter;
import dev.tidemark.internal.codec.Vocabulary;
import dev.tidemark.internal.progress.Partitions;
import dev.tidemark.internal.progress.StoredProgress;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import dev.tidemark.internal.step.StepDescription;
import dev.tidemark.spi.JobPlan;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Turns the parts of a pipeline into a snapshot and back, in the order that {@code docs/snapshot-format.md} gives. */
record StoredPipeline<T>(
        JobPlan<T> plan,
        List<Vocabulary.Codec> codecs,
        StoredProgress<T> progress,
        EventCounts counts,
        Step<T> first,
        Outbox outbox) {

    /** {@code startedWith} is the highest number of partitions that a builder has asked for. */
    Snapshot save(Map<String, String> positions, int startedWith) {
        DeclaredTypes types = new DeclaredTypes(plan);
        ValueWriter out = new ValueWriter(new Vocabulary(codecs, types.loaders()));
        counts.save(out);
        out.unsigned(startedWith);
        progress.save(out);
        out.number(first.operator.watermark);
        first.catchUp();
        String place = "";
        try {
            for (Step<?> step = first; step != null; step = step.next) {
                place = types.steps.size() == 1 ? "the job's state" : "the state of step " + step.number;
                step.operator.save(new StateWriter(out, types.steps.get(step.number - 1)));
                out.shareAcrossValues(false);
            }
            place = "an item that a callback has not accepted";
            outbox.save(out, types);
        } catch (Unstorable e) {
            throw new IllegalStateException(
                    "No snapshot was taken, and the pipeline goes on. In " + place + ", " + e.getMessage(),
                    e.getCause());
        }
        ByteWriter head = new ByteWriter();
        head.count(types.steps.size());
        for (JobPlan<?> step = plan; step != null; step = step.next()) {
            List<String> lines = new StepDescription(step.stage()).lines(step.key() != null);
            head.count(lines.size());
            lines.forEach(head::text);
        }
        out.describeTypes(head);
        return Snapshot.of(positions, head, out);
    }

    /** Refuses a snapshot of another job. */
    static void check(Snapshot snapshot, JobPlan<?> plan) {
        try {
            checkSteps(snapshot.state(), plan);
        } catch (Unreadable e) {
            throw refusal(e);
        }
    }

    /** Fills parts that are empty. If it throws, they must not be used. Returns what was {@code startedWith}. */
    int restore(Snapshot snapshot) {
        DeclaredTypes types = new DeclaredTypes(plan);
        try {
            ValueReader in = snapshot.state();
            BitSet withOrigins = checkSteps(in, plan);
            in.readTypes(new Vocabulary(codecs, types.loaders()));
            counts.restore(in);
            int startedWith = in.below(Partitions.LIMIT + 1);
            progress.restore(in);
            long watermark = in.number();
            if (watermark != Long.MIN_VALUE) {
                // There is nothing to fire yet, and this sets all that follows from the watermark alone.
                first.advance(watermark);
            }
            for (Step<?> step = first; step != null; step = step.next) {
                int index = step.number - 1;
                step.operator.restore(new StateReader(in, types.steps.get(index), withOrigins.get(index)));
            }
            outbox.restore(in, types);
            in.require(in.remaining() == 0, "bytes follow its last value");
            return startedWith;
        } catch (RuntimeException | LinkageError e) {
            throw refusal(e);
        }
    }

    /** Reads the description of each step. Returns those, counted from 0, whose rows were stored with origins. */
    private static BitSet checkSteps(ByteReader in, JobPlan<?> plan) {
        List<JobPlan<?>> steps = Stream.<JobPlan<?>>iterate(plan, Objects::nonNull, JobPlan::next)
                .toList();
        int stored = in.count();
        if (stored != steps.size()) {
            throw new Unreadable("it is of another job, with " + stored + (stored == 1 ? " step" : " steps")
                    + " where there " + (steps.size() == 1 ? "is" : "are") + " now " + steps.size());
        }
        BitSet withOrigins = new BitSet();
        for (int index = 0; index < stored; index++) {
            JobPlan<?> step = steps.get(index);
            List<String> lines = in.texts();
            String difference = new StepDescription(step.stage()).differenceFromLines(lines, step.key() != null);
            if (difference != null) {
                throw new Unreadable(
                        "it is of another job: " + (stored == 1 ? "" : "in step " + (index + 1) + ", ") + difference);
            }
            withOrigins.set(index, StepDescription.hasOrigins(lines));
        }
        return withOrigins;
    }

    private static IllegalArgumentException refusal(Throwable why) {
        boolean explained = why instanceof Unreadable;
        return new IllegalArgumentException(
                "The snapshot cannot be restored: "
                        + (explained ? why.getMessage() : "building its values threw " + why)
                        + ". Run the job that took it, or start without it and read the source again.",
                explained ? why.getCause() : why);
    }
}
