package dev.tidemark.quickstart;

/** What a {@link Click} says. */
public enum Kind {
    /** Somebody looked at a page. */
    VIEW,
    /** The sender has sent everything up to this time. */
    FLUSH
}
