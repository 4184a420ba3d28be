package dev.tidemark.internal.state;

import dev.tidemark.spi.NumericAggregate.Kind;
import dev.tidemark.window.WindowResult;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The accumulators of a built-in numeric aggregate: one {@code long} a cell, and for a mean a count beside it. */
public final class NumericAccumulators<T> extends Accumulators<T> {
    private final Kind kind;
    private long[] values = new long[FIRST_CAPACITY];
    private long @Nullable [] counts;

    NumericAccumulators(Kind kind) {
        this.kind = kind;
        this.counts = kind == Kind.MEAN ? new long[FIRST_CAPACITY] : null;
    }

    public static WindowResult<?, ?> result(
            Kind kind, long bits, long count, Object key, long start, long end, long watermark) {
        return kind.isFloating()
                ? WindowResult.ofDouble(NoKey.visible(key), start, end, kind.toDouble(bits, count), watermark)
                : WindowResult.ofLong(NoKey.visible(key), start, end, bits, watermark);
    }

    public long bits(int cell) {
        return values[cell];
    }

    /** Returns the number of events for a mean, and 0 for the kinds that keep none. */
    public long count(int cell) {
        return counts == null ? 0 : counts[cell];
    }

    public void set(int cell, long bits, long count) {
        if (cell == values.length) {
            values = Arrays.copyOf(values, 2 * cell);
            counts = counts == null ? null : Arrays.copyOf(counts, 2 * cell);
        }
        values[cell] = bits;
        if (counts != null) {
            counts[cell] = count;
        }
    }

    @Override
    public void start(int cell, T event, long operand) {
        set(cell, operand, 1);
    }

    @Override
    public void add(int cell, T event, long operand) {
        if (kind == Kind.SUM_LONG) {
            values[cell] += operand;
        } else {
            fold(cell, operand, 1);
        }
    }

    @Override
    public void merge(int into, int from) {
        fold(into, values[from], count(from));
    }

    @Override
    public WindowResult<?, ?> result(int cell, Object key, long start, long end, long watermark) {
        return result(kind, values[cell], count(cell), key, start, end, watermark);
    }

    @Override
    public void release(int from, int to) {}

    public void fold(int cell, long bits, long count) {
        values[cell] = kind.combine(values[cell], bits);
        if (counts != null) {
            counts[cell] += count;
        }
    }
}
