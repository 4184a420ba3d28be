package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.slices.OperatorMetadata;
import dev.tidemark.internal.step.StepDescription;
import java.util.List;
import java.util.Map;

/** Keeps a step's description in its checkpoints, and refuses the state of another step or of a later format. */
public final class StepNotes {
    private static final String FORMAT = "format";
    private static final String THIS_FORMAT = "2";

    private StepNotes() {}

    public static void checkAndWrite(StepDescription step, OperatorMetadata metadata) throws Exception {
        if (!metadata.isEmpty()) {
            check(step, metadata.notes());
        }
        metadata.putAll(step.notes());
        metadata.putAll(Map.of(FORMAT, THIS_FORMAT));
    }

    private static void check(StepDescription step, Map<String, String> saved) {
        if (!THIS_FORMAT.equals(saved.get(FORMAT))) {
            throw new IllegalStateException("The savepoint has Tidemark state of format " + saved.get(FORMAT)
                    + ", and this release reads up to " + THIS_FORMAT
                    + "; run the job with the release that wrote it, or a later one");
        }
        List<String> differences = step.differencesFromNotes(saved);
        if (!differences.isEmpty()) {
            throw anotherJob(differences);
        }
    }

    static IllegalStateException anotherJob(List<String> differences) {
        return new IllegalStateException(
                "The state in the savepoint is of another job (" + String.join("; ", differences)
                        + "). Restore it with the job as it was, or start with no state under a new uid");
    }
}
