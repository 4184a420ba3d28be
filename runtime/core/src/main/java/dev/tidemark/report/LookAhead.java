package dev.tidemark.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Holds each event back until those after it show whether it is a far-future outlier. A jump ahead alone does not tell:
 * after a quiet night the stream follows the jump, and after a wrong clock it does not.
 */
final class LookAhead<T> {
    /** No event is an outlier unless it is further ahead than this, so it serves as {@code maxFuture}. */
    static final long LEAST_JUMP = Durations.MINUTE;

    /** The short view finds a lone outlier in a slow stream; the long one sees past a burst of them. */
    private static final int SHORT_VIEW = 64;

    private static final int LONG_VIEW = 1024;
    private static final int CAPACITY = LONG_VIEW + 1;

    /** One follower in so many may be an outlier too. Any more, and they are part of the stream. */
    private static final int RARITY = 5;

    private static final int SPREADS_AHEAD = 4;
    private static final int ENOUGH_FOLLOWERS = 8;
    private static final long JUMP_WITHOUT_EVIDENCE = 100 * Durations.DAY;

    /** Takes the events in their order, each with its verdict. */
    interface Sink<T> {
        void accept(int partition, T event, long timestamp, boolean outlier);
    }

    private final Sink<T> sink;
    private final List<T> events = new ArrayList<>();
    private final int[] partitions = new int[CAPACITY];
    private final long[] times = new long[CAPACITY];
    private final long[] followers = new long[LONG_VIEW];
    private int first;
    private int size;
    private long highest = Long.MIN_VALUE;

    LookAhead(Sink<T> sink) {
        this.sink = sink;
    }

    void add(int partition, T event, long timestamp) {
        int slot = (first + size++) % CAPACITY;
        partitions[slot] = partition;
        times[slot] = timestamp;
        if (slot == events.size()) {
            events.add(event);
        } else {
            events.set(slot, event);
        }
        if (size == CAPACITY) {
            release();
        }
    }

    void drain() {
        while (size > 0) {
            release();
        }
        events.clear();
    }

    private void release() {
        int slot = first;
        first = (first + 1) % CAPACITY;
        size--;
        long time = times[slot];
        boolean outlier = Durations.between(highest, time) > LEAST_JUMP
                && (standsOut(partitions[slot], time, SHORT_VIEW) || standsOut(partitions[slot], time, LONG_VIEW));
        if (!outlier) {
            highest = Math.max(highest, time);
        }
        sink.accept(partitions[slot], events.get(slot), time, outlier);
    }

    /** Judges by the event's own partition, since a partition that is ahead as a whole harms no watermark. */
    private boolean standsOut(int partition, long time, int view) {
        int count = 0;
        int near = 0;
        for (int i = 0; i < size && count < view; i++) {
            int slot = (first + i) % CAPACITY;
            if (partitions[slot] == partition) {
                followers[count++] = times[slot];
                if (Durations.between(times[slot], time) <= LEAST_JUMP && ++near > view / RARITY) {
                    return false;
                }
            }
        }
        if (count == 0) {
            return highest != Long.MIN_VALUE && Durations.between(highest, time) > JUMP_WITHOUT_EVIDENCE;
        }
        Arrays.sort(followers, 0, count);
        long lead = Durations.between(Math.max(highest, followers[count - 1 - count / RARITY]), time);
        long median = followers[(count - 1) / 2];
        long spread = Durations.between(followers[count / 10], median);
        // Dates and other coarse times stand still and then leap, so their spread says nothing.
        boolean coarse = spread == 0 && median % Durations.MINUTE == 0;
        long least = coarse || count < ENOUGH_FOLLOWERS ? JUMP_WITHOUT_EVIDENCE : LEAST_JUMP;
        return lead > least && lead / SPREADS_AHEAD > spread;
    }
}
