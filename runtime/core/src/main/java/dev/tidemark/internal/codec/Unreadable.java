package dev.tidemark.internal.codec;

import org.jspecify.annotations.Nullable;

/** Stored bytes cannot become this job's values. The message is a clause that says why. */
public final class Unreadable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Refuses for a reason that has no other exception behind it. */
    public Unreadable(String why) {
        super(why);
    }

    Unreadable(String why, @Nullable Throwable cause) {
        super(why, cause);
    }

    /** Refuses bytes that no writer would have written. */
    public static Unreadable damaged(String what) {
        return new Unreadable("it is damaged: " + what);
    }
}
