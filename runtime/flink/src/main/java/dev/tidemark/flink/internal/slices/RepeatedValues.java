package dev.tidemark.flink.internal.slices;

import dev.tidemark.internal.operator.Grid;
import dev.tidemark.internal.sliding.DistinctCells;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Removes the values of a {@code @Distinct} from the slices in which no window needs them.
 *
 * <p>A user who comes every second would be in all 60 slices of a minute. But if every window that has one of those slices
 * also has an earlier or a later one with that user, the user can leave it, and no window's merge changes. That holds
 * whichever windows are still to fire or to take late events, so a reader of the state need not know of it. Afterwards no
 * window has a value in more than two of the slices that were looked at.
 *
 * <p>Only the root of a timeline is looked at, since that is read and written anyway. It is done when the root has a
 * window's values three times over, which bounds the work for each value, and before slices move from the root to a page.
 */
public final class RepeatedValues {
    private static final int MOST_REPEATS = 3;

    /** What is known of a value after the slices so far. */
    private static final class Seen {
        /** The index of the latest slice that has it. */
        int latest;

        /** The windows up to the one with this last millisecond have it from earlier slices, or have been dropped. */
        long coveredThrough;
    }

    private final DistinctCells cells;
    private final Grid grid;
    private final Timeline<?> slices;

    public RepeatedValues(DistinctCells cells, Grid grid, Page<?> root) {
        this.cells = cells;
        this.grid = grid;
        this.slices = root.entries;
    }

    /** Returns whether the slices from one time to another hold far more values than that window has distinct ones. */
    public boolean areMany(long start, long last, long values) {
        long held = 0;
        for (int i = slices.ceiling(start); i < slices.tail() && slices.start(i) <= last; i++) {
            held += cells.size(accumulator(i));
        }
        return held > MOST_REPEATS * values;
    }

    /** {@code lastExpired} is the last millisecond of the latest window that has been dropped. */
    public void remove(long lastExpired) {
        List<List<Set<Object>>> needed = new ArrayList<>();
        for (int cell = 0; cell < cells.count(); cell++) {
            needed.add(needed(cell, lastExpired));
        }
        for (int i = slices.head(); i < slices.tail(); i++) {
            int place = i - slices.head();
            slices.cells()
                    .set(i, cells.with(accumulator(i), cell -> needed.get(cell).get(place)));
        }
    }

    /** Returns for each slice the values that it must keep in one cell. The sets are new, since a set never shrinks. */
    private List<Set<Object>> needed(int cell, long lastExpired) {
        List<Set<Object>> needed = new ArrayList<>();
        Map<Object, Seen> values = new HashMap<>();
        for (int i = slices.head(); i < slices.tail(); i++) {
            needed.add(new HashSet<>());
            for (Object value : cells.values(accumulator(i), cell)) {
                Seen seen = values.get(value);
                if (seen == null) {
                    seen = new Seen();
                    seen.coveredThrough = lastExpired;
                    values.put(value, seen);
                } else if (isNeeded(slices.start(seen.latest), seen.coveredThrough, slices.start(i))) {
                    needed.get(seen.latest - slices.head()).add(value);
                    seen.coveredThrough = grid.latestLast(slices.start(seen.latest));
                }
                seen.latest = i;
            }
        }
        values.forEach((value, seen) -> needed.get(seen.latest - slices.head()).add(value));
        return needed;
    }

    /** Returns whether a slice has a window that is not covered yet, and that ends before the value's next slice. */
    private boolean isNeeded(long slice, long coveredThrough, long next) {
        return coveredThrough < grid.latestLast(slice) && grid.due(Math.max(slice, coveredThrough + 1)) < next;
    }

    private Object accumulator(int index) {
        return Objects.requireNonNull(slices.accumulator(index));
    }
}
