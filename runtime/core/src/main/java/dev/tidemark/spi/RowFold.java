package dev.tidemark.spi;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate whose accumulator is a row of cells, so that an engine can keep many of them side by side in two arrays.
 * Generated summaries and {@code Aggregates.top} are of this kind.
 *
 * <p>An engine calls {@link #read} once for each event, and then merges rows in any grouping. The methods that take a
 * {@link Row} make a subclass a plain {@code Aggregate} as well.
 *
 * @param <T> the event
 * @param <V> the result
 */
@SuppressWarnings("exports")
public abstract class RowFold<T, V> implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final Row EMPTY = new Row(0, 0);

    private final int numberCount;
    private final int objectCount;
    private final int originCount;

    /** Sets the width of a row, which has at least one cell. */
    protected RowFold(int numberCount, int objectCount) {
        this(numberCount, objectCount, 0);
    }

    /** Sets the width of a row whose last {@code originCount} primitive cells are {@linkplain #originCount origins}. */
    protected RowFold(int numberCount, int objectCount, int originCount) {
        this.numberCount = numberCount;
        this.objectCount = objectCount;
        this.originCount = originCount;
    }

    /** Returns how many primitive cells a row has. */
    public final int numberCount() {
        return numberCount;
    }

    /**
     * Returns how many primitive cells, at the end of a row, hold the origin of a standard deviation. A row that was stored
     * by code from release 0.2.0 ends before them, and they then count as zero.
     */
    public final int originCount() {
        return originCount;
    }

    /** Returns how many other cells a row has. */
    public final int objectCount() {
        return objectCount;
    }

    /**
     * Writes all the cells of a row that stands for this one event, from index 0. It runs the user's code and may
     * throw, but changes nothing else. It makes no {@link Row.Bag}.
     */
    public abstract void read(T event, long time, long[] numbers, @Nullable Object[] objects);

    /**
     * Folds one row into another. Both hold at least one event. The row {@code from} stays unchanged, and shares no bag
     * with {@code into}. Among equal times, its events count as the later arrivals.
     */
    public abstract void merge(
            long[] into,
            int at,
            @Nullable Object[] intoObjects,
            int objectsAt,
            long[] from,
            int fromAt,
            @Nullable Object[] fromObjects,
            int fromObjectsAt);

    /** Joins two accumulators and returns the one to use from now on. The second stays unchanged and unshared. */
    public final Row merge(Row first, Row second) {
        if (first.isEmpty()) {
            return second.copy();
        }
        if (!second.isEmpty()) {
            first = withOrigins(first);
            merge(first.numbers, 0, first.objects, 0, withOrigins(second).numbers, 0, second.objects, 0);
        }
        return first;
    }

    /** Returns a row that holds at least one event, or a longer one with its cells if it was stored without origins. */
    public final Row withOrigins(Row row) {
        return row.numbers.length < numberCount ? new Row(Arrays.copyOf(row.numbers, numberCount), row.objects) : row;
    }

    /**
     * Returns the value of a row that holds at least one event, and leaves the row unchanged.
     *
     * @throws ArithmeticException if a sum of whole numbers does not fit its component
     */
    public abstract V result(long[] numbers, int at, @Nullable Object[] objects, int objectsAt);

    /** Returns the value of an accumulator. */
    public final V result(Row accumulator) {
        if (accumulator.isEmpty()) {
            throw new IllegalStateException("An empty window has no result");
        }
        return result(withOrigins(accumulator).numbers, 0, accumulator.objects, 0);
    }

    /**
     * Returns one line for each figure. Equal lines mean an equal layout of the row up to its origins, in every
     * release, so stored state is compared by them.
     */
    public abstract List<String> figures();

    /**
     * Returns a record that is never made, whose components have the types of the user's values in the object cells, in
     * order. It is null if the row has no such cells, or if they hold events.
     */
    public @Nullable Class<? extends Record> objectTypes() {
        return null;
    }

    /** Rebuilds the bag of an object cell from its stored {@link Row.Bag#values} and {@link Row.Bag#numbers}. */
    public Row.Bag bag(int column, List<Object> values, long[] numbers) {
        throw new IllegalArgumentException("Cell " + column + " of " + figures() + " holds no bag");
    }

    /** Returns an accumulator that has taken no event. */
    public final Row create() {
        return EMPTY;
    }

    /** Adds an event whose time is not known, so that only the order of arrival counts. */
    public final Row add(Row accumulator, T event) {
        return addAt(accumulator, event, 0);
    }

    /** Adds an event, and returns the accumulator to use from now on. */
    public final Row addAt(Row accumulator, T event, long time) {
        Row one = new Row(numberCount, objectCount);
        read(event, time, one.numbers, one.objects);
        return accumulator.isEmpty() ? one : merge(accumulator, one);
    }

    /** Returns true: a row knows the times that matter to it. */
    public final boolean mergesInAnyOrder() {
        return true;
    }
}
