package dev.tidemark.internal.state;

import dev.tidemark.spi.NumericAggregate.Kind;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The accumulators of a built-in numeric aggregate: one {@code long} a cell, and for a mean a count beside it. */
final class NumericAccumulators<T> extends Accumulators<T> {
    private final Kind kind;
    private long[] values = new long[FIRST_CAPACITY];
    private long @Nullable [] counts;

    NumericAccumulators(Kind kind) {
        this.kind = kind;
        this.counts = kind == Kind.MEAN ? new long[FIRST_CAPACITY] : null;
    }

    @Override
    public void start(int cell, T event, long operand) {
        put(cell, operand, 1);
    }

    @Override
    public void add(int cell, T event, long operand) {
        fold(cell, operand, 1);
    }

    @Override
    public void merge(int cell, Accumulators<T> source, int from) {
        NumericAccumulators<T> other = (NumericAccumulators<T>) source;
        fold(cell, other.values[from], other.count(from));
    }

    @Override
    public void move(int cell, Accumulators<T> source, int from) {
        NumericAccumulators<T> other = (NumericAccumulators<T>) source;
        put(cell, other.values[from], other.count(from));
    }

    @Override
    public void shift(int from, int to, int count) {
        makeRoom(to + count);
        System.arraycopy(values, from, values, to, count);
        if (counts != null) {
            System.arraycopy(counts, from, counts, to, count);
        }
    }

    @Override
    public WindowResult<?, ?> result(int cell, Object key, long start, long end, long watermark, Firing firing) {
        Object shown = NoKey.visible(key);
        return kind.isFloating()
                ? WindowResult.ofDouble(shown, start, end, kind.toDouble(values[cell], count(cell)), watermark, firing)
                : WindowResult.ofLong(shown, start, end, values[cell], watermark, firing);
    }

    @Override
    public long fetch(int cell) {
        return values[Math.min(cell, values.length - 1)];
    }

    @Override
    public void release(int from, int to) {}

    @Override
    public long[] get(int cell) {
        return new long[] {values[cell], count(cell)};
    }

    @Override
    public void set(int cell, @Nullable Object accumulator) {
        long[] bitsAndCount = (long[]) Objects.requireNonNull(accumulator);
        put(cell, bitsAndCount[0], bitsAndCount[1]);
    }

    /** Only a mean needs to know how many events there were. For the other kinds, one stands for any number. */
    private long count(int cell) {
        return counts == null ? 1 : counts[cell];
    }

    private void put(int cell, long bits, long count) {
        makeRoom(cell + 1);
        values[cell] = bits;
        if (counts != null) {
            counts[cell] = count;
        }
    }

    private void fold(int cell, long bits, long count) {
        if (kind == Kind.SUM_LONG) {
            values[cell] += bits;
        } else {
            values[cell] = kind.combine(values[cell], bits);
            if (counts != null) {
                counts[cell] += count;
            }
        }
    }

    private void makeRoom(int cells) {
        if (cells > values.length) {
            values = Arrays.copyOf(values, grown(values.length, cells));
            counts = counts == null ? null : Arrays.copyOf(counts, values.length);
        }
    }
}
