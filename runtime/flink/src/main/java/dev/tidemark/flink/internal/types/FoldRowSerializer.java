package dev.tidemark.flink.internal.types;

import dev.tidemark.spi.Figures;
import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import dev.tidemark.window.Aggregates;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Writes the accumulator of a summary or of {@code top}: how many numbers it has (-1 if it is empty), the numbers, and
 * each object cell after a byte that says what it holds. Each object column has a part for the user's values.
 */
final class FoldRowSerializer extends NestingSerializer<Row> {
    private static final long serialVersionUID = 1L;

    private static final int EMPTY = -1;
    private static final int NOTHING = 0;
    private static final int VALUE = 1;
    private static final int BAG = 2;

    /** The heap backend reads state before it knows the job, so bags are rebuilt without the job's own fold. */
    private static final RowFold<?, ?> ANY_TOP = (RowFold<?, ?>) Aggregates.top(Integer.MAX_VALUE, event -> 0);

    FoldRowSerializer(List<String> figures, TypeSerializer<?>... columns) {
        super(figures, columns);
    }

    @Override
    public boolean isImmutableType() {
        return false;
    }

    @Override
    public Row copy(Row from) {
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
    public void serialize(Row row, DataOutputView out) throws IOException {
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
    public Row deserialize(DataInputView in) throws IOException {
        int count = in.readInt();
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

    /** The bag of {@code top} has numbers, by which it ranks its events. One of distinct values has none. */
    private static Row.Bag bag(List<Object> values, long[] numbers) {
        return numbers.length == 0 ? Figures.distinctBag(values) : ANY_TOP.bag(0, values, numbers);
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
    public TypeSerializerSnapshot<Row> snapshotConfiguration() {
        return new Snapshot(this);
    }

    /** Savepoints hold this class's name. */
    public static final class Snapshot extends DescribedSnapshot<Row> {
        /** Flink calls this on restore. */
        public Snapshot() {}

        Snapshot(FoldRowSerializer serializer) {
            super(serializer);
        }

        @Override
        String subject() {
            return "The figures of the job's aggregate have";
        }

        @Override
        protected FoldRowSerializer createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] columns) {
            return new FoldRowSerializer(lines(), columns);
        }
    }
}
