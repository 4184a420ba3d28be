package dev.tidemark.internal.state;

import dev.tidemark.internal.codec.ValueReader;
import dev.tidemark.internal.row.PartialRow;
import dev.tidemark.internal.row.RowMigration;
import dev.tidemark.internal.row.SummaryLayout;
import dev.tidemark.internal.row.TopMigration;
import dev.tidemark.internal.type.Unreadable;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the accumulators of one step as they were stored, and gives them the figures that the aggregate has now. */
public final class AccumulatorReader {
    private final ValueReader bytes;
    private final StepTypes types;
    private final StepOutline stored;
    private final @Nullable RowMigration migration;
    private final boolean holdsEvents;

    /** The width of a stored row. The counts are negative if the stored aggregate has no rows, or unknown ones. */
    private int numberCount = -1;

    private int objectCount = -1;

    /** Whether an accumulator has a figure that does not cover all its events. */
    public boolean gavePartialRow;

    /** {@code migration} is null if the figures are the same, or if there are none. */
    public AccumulatorReader(ValueReader bytes, StepTypes types, StepOutline stored, @Nullable RowMigration migration) {
        this.bytes = bytes;
        this.types = types;
        this.stored = stored;
        this.migration = migration;

        if (types.aggregate() instanceof RowFold<?, ?> fold
                && fold.figures().equals(stored.aggregate)
                && (!stored.withOrigins || fold.originCount() > 0)) {
            numberCount = fold.numberCount() - (stored.withOrigins ? 0 : fold.originCount());
            objectCount = fold.objectCount();
            holdsEvents = types.cells().isEmpty();
        } else {
            SummaryLayout layout = SummaryLayout.of(stored.aggregate);
            holdsEvents = TopMigration.isTop(stored.aggregate);
            if (holdsEvents || layout != null) {
                numberCount = layout == null ? 2 : layout.numberCount(stored.withOrigins);
                objectCount = layout == null ? 1 : layout.objectCount();
            }
        }
    }

    public @Nullable Object read() {
        if (types.aggregate() instanceof NumericAggregate<?, ?> numeric) {
            long bits = numeric.kind().isFloating() ? bytes.fixed(Long.BYTES) : bytes.number();
            return new long[] {bits, numeric.kind() == NumericAggregate.Kind.MEAN ? bytes.unsigned() : 1};
        }
        if (!(types.aggregate() instanceof RowFold<?, ?> fold)) {
            return bytes.value(types.state());
        }
        Object accumulator = rows(fold);
        accumulator = migration == null ? accumulator : migration.apply(accumulator);
        gavePartialRow |= accumulator instanceof PartialRow;
        return accumulator;
    }

    /** Passes over an accumulator, whatever the aggregate is now. */
    public void skip() {
        if (numberCount >= 0) {
            rows(null);
            return;
        }
        String line = String.join(", ", stored.aggregate);
        if (!line.startsWith(StepOutline.AGGREGATE)) {
            throw new Unreadable("it holds rows of (" + line + "), whose layout only that aggregate knows");
        }
        switch (line.substring(StepOutline.AGGREGATE.length())) {
            case "count", "sumLong", "minLong", "maxLong" -> bytes.number();
            case "sumDouble", "minDouble", "maxDouble" -> bytes.fixed(Long.BYTES);
            case "mean" -> {
                bytes.fixed(Long.BYTES);
                bytes.unsigned();
            }
            default -> bytes.skipValue();
        }
    }

    /** Without a fold, the user's values are skipped. */
    private Object rows(@Nullable RowFold<?, ?> fold) {
        Row all = row(fold);
        int incomplete = stored.withPartialRows ? bytes.count() : 0;
        if (incomplete == 0) {
            return all;
        }
        List<@Nullable Row> since = new ArrayList<@Nullable Row>(
                PartialRow.of(all, stored.aggregate.size()).since());
        for (; incomplete > 0; incomplete--) {
            since.set(bytes.below(since.size()), bytes.flag() ? row(fold) : new Row(0, 0));
        }
        return new PartialRow(all, since);
    }

    private Row row(@Nullable RowFold<?, ?> fold) {
        Row row = new Row(numberCount, objectCount);
        for (int i = 0; i < numberCount; i++) {
            row.numbers[i] = bytes.number();
        }
        for (int column = 0; column < objectCount; column++) {
            int target = migration == null ? column : migration.targetOfObject(column);
            if (fold == null || target == RowMigration.REMOVED) {
                skipCell();
            } else {
                row.objects[column] = bytes.flag() ? bag(fold, target) : value(target);
            }
        }
        return row;
    }

    private Row.Bag bag(RowFold<?, ?> fold, int column) {
        List<Object> values = new ArrayList<>();
        for (int left = bytes.count(); left > 0; left--) {
            values.add(ValueReader.present(value(column)));
        }
        return migration == null ? fold.bag(column, values, bytes.numbers()) : migration.bag(values, bytes.numbers());
    }

    private @Nullable Object value(int column) {
        return holdsEvents
                ? ValueReader.present(bytes.value(types.event()))
                : bytes.key(types.cells().get(column));
    }

    private void skipCell() {
        boolean bag = bytes.flag();
        for (int left = bag ? bytes.count() : 1; left > 0; left--) {
            if (holdsEvents) {
                bytes.skipValue();
            } else {
                bytes.skipKey();
            }
        }
        if (bag) {
            bytes.numbers();
        }
    }
}
