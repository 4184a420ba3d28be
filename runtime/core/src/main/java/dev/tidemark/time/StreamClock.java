package dev.tidemark.time;

/** The two kinds of processing time that a watermark policy may need. */
public interface StreamClock {
    /** Returns the wall clock in epoch milliseconds. It may step back. */
    long epochMillis();

    /** Returns nanoseconds from an arbitrary origin, to measure silence. Only differences count; it never steps back. */
    long elapsedNanos();

    /** Returns the clock of this machine. */
    static StreamClock system() {
        return SystemClock.INSTANCE;
    }
}
