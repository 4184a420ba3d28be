package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.slices.OperatorMetadata;
import dev.tidemark.flink.internal.slices.WindowStep;
import dev.tidemark.spi.WindowShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a window step's state depends on. Savepoints hold these texts and compare by them, so they never change. */
final class Settings {
    private static final String FORMAT = "format";
    private static final String THIS_FORMAT = "2";
    private static final String OPERATOR = "operator";
    private static final String COMBINED = "combined";
    private static final String FLINKS = "flink";

    private final Map<String, String> compared = new TreeMap<>();
    private final boolean combined;

    Settings(WindowStep<?> step) {
        combined = step.aggregate().mergesInAnyOrder();
        compared.put("windows", describe(step.shape()));
        compared.put("allowed lateness", step.lateness() + " ms");
    }

    private static String describe(WindowShape shape) {
        if (shape instanceof WindowShape.Sliding sliding) {
            return sliding.size() + " ms every " + sliding.slide() + " ms, offset " + sliding.offset() + " ms";
        }
        if (shape instanceof WindowShape.Session session) {
            return "sessions with a gap of " + session.gap() + " ms";
        }
        WindowShape.Calendar calendar = (WindowShape.Calendar) shape;
        return calendar.unit().name() + " in " + calendar.zone().normalized().getId() + ", offset " + calendar.offset()
                + " ms";
    }

    /** Returns whether the state is that of Flink's own operator. Format 1 has no notes, and always is. */
    static boolean areFlinks(OperatorMetadata saved) throws Exception {
        return !COMBINED.equals(saved.get(OPERATOR));
    }

    void refuseOthers(OperatorMetadata saved) throws Exception {
        if (saved.isEmpty()) {
            return;
        }
        if (!THIS_FORMAT.equals(saved.get(FORMAT))) {
            throw new IllegalStateException("The savepoint has Tidemark state of format " + saved.get(FORMAT)
                    + ", and this release reads up to " + THIS_FORMAT
                    + "; run the job with the release that wrote it, or a later one");
        }
        String operator = saved.get(OPERATOR);
        if (!COMBINED.equals(operator) && !FLINKS.equals(operator)) {
            throw anotherJob(List.of("a " + operator + " in the savepoint, windows now"));
        }
        List<String> differences = new ArrayList<>();
        for (Map.Entry<String, String> ours : compared.entrySet()) {
            String theirs = saved.get(ours.getKey());
            if (!ours.getValue().equals(theirs)) {
                differences.add(ours.getKey() + ": " + theirs + " in the savepoint, " + ours.getValue() + " now");
            }
        }
        if (!combined && !areFlinks(saved)) {
            differences.add("the aggregate merged in any order in the savepoint, and does not now");
        }
        if (!differences.isEmpty()) {
            throw anotherJob(differences);
        }
    }

    static IllegalStateException anotherJob(List<String> differences) {
        return new IllegalStateException(
                "The state in the savepoint is of another job (" + String.join("; ", differences)
                        + "). Restore it with the job as it was, or start with no windows under a new uid");
    }

    void note(OperatorMetadata metadata) throws Exception {
        metadata.putAll(compared);
        metadata.putAll(Map.of(FORMAT, THIS_FORMAT, OPERATOR, combined ? COMBINED : FLINKS));
    }
}
