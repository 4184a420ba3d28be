package dev.tidemark.internal.store;

import dev.tidemark.internal.state.StateWriter;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Timers whose owners have at most one each, so that setting one replaces the other. Unlike {@link Timers} it allocates,
 * but spares each timer a heap, which was a third of the profile of a join with a key for each pair.
 *
 * <p>A cancelled timer stays in the queue, and is passed over when its time comes.
 */
public final class SingleTimers implements TimerQueue {
    private static final long NONE = Long.MIN_VALUE;

    private final EventQueue queue = new EventQueue();
    private long[] times = {};

    @Override
    public boolean isEmpty() {
        firstTime();
        return queue.isEmpty();
    }

    @Override
    public boolean has(int owner) {
        return owner < times.length && times[owner] != NONE;
    }

    @Override
    public boolean set(int owner, long time) {
        if (owner >= times.length) {
            int known = times.length;
            times = Arrays.copyOf(times, 2 * owner + 16);
            Arrays.fill(times, known, times.length, NONE);
        }
        long before = times[owner];
        if (before != time) {
            times[owner] = time;
            Integer boxed = owner;
            queue.add(time, boxed, boxed);
        }
        return before == NONE;
    }

    @Override
    public boolean cancel(int owner, long time) {
        boolean isSet = has(owner) && times[owner] == time;
        if (isSet) {
            times[owner] = NONE;
        }
        return isSet;
    }

    @Override
    public long firstTime() {
        while (!queue.isEmpty() && times[firstOwner()] != queue.firstTime()) {
            queue.removeFirstEvent();
        }
        return queue.firstTime();
    }

    @Override
    public int firstOwner() {
        return (Integer) queue.firstKey();
    }

    @Override
    public void save(StateWriter out, int[] places) {
        out.bytes.count((int) IntStream.range(0, times.length).filter(this::has).count());
        BitSet saved = new BitSet();
        long rank = 0;
        for (EventGroup group : queue.groups()) {
            for (int index = 0; index < group.size(); index++) {
                int owner = (Integer) group.key(index);
                if (times[owner] == group.timeOf(index) && !saved.get(owner)) {
                    saved.set(owner);
                    out.bytes.unsigned(places[owner]);
                    out.time(times[owner]);
                    out.rank(rank++);
                }
            }
        }
    }

    /** Those of one time were saved in their order. */
    @Override
    public boolean restore(int owner, long time, long rank) {
        return time != NONE && set(owner, time);
    }
}
