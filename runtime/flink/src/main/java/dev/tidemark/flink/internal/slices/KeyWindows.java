package dev.tidemark.flink.internal.slices;

import org.jspecify.annotations.Nullable;

/** All that one key has in sliding windows or in sessions. It is one value in Flink's keyed state. */
public final class KeyWindows<T> {
    public static final long NO_TIMER = Long.MIN_VALUE;

    /** The slices, or the sessions. */
    public final Timeline<T> line;

    /** Whole sliding windows that Flink's own operator had begun. They cannot be cut into slices. */
    public @Nullable Timeline<T> inherited;

    /** No window whose last millisecond is at or before this waits to fire. */
    public long firedThrough = Long.MIN_VALUE;

    /** The time of the key's one timer. */
    public long timer = NO_TIMER;

    public KeyWindows(Timeline<T> line) {
        this.line = line;
    }

    public boolean isEmpty() {
        return line.isEmpty() && inherited == null;
    }
}
