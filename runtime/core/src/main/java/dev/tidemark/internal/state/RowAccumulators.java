package dev.tidemark.internal.state;

import dev.tidemark.internal.row.PartialRow;
import dev.tidemark.internal.row.RowAggregate;
import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The accumulators of a summary or of {@code top}: the rows of all cells, end to end in two arrays. */
final class RowAccumulators<T> extends Accumulators<T> {
    private static final @Nullable Object[] NO_OBJECTS = {};

    private final RowFold<? super T, ?> fold;
    private final RowAggregate<T> aggregate;

    /** The row of the event that was read last. */
    private final Row operands;

    private final int numberCount;
    private final int objectCount;
    private long[] numbers;
    private @Nullable Object[] objects;
    private int capacity = FIRST_CAPACITY;

    /** Null until a cell is a {@link PartialRow}, which it then is here and not in the arrays above. */
    private @Nullable PartialRow @Nullable [] partial;

    RowAccumulators(RowFold<? super T, ?> fold, RowAggregate<T> aggregate, Row operands) {
        this.fold = fold;
        this.aggregate = aggregate;
        this.operands = operands;
        numberCount = fold.numberCount();
        objectCount = fold.objectCount();
        numbers = new long[capacity * numberCount];
        objects = objectCount == 0 ? NO_OBJECTS : new Object[capacity * objectCount];
    }

    @Override
    public void start(int cell, T event, long operand) {
        put(cell, operands.numbers, operands.objects, 0);
    }

    @Override
    public void add(int cell, T event, long operand) {
        if (isPartial(cell)) {
            set(cell, aggregate.merge(get(cell), operands));
            return;
        }

        fold.merge(numbers, cell * numberCount, objects, cell * objectCount, operands.numbers, 0, operands.objects, 0);
    }

    @Override
    public void merge(int cell, Accumulators<T> source, int from) {
        RowAccumulators<T> other = (RowAccumulators<T>) source;
        if (isPartial(cell) || other.isPartial(from)) {
            set(cell, aggregate.merge(get(cell), other.get(from)));
            return;
        }
        fold.merge(
                numbers,
                cell * numberCount,
                objects,
                cell * objectCount,
                other.numbers,
                from * numberCount,
                other.objects,
                from * objectCount);
    }

    @Override
    public void move(int cell, Accumulators<T> source, int from) {
        RowAccumulators<T> other = (RowAccumulators<T>) source;
        if (other.isPartial(from)) {
            set(cell, other.get(from));
        } else {
            put(cell, other.numbers, other.objects, from);
        }
    }

    @Override
    public void copy(int cell, Accumulators<T> source, int from) {
        if (((RowAccumulators<T>) source).isPartial(from)) {
            set(cell, aggregate.merge(aggregate.create(), Objects.requireNonNull(source.get(from))));
            return;
        }
        move(cell, source, from);
        for (int at = cell * objectCount; at < (cell + 1) * objectCount; at++) {
            if (objects[at] instanceof Row.Bag bag) {
                objects[at] = bag.copy();
            }
        }
    }

    @Override
    public void shift(int from, int to, int count) {
        makeRoom(to + count);
        System.arraycopy(numbers, from * numberCount, numbers, to * numberCount, count * numberCount);
        System.arraycopy(objects, from * objectCount, objects, to * objectCount, count * objectCount);
        if (partial != null) {
            System.arraycopy(partial, from, partial, to, count);
        }
    }

    @Override
    public WindowResult<?, ?> result(int cell, Object key, long start, long end, long watermark, Firing firing) {
        Object value = isPartial(cell)
                ? aggregate.result(get(cell))
                : fold.result(numbers, cell * numberCount, objects, cell * objectCount);
        return WindowResult.of(NoKey.visible(key), start, end, value, watermark, firing);
    }

    @Override
    public void release(int from, int to) {
        for (int at = from * objectCount; at < to * objectCount; at++) {
            objects[at] = null;
        }
        if (partial != null) {
            Arrays.fill(partial, from, to, null);
        }
    }

    @Override
    public Object get(int cell) {
        if (partial != null && partial[cell] != null) {
            return partial[cell];
        }
        Row row = new Row(numberCount, objectCount);
        System.arraycopy(numbers, cell * numberCount, row.numbers, 0, numberCount);
        System.arraycopy(objects, cell * objectCount, row.objects, 0, objectCount);
        return row;
    }

    @Override
    public void set(int cell, @Nullable Object accumulator) {
        Object current = aggregate.current(Objects.requireNonNull(accumulator));
        if (current instanceof PartialRow row) {
            makeRoom(cell + 1);
            partial = partial == null ? new PartialRow[capacity] : partial;
            partial[cell] = row;
        } else {
            Row row = fold.withOrigins((Row) current);
            put(cell, row.numbers, row.objects, 0);
        }
    }

    private boolean isPartial(int cell) {
        return partial != null && partial[cell] != null;
    }

    private void put(int cell, long[] fromNumbers, @Nullable Object[] fromObjects, int from) {
        makeRoom(cell + 1);
        if (partial != null) {
            partial[cell] = null;
        }
        System.arraycopy(fromNumbers, from * numberCount, numbers, cell * numberCount, numberCount);
        for (int i = 0; i < objectCount; i++) {
            objects[cell * objectCount + i] = fromObjects[from * objectCount + i];
        }
    }

    private void makeRoom(int cells) {
        if (cells > capacity) {
            capacity = grown(capacity, cells);
            numbers = Arrays.copyOf(numbers, Math.multiplyExact(capacity, numberCount));
            objects = objectCount == 0 ? objects : Arrays.copyOf(objects, Math.multiplyExact(capacity, objectCount));
            partial = partial == null ? null : Arrays.copyOf(partial, capacity);
        }
    }
}
