package dev.tidemark.flink.internal.watermarks;

/**
 * The watermark and idleness of a subtask whose splits have all finished. A small file comes and goes between two ticks, so Flink never asks for its
 * watermark. Two generators are kept running in place of all that finished: the one that got furthest gives the
 * watermark, and the last one says when the subtask is idle. Before any split, the main generator is both.
 */
final class FinishedSplits {
    private GeneratorAdapter<?> furthest;
    private GeneratorAdapter<?> last;

    FinishedSplits(GeneratorAdapter<?> main) {
        furthest = main;
        last = main;
    }

    void add(GeneratorAdapter<?> split) {
        split.clock.finished = true;
        split.tick();
        last = split;
        if (split.watermark >= furthest.watermark) {
            furthest = split;
        }
    }

    @SuppressWarnings("ReferenceEquality")
    void tick() {
        last.tick();
        if (furthest != last) {
            furthest.tick();
        }
    }

    /** Time in which the subtask has splits is no silence of the finished ones. */
    void skipTick() {
        last.clock.skip();
        furthest.clock.skip();
    }

    boolean any() {
        return last.clock.finished;
    }

    long watermark() {
        return Math.max(furthest.watermark, last.watermark);
    }

    boolean idle() {
        return last.idle;
    }
}
