package dev.tidemark.flink.internal.platform;

import dev.tidemark.internal.text.Difference;
import java.util.List;

/** What to tell a user whose job no longer fits its savepoint. */
public final class ChangedState {
    /** The way on where a pipeline would start a step empty. */
    public static final String NEW_UID =
            "Flink cannot empty an operator's keyed state, so to go on without it, give the job a new"
                    + " uid and restore with --allowNonRestoredState. Sources keep their positions.";

    private ChangedState() {}

    /** Flink's own refusal would print both serializers whole, and leave the user to find what differs. */
    public static IllegalStateException refusal(String subject, List<String> stored, List<String> now, String fix) {
        return new IllegalStateException(subject + " changed since the savepoint or checkpoint was taken: "
                + Difference.between(stored, now) + ". " + fix);
    }

    public static IllegalStateException needsKeepWhatFits(String subject, List<String> stored, List<String> now) {
        return refusal(
                subject,
                stored,
                now,
                "To go on with incomplete figures in the open windows, call keepWhatFits() on TidemarkFlink.builder(job).");
    }
}
