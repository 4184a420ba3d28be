package dev.tidemark.annotations;

/** What happens to an event whose time is null or unreadable. Such a time never moves the watermark. */
public enum OnInvalid {
    /** The assigner throws an exception that names the class, the member, the value and the cause. */
    FAIL,
    /** The event enters no window. It goes to the pipeline's {@code onInvalid} handler, or to the log. */
    SKIP,
    /** The event takes the source's own timestamp, and is skipped where that is -1 or missing. */
    RECORD_TIME
}
