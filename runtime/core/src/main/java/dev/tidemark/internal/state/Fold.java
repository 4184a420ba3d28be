package dev.tidemark.internal.state;

import dev.tidemark.internal.row.RowAggregate;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import dev.tidemark.window.Aggregate;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate as one thread runs it. An event is first {@link #read}, which is all that a built-in aggregate or a
 * summary asks of the user's code, and is then added to cells of the columns that this fold made.
 */
public final class Fold<T> {
    private final Aggregate<? super T, ?, ?> aggregate;
    private final @Nullable NumericAggregate<? super T, ?> numeric;
    private final @Nullable RowFold<? super T, ?> rows;
    private final Row operands;
    private final @Nullable RowAggregate<T> rowAggregate;

    @SuppressWarnings("unchecked") // Whatever kind it is, the aggregate takes these events.
    public Fold(Aggregate<? super T, ?, ?> aggregate) {
        this.aggregate = aggregate;
        numeric = aggregate instanceof NumericAggregate<?, ?> ? (NumericAggregate<? super T, ?>) aggregate : null;
        rows = aggregate instanceof RowFold<?, ?> ? (RowFold<? super T, ?>) aggregate : null;
        rowAggregate = rows == null ? null : new RowAggregate<T>(rows);
        operands = rows == null ? new Row(0, 0) : new Row(rows.numberCount(), rows.objectCount());
    }

    /** Returns the operand for {@link Accumulators#add}. If this throws, no accumulator has changed. */
    public long read(T event, long time) {
        if (numeric != null) {
            return numeric.read(event);
        }
        if (rows != null) {
            rows.read(event, time, operands.numbers, operands.objects);
        }
        return 0;
    }

    public Accumulators<T> newColumn() {
        if (numeric != null) {
            return new NumericAccumulators<>(numeric.kind());
        }
        return rows == null || rowAggregate == null
                ? new ObjectAccumulators<>(aggregate)
                : new RowAccumulators<>(rows, rowAggregate, operands);
    }

    /** Returns whether a cell is only numbers, so that updating it can neither fail nor allocate. */
    public boolean isPrimitive() {
        return numeric != null || (rows != null && rows.objectCount() == 0);
    }
}
