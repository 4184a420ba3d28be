package dev.tidemark.flink;

import dev.tidemark.flink.internal.types.Accumulator;
import dev.tidemark.flink.internal.types.NestingSerializer;
import java.io.IOException;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Writes whether there is an accumulator, then the accumulator. The snapshot names the aggregate: all numeric ones keep
 * two {@code long}s, and a job that changed from one to another would otherwise misread them without a word.
 */
final class AccumulatorSerializer extends NestingSerializer<Accumulator> {
    private static final long serialVersionUID = 1L;

    AccumulatorSerializer(String aggregate, TypeSerializer<?>... accumulator) {
        super(List.of(aggregate), accumulator);
    }

    @Override
    public boolean isImmutableType() {
        return false;
    }

    @Override
    public Accumulator copy(Accumulator from) {
        return new Accumulator(from.value == null ? null : part(0).copy(from.value));
    }

    @Override
    public void serialize(Accumulator accumulator, DataOutputView out) throws IOException {
        out.writeBoolean(accumulator.value != null);
        if (accumulator.value != null) {
            part(0).serialize(accumulator.value, out);
        }
    }

    @Override
    public Accumulator deserialize(DataInputView in) throws IOException {
        return new Accumulator(in.readBoolean() ? part(0).deserialize(in) : null);
    }

    @Override
    public TypeSerializerSnapshot<Accumulator> snapshotConfiguration() {
        return new Snapshot(this);
    }

    @Override
    public String toString() {
        return "Tidemark " + lines().get(0) + " in " + super.toString();
    }

    /** Savepoints hold this class's name. */
    public static final class Snapshot extends VersionedSnapshot<Accumulator> {
        private String aggregate = "";

        /** Flink calls this on restore. */
        public Snapshot() {}

        Snapshot(AccumulatorSerializer serializer) {
            super(serializer);
            aggregate = serializer.lines().get(0);
        }

        @Override
        protected void writeOuterSnapshot(DataOutputView out) throws IOException {
            out.writeUTF(aggregate);
        }

        @Override
        protected void readOuterSnapshot(int version, DataInputView in, ClassLoader loader) throws IOException {
            super.readOuterSnapshot(version, in, loader);
            aggregate = in.readUTF();
        }

        @Override
        protected OuterSchemaCompatibility resolveOuterSchemaCompatibility(TypeSerializerSnapshot<Accumulator> old) {
            return old instanceof Snapshot that && aggregate.equals(that.aggregate)
                    ? OuterSchemaCompatibility.COMPATIBLE_AS_IS
                    : OuterSchemaCompatibility.INCOMPATIBLE;
        }

        @Override
        protected AccumulatorSerializer createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] accumulator) {
            return new AccumulatorSerializer(aggregate, accumulator);
        }
    }
}
