package dev.tidemark.flink.internal.types;

import dev.tidemark.internal.text.Difference;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;

/** Keeps the lines of text that fix a serializer's layout, and refuses a job that has others. */
abstract class DescribedSnapshot<T> extends NestingSerializer.VersionedSnapshot<T> {
    private List<String> lines = List.of();

    DescribedSnapshot() {}

    DescribedSnapshot(NestingSerializer<T> serializer) {
        super(serializer);
        lines = serializer.lines();
    }

    /** Returns the start of a sentence, which "changed" continues. */
    abstract String subject();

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
            throw changed(subject(), that.lines, lines);
        }
        return super.resolveSchemaCompatibility(old);
    }

    /** Flink's own refusal would print both serializers whole, and leave the user to find what differs. */
    static IllegalStateException changed(String subject, List<String> stored, List<String> now) {
        return new IllegalStateException(subject + " changed since the savepoint or checkpoint was taken: "
                + Difference.between(stored, now) + ". Undo the change, or give the job another uid and allow"
                + " non-restored state, which starts its windows empty.");
    }
}
