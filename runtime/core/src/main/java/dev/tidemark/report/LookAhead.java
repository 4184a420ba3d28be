package dev.tidemark.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Holds each event back until those after it show whether it is a far-future outlier, or the place where time jumps
 * back. A jump ahead alone does not tell: after a quiet night the stream follows the jump, after a wrong clock it goes
 * on where it was, and where a log starts again it lands before that.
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

    /** So many events in a row show where a stream is, and are no stragglers. */
    private static final int RUN = 4;

    private static final int STAY_AFTER_JUMP = 32;

    /** Takes the events in their order, each with its verdict. */
    interface Sink<T> {
        void accept(int partition, T event, long timestamp, boolean outlier);
    }

    /** Is told that time jumps back, before the first event of the earlier time goes to the sink. */
    interface Jumps {
        void back(long from, long to);
    }

    private final Sink<T> sink;
    private final Jumps jumps;
    private final RecentTimes recent;
    private final List<T> events = new ArrayList<>();
    private final int[] partitions = new int[CAPACITY];
    private final long[] times = new long[CAPACITY];
    private final long[] followers = new long[LONG_VIEW];
    private int first;
    private int size;
    private long highest = Long.MIN_VALUE;

    LookAhead(int partitionCount, Sink<T> sink, Jumps jumps) {
        this.sink = sink;
        this.jumps = jumps;
        recent = new RecentTimes(partitionCount);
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
        int partition = partitions[slot];
        boolean outlier = Durations.between(highest, time) > LEAST_JUMP
                && (standsOut(partition, time, SHORT_VIEW) || standsOut(partition, time, LONG_VIEW));
        if (!outlier) {
            if (jumpsBack(partition, time)) {
                jumps.back(recent.last(partition), time);
                recent.forget(partition);
            }
            recent.add(partition, time);
            highest = Math.max(highest, time);
        }
        sink.accept(partition, events.get(slot), time, outlier);
    }

    /** After a batch of delayed events, time leaps to where it was. After a jump back, it goes on from there. */
    private boolean jumpsBack(int partition, long time) {
        if (Durations.between(time, recent.last(partition)) <= LEAST_JUMP || recent.size(partition) < RUN - 1) {
            return false;
        }
        long floor = recent.floor(partition);
        long depth = Durations.between(time, floor);
        if (depth <= LEAST_JUMP) {
            return false;
        }
        int stayed = 0;
        long reached = time;
        for (int i = 0; i < size; i++) {
            int slot = (first + i) % CAPACITY;
            if (partitions[slot] != partition) {
                continue;
            }
            if (times[slot] >= floor) {
                boolean leap = Durations.between(reached, times[slot]) > depth / 2;
                return !leap && stayed >= Math.min(STAY_AFTER_JUMP, Math.max(RUN, size / RARITY));
            }
            reached = Math.max(reached, times[slot]);
            if (++stayed == STAY_AFTER_JUMP && reached == time && times[slot] < time) {
                // The newest come first, which is no jump.
                return false;
            }
        }
        return stayed >= 2 && (reached > time || times[(first + size - 1) % CAPACITY] == time);
    }

    /** Returns whether the first of the {@code count} followers to fall behind {@code time} land before its forerunners. */
    private boolean startsAgain(int partition, long time, int count) {
        long floor = recent.floor(partition);
        int fallen = 0;
        for (int i = 0; i < count && fallen < RUN; i++) {
            if (Durations.between(followers[i], time) > LEAST_JUMP) {
                if (Durations.between(followers[i], floor) <= LEAST_JUMP) {
                    return false;
                }
                fallen++;
            }
        }
        return fallen > 0;
    }

    /** The first event has nothing before it to stand out from, so a few that agree with it are enough. */
    private boolean opensTheStream(long time, int count) {
        return highest == Long.MIN_VALUE
                && count >= RUN
                && Arrays.stream(followers, 0, RUN - 1).allMatch(next -> Durations.between(next, time) <= LEAST_JUMP);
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
        if (opensTheStream(time, count)) {
            return false;
        }
        boolean startsAgain = startsAgain(partition, time, count);
        Arrays.sort(followers, 0, count);
        long lead = Durations.between(Math.max(highest, followers[count - 1 - count / RARITY]), time);
        long median = followers[(count - 1) / 2];
        long spread = Durations.between(followers[count / 10], median);
        // Dates and other coarse times stand still and then leap, so their spread says nothing.
        boolean coarse = spread == 0 && median % Durations.MINUTE == 0;
        long least = coarse || startsAgain || count < ENOUGH_FOLLOWERS ? JUMP_WITHOUT_EVIDENCE : LEAST_JUMP;
        return lead > least && lead / SPREADS_AHEAD > spread;
    }
}
