package dev.tidemark.internal.state;

import dev.tidemark.internal.codec.ValueWriter;
import dev.tidemark.internal.row.PartialRow;
import dev.tidemark.internal.type.Declared;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes what the state of one step is made of: times, keys, and each accumulator as its aggregate sees it. */
public final class StateWriter {
    public final ValueWriter bytes;
    public final StepTypes types;
    private final boolean withPartialRows;
    private long time;
    private long rank;

    /** {@code withPartialRows} says whether any accumulator may be a {@link PartialRow}. */
    public StateWriter(ValueWriter bytes, StepTypes types, boolean withPartialRows) {
        this.withPartialRows = withPartialRows;
        this.bytes = bytes;
        this.types = types;
    }

    /** Writes a time as its distance from the one before, which is mostly short. */
    public void time(long next) {
        bytes.number(next - time);
        time = next;
    }

    /** Writes a number that orders things of equal time, likewise. */
    public void rank(long next) {
        bytes.number(next - rank);
        rank = next;
    }

    public void key(Object key) {
        Declared declared = types.key();
        if (declared == null) {
            bytes.key(null, Declared.ANY);
        } else {
            bytes.stepKey(key, declared);
        }
    }

    /** Writes panes that are in order of their start, and their keys in the order in which they give results. */
    public void panes(List<? extends Pane<?>> panes, boolean withTimes) {
        bytes.count(panes.size());
        for (Pane<?> pane : panes) {
            time(pane.start);
            bytes.count(pane.size());
            for (int cell = 0; cell < pane.size(); cell++) {
                key(pane.key(cell));
                if (withTimes) {
                    bytes.unsigned(pane.earliest(cell) - pane.start);
                    bytes.unsigned(pane.latest(cell) - pane.earliest(cell));
                }
                accumulator(pane.accumulators, cell);
            }
        }
    }

    public void accumulator(Accumulators<?> column, int cell) {
        accumulator(column.get(cell));
    }

    public void accumulator(@Nullable Object accumulator) {
        if (types.aggregate() instanceof NumericAggregate<?, ?> numeric) {
            numeric(numeric.kind(), (long[]) Objects.requireNonNull(accumulator));
        } else if (types.aggregate() instanceof RowFold<?, ?>) {
            rows(Objects.requireNonNull(accumulator));
        } else {
            bytes.value(accumulator, types.state());
        }
    }

    private void numeric(NumericAggregate.Kind kind, long[] bitsAndCount) {
        if (kind.isFloating()) {
            bytes.fixed(bitsAndCount[0], Long.BYTES);
        } else {
            bytes.number(bitsAndCount[0]);
        }
        if (kind == NumericAggregate.Kind.MEAN) {
            bytes.unsigned(bitsAndCount[1]);
        }
    }

    private void rows(Object accumulator) {
        PartialRow rows = PartialRow.of(accumulator, 0);
        row(rows.all());
        if (withPartialRows) {
            bytes.count((int) rows.since().stream().filter(Objects::nonNull).count());
            for (int figure = 0; figure < rows.since().size(); figure++) {
                Row since = rows.since().get(figure);
                if (since != null) {
                    bytes.unsigned(figure);
                    bytes.flag(!since.isEmpty());
                    row(since);
                }
            }
        }
    }

    private void row(Row row) {
        for (long number : row.numbers) {
            bytes.number(number);
        }
        for (int column = 0; column < row.objects.length; column++) {
            Object cell = row.objects[column];
            bytes.flag(cell instanceof Row.Bag);
            if (cell instanceof Row.Bag bag) {
                bag(bag, column);
            } else {
                cell(cell, column);
            }
        }
    }

    private void bag(Row.Bag bag, int column) {
        List<Object> values = bag.values();
        bytes.count(values.size());
        values.forEach(value -> cell(value, column));
        bytes.numbers(bag.numbers());
    }

    /** A summary hashes or compares its values. */
    private void cell(@Nullable Object value, int column) {
        if (types.cells().isEmpty()) {
            bytes.value(value, types.event());
        } else {
            bytes.key(value, types.cells().get(column));
        }
    }
}
