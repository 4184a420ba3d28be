package dev.tidemark.window;

/** When a {@link WindowResult} came, measured by the watermark and the window's last millisecond. */
public enum Firing {
    /** The watermark has not reached the window's last millisecond, and another result will follow. */
    EARLY,

    /** The watermark has just reached it. */
    ON_TIME,

    /** The watermark had reached it before, and an event has come within the allowed lateness. */
    LATE
}
