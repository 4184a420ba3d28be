package dev.tidemark.internal.type;

import org.jspecify.annotations.Nullable;

/** Stored bytes cannot become this job's values. The message is a clause that says why. */
public final class Unreadable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String why;
    private final String fix;
    private boolean mismatch;
    private String holder = "";

    /** Refuses for a reason that says itself what to do. */
    public Unreadable(String why) {
        this(why, "", null);
    }

    /** {@code fix} is a sentence. */
    public Unreadable(String why, String fix, @Nullable Throwable cause) {
        super(cause);
        this.why = why;
        this.fix = fix;
    }

    /** Refuses bytes that no writer would have written. */
    public static Unreadable damaged(String what) {
        return new Unreadable("it is damaged: " + what, "Restore an earlier snapshot.", null);
    }

    /** Refuses sound state that the job has no place for now, and that {@code keepWhatFits()} leaves out. */
    public static Unreadable mismatch(String why) {
        return mismatch(why, "");
    }

    /** As {@link #mismatch(String)}. {@code betterFix} is a sentence with a way that loses nothing, or is empty. */
    public static Unreadable mismatch(String why, String betterFix) {
        Unreadable refusal = new Unreadable(
                why,
                (betterFix
                                + " To go on without what does not fit, call keepWhatFits() on the pipeline's builder, before restore.")
                        .strip(),
                null);
        refusal.mismatch = true;
        return refusal;
    }

    public boolean isMismatch() {
        return mismatch;
    }

    /** Returns sentences that say how to go on, or the empty text. */
    public String fix() {
        return fix;
    }

    /** Notes the innermost field around the value. */
    public Unreadable heldBy(String field) {
        holder = holder.isEmpty() ? " (in " + field + ")" : holder;
        return this;
    }

    @Override
    public String getMessage() {
        return why + holder;
    }
}
