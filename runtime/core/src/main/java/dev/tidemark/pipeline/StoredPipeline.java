package dev.tidemark.pipeline;

import dev.tidemark.internal.codec.ByteWriter;
import dev.tidemark.internal.codec.ValueWriter;
import dev.tidemark.internal.progress.StoredProgress;
import dev.tidemark.internal.state.StateWriter;
import dev.tidemark.internal.type.Unstorable;
import dev.tidemark.spi.JobPlan;
import java.util.List;
import java.util.Map;

/**
 * The parts of a pipeline that a snapshot holds. It writes them in the order of {@code
 * docs/contributing/snapshot-format.md}.
 */
record StoredPipeline<T>(
        JobPlan<T> plan,
        StorageOptions options,
        StoredProgress<T> progress,
        EventCounts counts,
        Step<T> first,
        Outbox outbox) {

    /** {@code startedWith} is the highest number of partitions that a builder has asked for. */
    Snapshot save(Map<String, String> positions, int startedWith) {
        DeclaredTypes types = new DeclaredTypes(plan);
        ValueWriter out = new ValueWriter(options.vocabulary(types));
        counts.save(out);
        out.unsigned(startedWith);
        progress.save(out);
        out.number(first.operator.watermark);
        first.catchUp();
        String place = "";
        try {
            for (Step<?> step = first; step != null; step = step.next) {
                place = types.steps.size() == 1 ? "the job's state" : "the state of step " + step.number;
                step.operator.save(new StateWriter(out, types.steps.get(step.number - 1), step.hasPartialRows));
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
        for (Step<?> step = first; step != null; step = step.next) {
            List<String> lines = step.outline();
            head.count(lines.size());
            lines.forEach(head::text);
        }
        out.describeTypes(head);
        return Snapshot.of(positions, head, out);
    }
}
