package dev.tidemark.spi;

import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;

/**
 * A built-in numeric aggregate. A pipeline folds its operands in primitive arrays. As a plain {@link Aggregate}, its
 * accumulator is {@code {bits, count}}. Flink savepoints hold that array and the kind, so neither may change.
 *
 * @param kind how operands combine
 * @param operand reads a {@code long} from the event, or the raw bits of a {@code double}
 * @param origin what messages call it, such as {@code Aggregates.sumLong at Shop.java:42}
 * @param <T> the event
 * @param <V> {@code Double} if the kind is floating, else {@code Long}
 */
public record NumericAggregate<T, V>(Kind kind, Aggregates.ToLong<? super T> operand, String origin)
        implements Aggregate<T, long[], V> {

    /** Makes one that messages call by its kind. */
    public NumericAggregate(Kind kind, Aggregates.ToLong<? super T> operand) {
        this(kind, operand, kind.name());
    }

    /** The ways to combine. Each is associative and commutative, rounding aside, so windows can share slices. */
    public enum Kind {
        /** Adds, and wraps on overflow. A count is a sum of ones. */
        SUM_LONG,
        /** As {@link Math#min(long, long)}. */
        MIN_LONG,
        /** As {@link Math#max(long, long)}. */
        MAX_LONG,
        /** Adds. */
        SUM_DOUBLE,
        /** As {@link Math#min(double, double)}. */
        MIN_DOUBLE,
        /** As {@link Math#max(double, double)}. */
        MAX_DOUBLE,
        /** Adds, and divides by the count at the end. */
        MEAN;

        /** Returns whether operands are the bits of a {@code double}. */
        public boolean isFloating() {
            return this != SUM_LONG && this != MIN_LONG && this != MAX_LONG;
        }

        /** Combines two operands or partial results. */
        public long combine(long a, long b) {
            return this == SUM_LONG ? a + b : combineOther(a, b);
        }

        private long combineOther(long a, long b) {
            if (!isFloating()) {
                return this == MIN_LONG ? Math.min(a, b) : Math.max(a, b);
            }
            double x = Double.longBitsToDouble(a);
            double y = Double.longBitsToDouble(b);
            return Double.doubleToRawLongBits(
                    this == MIN_DOUBLE ? Math.min(x, y) : this == MAX_DOUBLE ? Math.max(x, y) : x + y);
        }

        /** Returns the result of a floating kind. */
        public double toDouble(long bits, long count) {
            double value = Double.longBitsToDouble(bits);
            return this == MEAN ? value / (double) count : value;
        }
    }

    /** Returns an event's operand. Engines call this, since it explains a null, which costs nothing until one comes. */
    public long read(T event) {
        try {
            return operand.applyAsLong(event);
        } catch (NullPointerException e) {
            throw metNull(e);
        }
    }

    private NullPointerException metNull(NullPointerException cause) {
        NullPointerException explained = new NullPointerException("The job's aggregate step, " + origin
                + ", met a null where its function reads a number from the event. Filter such events out before the"
                + " window, let the function give a default, or use a @Summary, which leaves nulls out.");
        explained.initCause(cause);
        return explained;
    }

    @Override
    public boolean mergesInAnyOrder() {
        return true;
    }

    @Override
    public long[] create() {
        return new long[2];
    }

    @Override
    public long[] add(long[] accumulator, T event) {
        return fold(accumulator, read(event), 1);
    }

    @Override
    public long[] merge(long[] first, long[] second) {
        return second[1] == 0 ? first : fold(first, second[0], second[1]);
    }

    @Override
    @SuppressWarnings("unchecked") // Aggregates pairs each kind with its V.
    public V result(long[] accumulator) {
        if (kind.isFloating()) {
            return (V) Double.valueOf(kind.toDouble(accumulator[0], accumulator[1]));
        }
        return (V) Long.valueOf(accumulator[0]);
    }

    private long[] fold(long[] accumulator, long bits, long count) {
        accumulator[0] = accumulator[1] == 0 ? bits : kind.combine(accumulator[0], bits);
        accumulator[1] += count;
        return accumulator;
    }
}
