package dev.tidemark.flink.internal.slices;

import org.jspecify.annotations.Nullable;

/** One key's value in Flink's state, in sliding windows or in sessions. It has the roots of the key's timelines. */
public final class KeyWindows<T> {
    public static final long NO_TIMER = Long.MIN_VALUE;

    /** The slices, or the sessions. */
    public final Page<T> line;

    /** Whole sliding windows, which cannot be cut into slices. Later events of theirs are in the slices. */
    public @Nullable Page<T> wholeWindows;

    /** How far the watermark is known to have come. No window whose last millisecond is at or before it waits to fire. */
    public long firedThrough = Long.MIN_VALUE;

    /** The time of the key's one timer. */
    public long timer = NO_TIMER;

    /** Null unless a window with a {@code @Distinct} has fired since this value was read or copied. It is not stored. */
    public @Nullable RunningValues running;

    public KeyWindows(Page<T> line) {
        this.line = line;
    }
}
