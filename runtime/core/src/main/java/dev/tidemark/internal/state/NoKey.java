package dev.tidemark.internal.state;

/** The key of every event in a job without {@code keyBy}, since tables hold no null. */
public enum NoKey {
    INSTANCE;

    /** Returns a key as results show it. */
    @SuppressWarnings("NullAway") // The key type of a job without keyBy is @Nullable Void.
    public static Object visible(Object key) {
        return key == INSTANCE ? null : key;
    }
}
