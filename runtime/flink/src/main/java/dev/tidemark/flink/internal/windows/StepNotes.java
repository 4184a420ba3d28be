package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.platform.ChangedState;
import dev.tidemark.flink.internal.slices.OperatorMetadata;
import dev.tidemark.internal.step.StepDescription;
import java.util.List;
import java.util.Map;
import org.apache.flink.util.ExceptionUtils;
import org.apache.flink.util.StateMigrationException;
import org.apache.flink.util.function.RunnableWithException;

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
        return new IllegalStateException("The state in the savepoint is of another job ("
                + String.join("; ", differences) + "). " + ChangedState.NEW_UID);
    }

    /** Opens an operator's states, and says how to go on if Flink refuses their types. */
    public static void openingState(RunnableWithException open) throws Exception {
        try {
            open.run();
        } catch (Exception e) {
            if (ExceptionUtils.findThrowable(e, StateMigrationException.class).isEmpty()) {
                throw e;
            }
            throw new IllegalStateException(
                    "The aggregate or a type in the job's state has changed in a way that Flink cannot restore, as the cause shows."
                            + " Flink's serializer of a record or POJO lets it gain, lose and reorder fields, but not change a field's type or the class. "
                            + ChangedState.NEW_UID,
                    e);
        }
    }
}
