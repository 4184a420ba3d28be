package dev.tidemark.spi;

import dev.tidemark.internal.distinct.DistinctValues;
import dev.tidemark.internal.percentile.BucketCounts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The arithmetic of generated summaries, on the cells of a {@link Row}. A {@code double} is held as its bits, and an
 * object cell without a value is null. Stored rows depend on what each method takes its cells to mean.
 */
@SuppressWarnings("exports")
public final class Figures {
    /** The origin of a standard deviation is a multiple of this. A {@code double} holds any such {@code long}. */
    private static final long ORIGIN_STEP = 1 << 20;

    private Figures() {}

    /** Returns the cell for a floating number. */
    public static long bits(double value) {
        return Double.doubleToRawLongBits(value);
    }

    /** Returns the floating number in a cell. */
    public static double floating(long cell) {
        return Double.longBitsToDouble(cell);
    }

    /**
     * Adds sums of whole numbers. Each has two cells: the sum as {@code +} leaves it, and how often it has wrapped
     * upward less how often downward. So a sum that overflows and comes back is right in any order.
     */
    public static void addWhole(long[] into, int at, long[] from, int fromAt) {
        long a = into[at];
        long b = from[fromAt];
        long sum = a + b;
        into[at] = sum;
        into[at + 1] += from[fromAt + 1];
        if (((a ^ sum) & (b ^ sum)) < 0) {
            into[at + 1] += Long.signum(b);
        }
    }

    /** Returns a sum of whole numbers, or throws an exception that names the component. */
    public static long wholeAsLong(long[] numbers, int at, String component) {
        if (numbers[at + 1] != 0) {
            throw overflow(wholeAsDecimal(numbers, at), component);
        }
        return numbers[at];
    }

    private static ArithmeticException overflow(BigDecimal sum, String component) {
        return new ArithmeticException(component + ": the sum of a window is " + sum
                + ", which does not fit a long; declare the component as BigDecimal or double");
    }

    /** Returns a sum of whole numbers, rounded. */
    public static double wholeAsDouble(long[] numbers, int at) {
        return numbers[at + 1] == 0
                ? (double) numbers[at]
                : wholeAsDecimal(numbers, at).doubleValue();
    }

    /** Returns a sum of whole numbers, exactly. */
    public static BigDecimal wholeAsDecimal(long[] numbers, int at) {
        return new BigDecimal(
                BigInteger.valueOf(numbers[at + 1]).shiftLeft(Long.SIZE).add(BigInteger.valueOf(numbers[at])));
    }

    /** Adds two floating cells. */
    public static long addFloating(long a, long b) {
        return bits(floating(a) + floating(b));
    }

    /** Returns a floating sum as if it had started at 0.0, so never -0.0. */
    public static double floatingSum(long cell) {
        return floating(cell) + 0.0;
    }

    /** Adds two cells that hold a {@code BigDecimal}. */
    public static @Nullable Object addDecimals(@Nullable Object a, @Nullable Object b) {
        return a == null ? b : b == null ? a : ((BigDecimal) a).add((BigDecimal) b);
    }

    /** Returns a sum of {@code BigDecimal}s. */
    public static BigDecimal decimalSum(@Nullable Object cell) {
        return cell == null ? BigDecimal.ZERO : (BigDecimal) cell;
    }

    /** Returns the mean of at least one {@code BigDecimal}. */
    public static double decimalMean(@Nullable Object sum, long count) {
        return decimalSum(sum)
                .divide(BigDecimal.valueOf(count), MathContext.DECIMAL128)
                .doubleValue();
    }

    /** As {@link Math#min(long, long)}, which JDK 17 may compile to a branch that new extremes mispredict. */
    public static long minWhole(long a, long b) {
        return b ^ ((a ^ b) & maskIfLess(a, b));
    }

    /** As {@link Math#max(long, long)}, without a branch. */
    public static long maxWhole(long a, long b) {
        return a ^ ((a ^ b) & maskIfLess(a, b));
    }

    /** The sign of the difference, corrected where the subtraction overflowed, spread over all bits. */
    private static long maskIfLess(long a, long b) {
        long difference = a - b;
        return (difference ^ ((a ^ b) & (difference ^ a))) >> 63;
    }

    /** As {@link Math#min(double, double)}, on cells. */
    public static long minFloating(long a, long b) {
        return bits(Math.min(floating(a), floating(b)));
    }

    /** As {@link Math#max(double, double)}, on cells. */
    public static long maxFloating(long a, long b) {
        return bits(Math.max(floating(a), floating(b)));
    }

    /** Returns the lower of two cells that hold a {@code Comparable}. */
    public static @Nullable Object minComparable(@Nullable Object a, @Nullable Object b) {
        return a == null || (b != null && replaces(b, a, -1)) ? b : a;
    }

    /** Returns the higher of two cells that hold a {@code Comparable}. */
    public static @Nullable Object maxComparable(@Nullable Object a, @Nullable Object b) {
        return a == null || (b != null && replaces(b, a, 1)) ? b : a;
    }

    /** Of 1.0 and 1.00 the one with more digits wins, so that the result does not depend on their order. */
    @SuppressWarnings("unchecked") // The processor has checked that the member compares with its own type.
    private static boolean replaces(Object challenger, Object holder, int direction) {
        int order = Integer.signum(((Comparable<Object>) challenger).compareTo(holder));
        return order == direction
                || (order == 0
                        && challenger instanceof BigDecimal one
                        && holder instanceof BigDecimal other
                        && one.scale() > other.scale());
    }

