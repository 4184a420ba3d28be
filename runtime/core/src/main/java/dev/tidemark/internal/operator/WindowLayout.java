package dev.tidemark.internal.operator;

import dev.tidemark.spi.WindowShape;

/**
 * Where the windows of a shape lie, for both engines and the lag report. It is for one thread. A slice is the stretch of
 * time whose events are all in the same windows.
 */
public sealed interface WindowLayout permits Grid, WindowLayout.Sessions {
    /** The one place that tells the shapes apart. */
    static WindowLayout of(WindowShape shape) {
        if (shape instanceof WindowShape.Session session) {
            return new Sessions(session.gap());
        }
        return shape instanceof WindowShape.Calendar calendar
                ? new Grid.Calendar(calendar)
                : new Grid.Regular((WindowShape.Sliding) shape);
    }

    /** Returns false for a time between two windows. */
    boolean covers(long time);

    long sliceStart(long time);

    /** Returns the end, exclusive, of the slice of a time. */
    long sliceEnd(long time);

    /** Returns 1 if slices that only touch become one, and otherwise 0. */
    int mergeDistance();

    /** Returns the first watermark at which a result may depend on an event at this time. */
    long due(long time);

    /** Returns the last millisecond of the last window that an event at this time opens. */
    long latestLast(long time);

    /** Returns the most windows that one event can be in. */
    long overlap();

    /** Returns the words by which snapshots compare the windows. They are a stored format. */
    String snapshotText();

    /** Returns the words by which savepoints compare the windows. They are a stored format. */
    String savepointText();

    /** Each event is a slice of its own. It still joins a session that ends at its time, and so is due just before. */
    record Sessions(long gap) implements WindowLayout {
        @Override
        public boolean covers(long time) {
            return true;
        }

        @Override
        public long sliceStart(long time) {
            return time;
        }

        @Override
        public long sliceEnd(long time) {
            return time + gap;
        }

        @Override
        public int mergeDistance() {
            return 1;
        }

        @Override
        public long due(long time) {
            return time - 1;
        }

        @Override
        public long latestLast(long time) {
            return time + gap - 1;
        }

        @Override
        public long overlap() {
            return 1;
        }

        @Override
        public String snapshotText() {
            return "sessions with a gap of " + gap + " ms";
        }

        @Override
        public String savepointText() {
            return snapshotText();
        }
    }
}
