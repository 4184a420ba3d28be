package dev.tidemark.flink;

import dev.tidemark.flink.internal.types.NestingSerializer;
import dev.tidemark.window.WindowResult;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Writes a result's key, start, end, value and watermark. Results reach savepoints through the state of the operators
 * that follow, and checkpoints through records in flight.
 */
final class ResultSerializer extends NestingSerializer<WindowResult<?, ?>> {
    private static final long serialVersionUID = 1L;

    ResultSerializer(TypeSerializer<?>[] keyAndValue) {
        super(keyAndValue);
    }

    @Override
    protected ResultSerializer around(TypeSerializer<?>[] keyAndValue) {
        return new ResultSerializer(keyAndValue);
    }

    @Override
    public WindowResult<?, ?> createInstance() {
        return WindowResult.of(part(0).createInstance(), 0, 0, part(1).createInstance(), 0);
    }

    @Override
    public WindowResult<?, ?> copy(WindowResult<?, ?> from) {
        if (part(0).isImmutableType() && part(1).isImmutableType()) {
            return from;
        }
        return WindowResult.of(
                part(0).copy(from.key()), from.start(), from.end(), part(1).copy(from.value()), from.watermark());
    }

    @Override
    public void serialize(WindowResult<?, ?> result, DataOutputView out) throws IOException {
        part(0).serialize(result.key(), out);
        out.writeLong(result.start());
        out.writeLong(result.end());
        part(1).serialize(result.value(), out);
        out.writeLong(result.watermark());
    }

    @Override
    public WindowResult<?, ?> deserialize(DataInputView in) throws IOException {
        return WindowResult.of(
                part(0).deserialize(in), in.readLong(), in.readLong(), part(1).deserialize(in), in.readLong());
    }

    @Override
    public TypeSerializerSnapshot<WindowResult<?, ?>> snapshotConfiguration() {
        return new Snapshot(this);
    }

    /** Savepoints hold this class's name. */
    public static final class Snapshot extends VersionedSnapshot<WindowResult<?, ?>> {
        /** Flink calls this on restore. */
        public Snapshot() {}

        Snapshot(ResultSerializer serializer) {
            super(serializer);
        }

        @Override
        protected ResultSerializer createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] keyAndValue) {
            return new ResultSerializer(keyAndValue);
        }
    }
}
