package dev.tidemark.flink.internal.watermarks;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/**
 * What the splits of a subtask reported in one round of periodic emits. A source ticks each split's generator and then
 * its main one, which reads this and starts the next round. Nobody says when a split has finished; it is just no longer
 * ticked.
 */
final class SplitReports {
    /** Bounds the list where the main generator is never ticked. */
    private static final int MOST_REMEMBERED = 10_000;

    private final Deque<SplitGenerator<?>> known = new ArrayDeque<>();
    long number;
    boolean anyActive;
    boolean anyIdle;
    long highest = Long.MIN_VALUE;

    void add(SplitGenerator<?> split) {
        if (known.size() == MOST_REMEMBERED) {
            known.removeFirst();
        }
        known.addLast(split);
    }

    void report(boolean idle, long watermark) {
        anyActive |= !idle;
        anyIdle |= idle;
        highest = Math.max(highest, watermark);
    }

    /** Hands over, oldest first, the splits that have finished since the last round. Returns whether there were any. */
    boolean takeFinished(Consumer<GeneratorAdapter<?>> finished) {
        int before = known.size();
        for (int i = 0; i < before; i++) {
            SplitGenerator<?> split = known.removeFirst();
            if (split.round == number) {
                known.addLast(split);
            } else {
                finished.accept(split.adapter);
            }
        }
        return known.size() < before;
    }

    void next() {
        number++;
        anyActive = false;
        anyIdle = false;
        highest = Long.MIN_VALUE;
    }
}
