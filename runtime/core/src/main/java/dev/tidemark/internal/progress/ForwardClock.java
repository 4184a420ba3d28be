package dev.tidemark.internal.progress;

import dev.tidemark.spi.Declaration;

/** The time of day as a strategy sees it. Under processing time it never steps back, or events would turn late. */
public final class ForwardClock {
    private final boolean neverBack;
    long latest = Long.MIN_VALUE;

    public ForwardClock(Declaration declared) {
        this.neverBack = declared.processingTime();
    }

    /** Returns the time to use, given what the wall clock shows. */
    public long at(long wallMillis) {
        latest = neverBack ? Math.max(latest, wallMillis) : wallMillis;
        return latest;
    }
}
