package dev.tidemark.spi;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One accumulator of a {@link RowFold}, or the operands of one event. An accumulator that has taken no event has no
 * cells at all.
 */
@SuppressWarnings("exports")
public final class Row {
    /** The primitive cells. A {@code double} is held as its bits. */
    public final long[] numbers;

    /** The other cells. Each is null, a {@link Bag}, or a user's value, which rows may share and never change. */
    public final @Nullable Object[] objects;

    /** Makes a row whose cells are all zero or null. */
    public Row(int numberCount, int objectCount) {
        this(new long[numberCount], new Object[objectCount]);
    }

    /** Makes a row of these arrays, without copying them. */
    public Row(long[] numbers, @Nullable Object[] objects) {
        this.numbers = numbers;
        this.objects = objects;
    }

    /** Returns whether this is an accumulator that has taken no event. */
    public boolean isEmpty() {
        return numbers.length == 0 && objects.length == 0;
    }

    /** Returns a row that can be changed without changing this one. */
    public Row copy() {
        Row copy = new Row(numbers.clone(), objects.clone());
        for (int i = 0; i < objects.length; i++) {
            if (objects[i] instanceof Bag bag) {
                copy.objects[i] = bag.copy();
            }
        }
        return copy;
    }

    /** A mutable container that one row owns, such as distinct values or a ranking. */
    public abstract static class Bag {
        /** For the folds of this library. */
        protected Bag() {}

        /** Returns a bag with the same contents, which can be changed without changing this one. */
        public abstract Bag copy();

        /** Returns the user's values, none of them null, as {@link RowFold#bag} takes them back. */
        public abstract List<Object> values();

        /** Returns what else the bag knows, as {@link RowFold#bag} takes it back. */
        public abstract long[] numbers();
    }
}
