package dev.tidemark.flink.internal.combiner;

/** Judges whether combining saves enough records to pay for itself, and has it step aside for a while if not. */
final class CombinerBypass {
    private static final int SMALLEST_SAMPLE = 1 << 12;

    /** So that trying again takes a thirtieth of the events. */
    private static final int ASIDE_FOR_EACH_SAMPLED = 32;

    private long events;
    private long records;
    private long aside;

    /** Returns whether the next event is to pass as it is. */
    boolean stepsAside() {
        if (aside == 0) {
            return false;
        }
        aside--;
        return true;
    }

    /** Called when all that was held has been sent. */
    void sent(long sentEvents, int sentRecords) {
        events += sentEvents;
        records += sentRecords;
        if (events >= SMALLEST_SAMPLE) {
            aside = records > events - events / 4 ? ASIDE_FOR_EACH_SAMPLED * events : 0;
            events = 0;
            records = 0;
        }
    }
}
