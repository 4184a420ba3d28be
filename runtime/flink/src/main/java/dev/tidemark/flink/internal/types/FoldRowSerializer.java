package dev.tidemark.flink.internal.types;

import dev.tidemark.flink.internal.platform.ChangedState;
import dev.tidemark.flink.internal.platform.FlinkLog;
import dev.tidemark.internal.row.PartialRow;
import dev.tidemark.internal.row.RowMigration;
import dev.tidemark.internal.row.StoredRow;
import dev.tidemark.internal.row.SummaryLayout;
import dev.tidemark.internal.row.TopMigration;
import dev.tidemark.spi.Figures;
import dev.tidemark.spi.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Writes the accumulator of a summary or of {@code top}. A row is how many numbers it has (-1 if it is empty), the
 * numbers, and each object cell after a byte that says what it holds. Each object column has a part for the user's
 * values. A {@link PartialRow} is -2, its row of all events, and for each figure whether it has its own row, and that row.
 */
final class FoldRowSerializer extends NestingSerializer<Object> {
    private static final long serialVersionUID = 1L;

    private static final int EMPTY = -1;
    private static final int PARTIAL = -2;

    private static final int NOTHING = 0;
    private static final int VALUE = 1;
    private static final int BAG = 2;

    private final boolean keepWhatFits;

    /** Whether this comes from a savepoint, so that the job's figures may be others. It then gives {@link StoredRow}s. */
    private boolean restored;

    private transient StoredRow.@Nullable Converter converter;
    private transient @Nullable List<String> figures;

    FoldRowSerializer(List<String> figures, boolean keepWhatFits, TypeSerializer<?>... columns) {
        super(figures, columns);
        this.keepWhatFits = keepWhatFits;
    }

    @Override
    public boolean isImmutableType() {
        return false;
    }

    private Object current(Object accumulator) {
        if (converter == null) {
            converter = new StoredRow.Converter(lines());
        }
        return converter.convert(accumulator);
    }

    @Override
    public Object copy(Object from) {
        Object accumulator = current(from);
        return accumulator instanceof PartialRow partial ? partial.map(this::copyRow) : copyRow((Row) accumulator);
    }

    private Row copyRow(Row from) {
        Row copy = new Row(from.numbers.clone(), from.objects.length == 0 ? from.objects : from.objects.clone());
        for (int column = 0; column < copy.objects.length; column++) {
            TypeSerializer<Object> values = part(column);
            Object cell = copy.objects[column];
            if (cell instanceof Row.Bag bag) {
                copy.objects[column] = values.isImmutableType()
                        ? bag.copy()
                        : bag(bag.values().stream().map(values::copy).toList(), bag.numbers());
            } else if (cell != null) {
                copy.objects[column] = values.copy(cell);
            }
        }
        return copy;
    }

    @Override
    public void serialize(Object from, DataOutputView out) throws IOException {
        Object accumulator = current(from);
        if (!(accumulator instanceof PartialRow partial)) {
            writeRow((Row) accumulator, out);
            return;
        }
        out.writeInt(PARTIAL);
        writeRow(partial.all(), out);
        for (Row since : partial.since()) {
            out.writeBoolean(since != null);
            if (since != null) {
                writeRow(since, out);
            }
        }
    }

    private void writeRow(Row row, DataOutputView out) throws IOException {
        if (row.isEmpty()) {
            out.writeInt(EMPTY);
            return;
        }
        write(row.numbers, out);
        for (int column = 0; column < row.objects.length; column++) {
            Object cell = row.objects[column];
            out.writeByte(cell == null ? NOTHING : cell instanceof Row.Bag ? BAG : VALUE);
            if (cell instanceof Row.Bag bag) {
                List<Object> values = bag.values();
                out.writeInt(values.size());
                for (Object value : values) {
                    part(column).serialize(value, out);
                }
                write(bag.numbers(), out);
            } else if (cell != null) {
                part(column).serialize(cell, out);
            }
        }
    }

    @Override
    public Object deserialize(DataInputView in) throws IOException {
        figures = figures == null ? lines() : figures;
        int count = in.readInt();
        Object accumulator = count == PARTIAL ? readPartial(figures.size(), in) : readRow(count, in);
        return restored ? new StoredRow(figures, accumulator) : accumulator;
    }

