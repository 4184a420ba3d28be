package dev.tidemark.internal.row;

import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The accumulator of a summary in a window that was open when a figure was added. Figures share cells, so a new mean
 * cannot start at zero in a row whose count goes on. Each such figure has a row of its own instead.
 *
 * @param all the row of all events, which gives the other figures
 * @param since for each figure, null if it covers all events, and otherwise the row of the events since it was added
 */
public record PartialRow(Row all, List<@Nullable Row> since) {
    /** Returns a {@link Row} or a partial row as a partial row. */
    public static PartialRow of(Object accumulator, int figures) {
        return accumulator instanceof PartialRow partial
                ? partial
                : new PartialRow((Row) accumulator, Collections.nCopies(figures, null));
    }

    /** Returns one with a function applied to each row. */
    public PartialRow map(UnaryOperator<Row> function) {
        List<@Nullable Row> mapped = new ArrayList<>();
        since.forEach(row -> mapped.add(row == null ? null : function.apply(row)));
        return new PartialRow(function.apply(all), mapped);
    }

    /** Joins two, and may change this one. The other stays unchanged and unshared. */
    PartialRow merge(PartialRow other, RowFold<?, ?> fold) {
        List<@Nullable Row> merged = new ArrayList<>();
        for (int i = 0; i < since.size(); i++) {
            Row own = since.get(i);
            Row theirs = other.since.get(i);
            merged.add(
                    own == null && theirs == null
                            ? null
                            : fold.merge(own == null ? all.copy() : own, theirs == null ? other.all : theirs));
        }
        return new PartialRow(fold.merge(all, other.all), merged);
    }
}
