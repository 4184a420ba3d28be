package dev.tidemark.internal.sliding;

import dev.tidemark.internal.distinct.DistinctValues;
import dev.tidemark.internal.row.PartialRow;
import dev.tidemark.internal.row.SummaryLayout;
import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import dev.tidemark.window.Aggregate;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The cells of a summary's row that hold the values of a {@code @Distinct}, numbered from 0. They are found from the lines
 * that describe the figures, which the generated code of every release has.
 *
 * <p>An accumulator is a {@link Row} or a {@link PartialRow}. In the latter, the cell of a new {@code @Distinct} started
 * empty in the row of all events too, so that row has the same values as the figure's own.
 */
public final class DistinctCells {
    private final int[] columns;

    private DistinctCells(int[] columns) {
        this.columns = columns;
    }

    /** Returns null unless the aggregate is a summary with a {@code @Distinct}. */
    public static @Nullable DistinctCells of(Aggregate<?, ?, ?> aggregate) {
        SummaryLayout layout = aggregate instanceof RowFold<?, ?> fold && fold.objectCount() > 0
                ? SummaryLayout.of(fold.figures())
                : null;
        int[] columns = layout == null ? new int[0] : layout.distinctCells();
        return columns.length == 0 ? null : new DistinctCells(columns);
    }

    public int count() {
        return columns.length;
    }

    /** Returns the values in one of the cells, which the caller must not change. */
    public Set<Object> values(Object accumulator, int cell) {
        Row row = accumulator instanceof PartialRow partial ? partial.all() : (Row) accumulator;
        return DistinctValues.keysOf(row.objects[columns[cell]]);
    }

    /** Returns how many values all the cells have together. */
    public long size(Object accumulator) {
        long size = 0;
        for (int cell = 0; cell < columns.length; cell++) {
            size += values(accumulator, cell).size();
        }
        return size;
    }

    /** Returns an accumulator with other values in the cells. It shares all else with the given one. */
    public Object with(Object accumulator, IntFunction<Set<Object>> values) {
        return accumulator instanceof PartialRow partial
                ? partial.map(row -> row.isEmpty() ? row : rowWith(row, values))
                : rowWith((Row) accumulator, values);
    }

    public Object withoutValues(Object accumulator) {
        return with(accumulator, cell -> Set.of());
    }

    private Row rowWith(Row row, IntFunction<Set<Object>> values) {
        Row changed = new Row(row.numbers, row.objects.clone());
        for (int cell = 0; cell < columns.length; cell++) {
            changed.objects[columns[cell]] = DistinctValues.cellOf(values.apply(cell));
        }
        return changed;
    }
}