    private PartialRow readPartial(int figureCount, DataInputView in) throws IOException {
        Row all = readRow(in.readInt(), in);
        List<@Nullable Row> since = new ArrayList<>();
        for (int i = 0; i < figureCount; i++) {
            since.add(in.readBoolean() ? readRow(in.readInt(), in) : null);
        }
        return new PartialRow(all, since);
    }

    private Row readRow(int count, DataInputView in) throws IOException {
        if (count == EMPTY) {
            return new Row(0, 0);
        }
        Row row = new Row(read(count, in), new Object[partCount()]);
        for (int column = 0; column < row.objects.length; column++) {
            row.objects[column] = readCell(part(column), in);
        }
        return row;
    }

    private static @Nullable Object readCell(TypeSerializer<Object> column, DataInputView in) throws IOException {
        int holds = in.readByte();
        if (holds != BAG) {
            return holds == NOTHING ? null : column.deserialize(in);
        }
        List<Object> values = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            values.add(column.deserialize(in));
        }
        return bag(values, read(in.readInt(), in));
    }

    /** The bag of {@code top} has events, and numbers by which it ranks them. No bag of a summary has both. */
    private static Row.Bag bag(List<Object> values, long[] numbers) {
        return numbers.length == 0 || values.isEmpty()
                ? Figures.summaryBag(values, numbers)
                : TopMigration.ranking(values, numbers);
    }

    private static void write(long[] numbers, DataOutputView out) throws IOException {
        out.writeInt(numbers.length);
        for (long number : numbers) {
            out.writeLong(number);
        }
    }

    private static long[] read(int count, DataInputView in) throws IOException {
        long[] numbers = new long[count];
        for (int i = 0; i < count; i++) {
            numbers[i] = in.readLong();
        }
        return numbers;
    }

    @Override
    public TypeSerializerSnapshot<Object> snapshotConfiguration() {
        return new Snapshot(this);
    }

    /** Savepoints hold this class's name. */
    public static final class Snapshot extends DescribedSnapshot<Object> {
        private static final String SUBJECT = "The figures of the job's aggregate have";

        private boolean keepWhatFits;
        private boolean restored = true;

        /** Flink calls this on restore. */
        public Snapshot() {}

        Snapshot(FoldRowSerializer serializer) {
            super(serializer);
            keepWhatFits = serializer.keepWhatFits;
            restored = serializer.restored;
        }

        /** Version 2 may have partial rows. */
        @Override
        protected int getCurrentOuterSnapshotVersion() {
            return 2;
        }

        @Override
        TypeSerializerSchemaCompatibility<Object> afterChange(DescribedSnapshot<Object> old) {
            RowMigration migration = RowMigration.between(old.lines(), lines(), UnaryOperator.identity());
            if (migration == null) {
                throw ChangedState.refusal(SUBJECT, old.lines(), lines(), ChangedState.NEW_UID);
            }
            for (int stored = 0; stored < old.getNestedSerializerSnapshots().length; stored++) {
                int target = migration.targetOfObject(stored);
                if (target != RowMigration.REMOVED && !holdsNumbers(old, stored) && !partFits(target, old, stored)) {
                    return TypeSerializerSchemaCompatibility.incompatible();
                }
            }
            if (!migration.incomplete().isEmpty()) {
                if (!keepWhatFits) {
                    throw ChangedState.needsKeepWhatFits(SUBJECT, old.lines(), lines());
                }
                FlinkLog.LOG.warn(
                        "The figures ({}) are incomplete in the windows that were open at the restored watermark. They lack"
                                + " the events before the savepoint.",
                        String.join(", ", migration.incomplete()));
            }
            return TypeSerializerSchemaCompatibility.compatibleAfterMigration();
        }

        /** A migration widens numbers itself, so their serializers need not agree. */
        private static boolean holdsNumbers(DescribedSnapshot<Object> old, int part) {
            SummaryLayout layout = SummaryLayout.of(old.lines());
            return layout != null && layout.holdsNumbers(part);
        }

        @Override
        protected FoldRowSerializer createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] columns) {
            FoldRowSerializer serializer = new FoldRowSerializer(lines(), keepWhatFits, columns);
            serializer.restored = restored;
            return serializer;
        }
    }
}
