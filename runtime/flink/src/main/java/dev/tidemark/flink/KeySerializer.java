package dev.tidemark.flink;

import dev.tidemark.flink.internal.types.NestingSerializer;
import dev.tidemark.flink.internal.types.StableKey;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Writes the hash as an {@code int}, then the key. With the hash at hand, reading a key needs no hashing. */
final class KeySerializer extends NestingSerializer<StableKey> {
    private static final long serialVersionUID = 1L;

    KeySerializer(TypeSerializer<?>[] key) {
        super(key);
    }

    @Override
    protected KeySerializer around(TypeSerializer<?>[] key) {
        return new KeySerializer(key);
    }

    @Override
    public StableKey createInstance() {
        return StableKey.NONE;
    }

    @Override
    public StableKey copy(StableKey key) {
        return new StableKey(key.hash(), part(0).copy(key.value()));
    }

    @Override
    public void serialize(StableKey key, DataOutputView out) throws IOException {
        out.writeInt(key.hash());
        part(0).serialize(key.value(), out);
    }

    @Override
    public StableKey deserialize(DataInputView in) throws IOException {
        return new StableKey(in.readInt(), part(0).deserialize(in));
    }

    @Override
    public TypeSerializerSnapshot<StableKey> snapshotConfiguration() {
        return new Snapshot(this);
    }

    /** Savepoints hold this class's name. */
    public static final class Snapshot extends VersionedSnapshot<StableKey> {
        /** Flink calls this on restore. */
        public Snapshot() {}

        Snapshot(KeySerializer serializer) {
            super(serializer);
        }

        @Override
        protected KeySerializer createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] key) {
            return new KeySerializer(key);
        }
    }
}
