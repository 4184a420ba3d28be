package dev.tidemark.flink.internal.types;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;

/** Keeps the lines of text that fix a serializer's layout, and compares them with the job's. */
abstract class DescribedSnapshot<T> extends NestingSerializer.VersionedSnapshot<T> {
    private List<String> lines = List.of();

    DescribedSnapshot() {}

    DescribedSnapshot(NestingSerializer<T> serializer) {
        super(serializer);
        lines = serializer.lines();
    }

    /** Says whether, and how, values that were stored under other lines can be read. It throws if they cannot. */
    abstract TypeSerializerSchemaCompatibility<T> afterChange(DescribedSnapshot<T> old);

    final List<String> lines() {
        return lines;
    }

    @Override
    protected final void writeOuterSnapshot(DataOutputView out) throws IOException {
        out.writeInt(lines.size());
        for (String line : lines) {
            StringValue.writeString(line, out);
        }
    }

    @Override
    protected void readOuterSnapshot(int version, DataInputView in, ClassLoader loader) throws IOException {
        super.readOuterSnapshot(version, in, loader);
        lines = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            lines.add(StringValue.readString(in));
        }
    }

    @Override
    public final TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(TypeSerializerSnapshot<T> old) {
        if (old instanceof DescribedSnapshot<T> that && that.getClass() == getClass() && !lines.equals(that.lines)) {
            return afterChange(that);
        }
        return super.resolveSchemaCompatibility(old);
    }

    /** Returns whether one of this serializer's parts can take the values of a stored part. */
    @SuppressWarnings("unchecked") // Flink's own composite snapshot does the same.
    final boolean partFits(int part, DescribedSnapshot<T> old, int storedPart) {
        return !((TypeSerializerSnapshot<Object>) getNestedSerializerSnapshots()[part])
                .resolveSchemaCompatibility(
                        (TypeSerializerSnapshot<Object>) old.getNestedSerializerSnapshots()[storedPart])
                .isIncompatible();
    }
}
