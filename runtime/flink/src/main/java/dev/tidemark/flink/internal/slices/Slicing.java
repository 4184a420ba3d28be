package dev.tidemark.flink.internal.slices;

import dev.tidemark.internal.operator.Grid;
import dev.tidemark.spi.WindowShape;

/** Gives an event the span of time under which it enters a {@link Timeline}. For one thread. */
public sealed interface Slicing {
    static Slicing of(WindowShape shape) {
        return shape instanceof WindowShape.Session session ? new Sessions(session.gap()) : new Slices(Grid.of(shape));
    }

    long start(long time);

    long end(long time);

    /** Returns the first watermark at which a result may depend on an event at this time. */
    long due(long time);

    /** Returns false for a time between two windows. */
    boolean covers(long time);

    /** Returns 1 if spans that only touch become one, and otherwise 0. */
    int mergeDistance();

    /** Cuts time at the start and at the end of every window. */
    record Slices(Grid grid) implements Slicing {
        @Override
        public long start(long time) {
            long latest = grid.latestStart(time);
            return grid.overlaps() ? Math.max(latest, due(time) + 1 - (grid.next(latest) - latest)) : latest;
        }

        @Override
        public long end(long time) {
            long firstEnd = due(time) + 1;
            return grid.overlaps() ? Math.min(firstEnd, grid.next(grid.latestStart(time))) : firstEnd;
        }

        @Override
        public long due(long time) {
            return grid.last(grid.earliestStart(time));
        }

        @Override
        public boolean covers(long time) {
            return grid.earliestStart(time) <= time;
        }

        @Override
        public int mergeDistance() {
            return 0;
        }
    }

    /** Gives each event a session of its own. It still joins one that ends at its time, and so fires just before. */
    record Sessions(long gap) implements Slicing {
        @Override
        public long start(long time) {
            return time;
        }

        @Override
        public long end(long time) {
            return time + gap;
        }

        @Override
        public long due(long time) {
            return time - 1;
        }

        @Override
        public boolean covers(long time) {
            return true;
        }

        @Override
        public int mergeDistance() {
            return 1;
        }
    }
}
