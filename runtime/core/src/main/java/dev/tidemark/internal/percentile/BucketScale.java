package dev.tidemark.internal.percentile;

/**
 * Gives every {@code double} a bucket, by rounding it to seven significant bits. That makes 64 buckets between one power
 * of two and the next, and moves a value by at most 1/128 of itself. Unlike a logarithm it takes only a shift, is the
 * same on every JVM, and keeps whole numbers up to 128 exact.
 *
 * <p>Buckets are numbered in the order of their values, with NaN last. Stored rows hold these numbers, so they may never
 * change.
 */
final class BucketScale {
    private static final int KEPT_BITS = 6;
    private static final int DROPPED_BITS = 52 - KEPT_BITS;
    private static final long HALF = 1L << (DROPPED_BITS - 1);

    /** A subnormal value has leading zeros where the kept bits are. Multiplied by this, it has none. */
    private static final double SUBNORMAL_FACTOR = 0x1p64;

    /** Normal values are not multiplied, so their buckets are moved up by as many powers of two. */
    private static final int NORMAL_OFFSET = 64 << KEPT_BITS;

    private static final int ZERO = 1 << 18;
    private static final int INFINITE_DISTANCE = rounded(Double.POSITIVE_INFINITY) + NORMAL_OFFSET;

    /** The highest bucket. */
    static final int NAN = ZERO + INFINITE_DISTANCE + 1;

    private BucketScale() {}

    static int bucketOf(double value) {
        double size = Math.abs(value);
        int distance;
        if (size < Double.MIN_NORMAL) {
            distance = rounded(size * SUBNORMAL_FACTOR);
        } else if (size <= Double.MAX_VALUE) {
            // The largest finite values would round up to infinity.
            distance = Math.min(rounded(size) + NORMAL_OFFSET, INFINITE_DISTANCE - 1);
        } else if (Double.isNaN(value)) {
            return NAN;
        } else {
            distance = INFINITE_DISTANCE;
        }
        return value < 0 ? ZERO - distance : ZERO + distance;
    }

    /** Returns what the values of a bucket were rounded to. */
    static double valueOf(int bucket) {
        long distance = Math.abs(bucket - ZERO);
        double size = distance < NORMAL_OFFSET + (1 << KEPT_BITS)
                ? Double.longBitsToDouble(distance << DROPPED_BITS) / SUBNORMAL_FACTOR
                : Double.longBitsToDouble((distance - NORMAL_OFFSET) << DROPPED_BITS);
        return bucket < ZERO ? -size : size;
    }

    private static int rounded(double size) {
        return (int) ((Double.doubleToRawLongBits(size) + HALF) >>> DROPPED_BITS);
    }
}
