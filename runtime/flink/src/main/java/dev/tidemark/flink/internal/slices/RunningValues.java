package dev.tidemark.flink.internal.slices;

import dev.tidemark.internal.sliding.DistinctCells;
import dev.tidemark.internal.sliding.SlidingValues;
import java.util.Objects;

/**
 * The distinct values in the window of a key that fired last, so that the next window need only add the slices that enter
 * it. It is not stored, and is built again from the slices whenever Flink has read or copied the key's state.
 */
public final class RunningValues {
    private final DistinctCells cells;
    private final SlidingValues values;

    /** The values of the slices that start up to this time have been added. */
    private long addedThrough = Long.MIN_VALUE;

    public RunningValues(DistinctCells cells) {
        this(cells, new SlidingValues(cells, /* retention= */ 0));
    }

    private RunningValues(DistinctCells cells, SlidingValues values) {
        this.cells = cells;
        this.values = values;
    }

    /** Returns one for early results, which runs ahead without changing this one. */
    public RunningValues preview() {
        RunningValues preview = new RunningValues(cells, values.preview());
        preview.addedThrough = addedThrough;
        return preview;
    }

    /** Must be called if the slice with this start takes events after its first window has fired. */
    public void sliceChanged(long start) {
        addedThrough = Math.min(addedThrough, start - 1);
    }

    /**
     * Makes an empty total that of a window, which has a slice and is later than those before. It returns false and does
     * nothing if some of the window is outside the key's root, since building this again would then read every page.
     */
    public <T> boolean mergeInto(Total<T> total, KeyWindows<T> key, long start, long last) {
        if (key.wholeWindows != null || key.line.linksEnd() > start) {
            return false;
        }
        values.evictBefore(start);
        Timeline<T> slices = key.line.entries;
        for (int i = slices.ceiling(start); i < slices.tail() && slices.start(i) <= last; i++) {
            Object slice = Objects.requireNonNull(slices.accumulator(i));
            if (slices.start(i) > addedThrough) {
                values.add(slice, slices.start(i));
            }
            total.add(cells.withoutValues(slice));
        }
        addedThrough = last;
        total.cells()
                .set(0, values.complete(Objects.requireNonNull(total.cells().get(0))));
        return true;
    }
}
