package dev.tidemark.internal.state;

import dev.tidemark.internal.codec.ValueReader;
import dev.tidemark.internal.row.RowMigration;
import dev.tidemark.internal.type.Declared;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link StateWriter} wrote, into empty tables. */
public final class StateReader {
    private static final Declared NOTHING = Declared.of(Void.class);

    public final ValueReader bytes;
    public final StepTypes types;
    public final StepOutline stored;
    public final AccumulatorReader accumulators;

    /** The watermark that the state was stored at. The operator's is lower if the restore forgets it. */
    public final long watermark;

    private long time;
    private long rank;

    public StateReader(
            ValueReader bytes, StepTypes types, StepOutline stored, @Nullable RowMigration migration, long watermark) {
        this.bytes = bytes;
        this.types = types;
        this.stored = stored;
        this.watermark = watermark;
        this.accumulators = new AccumulatorReader(bytes, types, stored, migration);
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
        Object key = bytes.stepKey(declared == null ? NOTHING : declared);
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
        column.set(cell, accumulators.read());
    }
}
