package dev.tidemark.internal.state;

import dev.tidemark.internal.codec.Declared;
import dev.tidemark.internal.codec.ValueReader;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link StateWriter} wrote, into empty tables. */
public final class StateReader {
    private static final Declared NOTHING = Declared.of(Void.class);

    public final ValueReader bytes;
    public final StepTypes types;
    private final boolean withOrigins;
    private long time;
    private long rank;

    /** {@code withOrigins} says whether rows were stored with their {@linkplain RowFold#originCount origins}. */
    public StateReader(ValueReader bytes, StepTypes types, boolean withOrigins) {
        this.bytes = bytes;
        this.types = types;
        this.withOrigins = withOrigins;
    }

    public long time() {
        time += bytes.number();
        return time;
    }

    public long rank() {
        rank += bytes.number();
        return rank;
    }

    public Object key() {
        Declared declared = types.key();
        Object key = bytes.key(declared == null ? NOTHING : declared);
        bytes.require((key == null) == (declared == null), "a key is missing");
        return key == null ? NoKey.INSTANCE : key;
    }

    /** Reads how many keys follow, and makes room for them in an empty table. */
    public int countOfKeys(KeyTable table) {
        int count = bytes.count();
        table.reserve(count);
        return count;
    }

    /** Returns the hash of a key that a table must not have yet. */
    public int hashOfNew(Object key, KeyTable table) {
        int hash = KeyTable.hash(key);
        bytes.requireDistinct(table.find(key, hash) == KeyTable.ABSENT);
        return hash;
    }

    /** Reads panes, and returns how many cells they have. {@code open} checks a start, and makes its pane. */
    public long panes(LongFunction<Pane<?>> open, boolean withTimes) {
        long cells = 0;
        long before = Long.MIN_VALUE;
        for (int left = bytes.count(); left > 0; left--) {
            long start = time();
            bytes.require(start > before, "its windows are out of order");
            before = start;
            Pane<?> pane = open.apply(start);
            fill(pane, withTimes);
            cells += pane.size();
        }
        return cells;
    }

    private void fill(Pane<?> pane, boolean withTimes) {
        for (int left = countOfKeys(pane); left > 0; left--) {
            Object key = key();
            int cell = pane.add(key, hashOfNew(key, pane));
            if (withTimes) {
                long earliest = pane.start + bytes.unsigned();
                long latest = earliest + bytes.unsigned();
                bytes.require(
                        pane.start <= earliest && earliest <= latest && latest <= pane.last,
                        "a slice has times outside it");
                pane.setNumbers(cell, earliest, latest);
            }
            accumulator(pane.accumulators, cell);
        }
    }

    public void accumulator(Accumulators<?> column, int cell) {
        if (types.aggregate() instanceof NumericAggregate<?, ?> numeric) {
            long bits = numeric.kind().isFloating() ? bytes.fixed(Long.BYTES) : bytes.number();
            column.set(cell, new long[] {bits, numeric.kind() == NumericAggregate.Kind.MEAN ? bytes.unsigned() : 1});
        } else if (types.aggregate() instanceof RowFold<?, ?> fold) {
            column.set(cell, row(fold));
        } else {
            column.set(cell, bytes.value(types.state()));
        }
    }

    private Row row(RowFold<?, ?> fold) {
        Row row = new Row(fold.numberCount() - (withOrigins ? 0 : fold.originCount()), fold.objectCount());
        for (int i = 0; i < row.numbers.length; i++) {
            row.numbers[i] = bytes.number();
        }
        for (int column = 0; column < row.objects.length; column++) {
            row.objects[column] = bytes.flag() ? bag(fold, column) : cell(column);
        }
        return row;
    }

    private Row.Bag bag(RowFold<?, ?> fold, int column) {
        List<Object> values = new ArrayList<>();
        for (int left = bytes.count(); left > 0; left--) {
            values.add(ValueReader.present(cell(column)));
        }
        return fold.bag(column, values, bytes.numbers());
    }

    private @Nullable Object cell(int column) {
        return types.cells().isEmpty()
                ? ValueReader.present(bytes.value(types.event()))
                : bytes.key(types.cells().get(column));
    }
}
