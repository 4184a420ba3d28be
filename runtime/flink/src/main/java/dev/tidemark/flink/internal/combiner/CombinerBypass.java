package dev.tidemark.flink.internal.combiner;

/** Lets events pass the combiner for a while, after a sample in which it saved less than a quarter of the records. */
final class CombinerBypass {
    private static final int SMALLEST_SAMPLE = 1 << 12;

    /** So that trying again takes a thirtieth of the events. */
    private static final int BYPASSED_FOR_EACH_SAMPLED = 32;

    private long events;
    private long records;
    private long toBypass;

    /** Returns whether the next event is to pass as it is. */
    boolean bypassesNext() {
        if (toBypass == 0) {
            return false;
        }
        toBypass--;
        return true;
    }

    /** Called when all that was held has been sent. */
    void sent(long sentEvents, int sentRecords) {
        events += sentEvents;
        records += sentRecords;
        if (events >= SMALLEST_SAMPLE) {
            toBypass = records > events - events / 4 ? BYPASSED_FOR_EACH_SAMPLED * events : 0;
            events = 0;
            records = 0;
        }
    }
}