    /**
     * Writes the two cells of a standard deviation for one value: the mean, and the sum of the squared distances from
     * it. That sum is NaN for an infinite value, as it would be with any other beside it.
     */
    public static void startSpread(long[] numbers, int at, double value) {
        numbers[at] = bits(value);
        numbers[at + 1] = bits(Double.isFinite(value) ? 0 : Double.NaN);
    }

    /**
     * Starts the spread of a value that may have more digits than a {@code double}. A third cell takes an origin near the
     * value, and the mean is measured from there, so it keeps the low digits.
     */
    public static void startSpread(long[] numbers, int at, int originAt, long value) {
        long rest = value % ORIGIN_STEP;
        numbers[originAt] = bits((double) (value - rest));
        startSpread(numbers, at, (double) rest);
    }

    /** As {@link #startSpread(long[], int, int, long)}. */
    public static void startSpread(long[] numbers, int at, int originAt, BigDecimal value) {
        double rounded = value.doubleValue();
        double origin = Double.isFinite(rounded) ? rounded - rounded % ORIGIN_STEP : 0;
        numbers[originAt] = bits(origin);
        startSpread(
                numbers,
                at,
                origin == 0 ? rounded : value.subtract(new BigDecimal(origin)).doubleValue());
    }

    /** Joins two spreads by the formula of Chan, Golub and LeVeque, which never subtracts large sums of squares. */
    public static void addSpread(long[] into, int at, long count, long[] from, int fromAt, long fromCount) {
        joinSpreads(into, at, count, from, fromAt, fromCount, 0);
    }

    /** Joins two spreads that have an origin, which lies {@code toOrigin} cells after the mean in both rows. */
    public static void addSpread(
            long[] into, int at, long count, long[] from, int fromAt, long fromCount, int toOrigin) {
        if (count == 0) {
            into[at + toOrigin] = from[fromAt + toOrigin];
        }
        double betweenOrigins = floating(from[fromAt + toOrigin]) - floating(into[at + toOrigin]);
        joinSpreads(into, at, count, from, fromAt, fromCount, betweenOrigins);
    }

    private static void joinSpreads(
            long[] into, int at, long count, long[] from, int fromAt, long fromCount, double betweenOrigins) {
        if (count == 0) {
            into[at] = from[fromAt];
            into[at + 1] = from[fromAt + 1];
        } else if (fromCount != 0) {
            double distance = floating(from[fromAt]) - floating(into[at]) + betweenOrigins;
            double shift = distance * ((double) fromCount / (double) (count + fromCount));
            into[at] = bits(floating(into[at]) + shift);
            into[at + 1] =
                    bits(floating(into[at + 1]) + floating(from[fromAt + 1]) + distance * shift * (double) count);
        }
    }

    /** Returns the standard deviation of the population, for at least one value. */
    public static double deviation(long[] numbers, int at, long count) {
        return Math.sqrt(floating(numbers[at + 1]) / (double) count);
    }

    /** Returns a value as it is, unless it is text. That becomes a {@code String}, since a decoder may reuse it. */
    public static Object textAsString(Object value) {
        return value instanceof CharSequence text ? text.toString() : value;
    }

    /** Joins two cells of distinct values, each null, one value or a bag, and returns what the first becomes. */
    public static @Nullable Object addDistinct(@Nullable Object into, @Nullable Object from) {
        return from == null ? into : DistinctValues.union(into, from);
    }

    /** Returns how many distinct values a cell holds. */
    public static long distinctCount(@Nullable Object cell) {
        return cell instanceof DistinctValues values ? values.size() : cell == null ? 0 : 1;
    }

    /** Rebuilds a stored bag of distinct values. */
    public static Row.Bag distinctBag(List<Object> values) {
        return DistinctValues.of(values);
    }

    /**
     * Returns the primitive cell of a percentile for one value. A percentile also has an object cell. That is null until a
     * second value comes, and then holds the counts of all values, while the primitive cell is zero.
     */
    public static long startPercentile(double value) {
        return BucketCounts.entryOf(value);
    }

    /** Adds the two cells of a percentile in one row to those in another. */
    public static void addPercentile(
            long[] into, int at, @Nullable Object[] intoObjects, int objectAt, long from, @Nullable Object fromObject) {
        if (from == 0 && fromObject == null) {
            return;
        }
        BucketCounts counts = (BucketCounts) intoObjects[objectAt];
        if (counts == null) {
            if (into[at] == 0 && fromObject == null) {
                into[at] = from;
                return;
            }
            counts = new BucketCounts();
            intoObjects[objectAt] = counts;
            if (into[at] != 0) {
                counts.add(into[at]);
                into[at] = 0;
            }
        }
        if (fromObject == null) {
            counts.add(from);
        } else {
            counts.addAll((BucketCounts) fromObject);
        }
    }

    /** Returns a percentile from its two cells, or NaN if they hold no value. */
    public static double percentile(long cell, @Nullable Object objectCell, double percent) {
        if (objectCell != null) {
            return ((BucketCounts) objectCell).percentile(percent);
        }
        return cell == 0 ? Double.NaN : BucketCounts.valueOf(cell);
    }

    /** Rebuilds any stored bag of a summary. That of a percentile has only numbers, and one of distinct values has none. */
    public static Row.Bag summaryBag(List<Object> values, long[] numbers) {
        return numbers.length == 0 ? distinctBag(values) : BucketCounts.of(numbers);
    }
}
