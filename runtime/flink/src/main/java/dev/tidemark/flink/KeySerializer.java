package dev.tidemark.flink;

import dev.tidemark.flink.internal.platform.ChangedState;
import dev.tidemark.flink.internal.types.KeyBytes;
import dev.tidemark.flink.internal.types.KeySerializerCaller;
import dev.tidemark.flink.internal.types.NestingSerializer;
import dev.tidemark.flink.internal.types.StableKey;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/** Writes the hash as an {@code int}, then the key. With the hash at hand, reading a key needs no hashing. */
final class KeySerializer extends NestingSerializer<StableKey> {
    private static final long serialVersionUID = 1L;

    /** How the sets and maps inside a key are written. */
    private enum Order {
        /** Sorted, unless the state to be restored says otherwise. */
        SORTED,
        /** Sorted, although the restored state was not: the heap backend has read all its keys and kept no bytes. */
        RESORTED,
        /** As they come. RocksDB keeps the bytes of restored keys, and would not find them under sorted ones. */
        UNSORTED
    }

    private Order order;
    private transient @Nullable KeyBytes bytes;

    KeySerializer(TypeSerializer<?>... key) {
        this(key, Order.SORTED);
    }

    private KeySerializer(TypeSerializer<?>[] key, Order order) {
        super(key);
        this.order = order;
    }

    @Override
    protected KeySerializer around(TypeSerializer<?>[] key) {
        return new KeySerializer(key, order);
    }

    @Override
    public StableKey copy(StableKey key) {
        return new StableKey(key.hash(), part(0).copy(key.value()), key.stored());
    }

    @Override
    public void serialize(StableKey key, DataOutputView out) throws IOException {
        out.writeInt(key.hash());
        bytes().write(key, out);
    }

    @Override
    public StableKey deserialize(DataInputView in) throws IOException {
        return bytes().read(in.readInt(), in);
    }

    private KeyBytes bytes() {
        if (bytes == null) {
            bytes = order == Order.UNSORTED ? KeyBytes.unsorted(part(0)) : KeyBytes.sorted(part(0));
        }
        return bytes;
    }

    @Override
    public TypeSerializerSnapshot<StableKey> snapshotConfiguration() {
        return order != Order.UNSORTED && KeyBytes.holdsSetOrMap(part(0))
                ? new SortedSnapshot(this)
                : new Snapshot(this);
    }

    /** Flink would refuse as well, with both serializers and no way on. */
    private static TypeSerializerSchemaCompatibility<StableKey> unlessChanged(
            TypeSerializerSchemaCompatibility<StableKey> verdict) {
        if (verdict.isIncompatible() || verdict.isCompatibleAfterMigration()) {
            throw new IllegalStateException(
                    "The type of the job's key has changed since the savepoint or checkpoint was taken. Flink finds"
                            + " state by the bytes of its key, so a key may only reorder its fields. "
                            + ChangedState.NEW_UID);
        }
        return verdict;
    }

    /** Of a key without sets and maps, or with unsorted ones. Savepoints hold this class's name. */
    public static final class Snapshot extends VersionedSnapshot<StableKey> {
        /** Flink calls this on restore. */
        public Snapshot() {}

        Snapshot(KeySerializer serializer) {
            super(serializer);
        }

        @Override
        protected KeySerializer createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] key) {
            return new KeySerializer(key, Order.UNSORTED);
        }

        @Override
        public TypeSerializerSchemaCompatibility<StableKey> resolveSchemaCompatibility(
                TypeSerializerSnapshot<StableKey> old) {
            return unlessChanged(super.resolveSchemaCompatibility(old));
        }
    }

    /** Of a key with sorted sets or maps. Savepoints hold this class's name. */
    public static final class SortedSnapshot extends VersionedSnapshot<StableKey> {
        private final @Nullable KeySerializer current;

        /** Flink calls this on restore. */
        public SortedSnapshot() {
            current = null;
        }

        SortedSnapshot(KeySerializer serializer) {
            super(serializer);
            current = serializer;
        }

        @Override
        protected KeySerializer createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] key) {
            return new KeySerializer(key, current == null ? Order.SORTED : current.order);
        }

        @Override
        protected OuterSchemaCompatibility resolveOuterSchemaCompatibility(TypeSerializerSnapshot<StableKey> old) {
            return old instanceof Snapshot
                    ? OuterSchemaCompatibility.COMPATIBLE_AS_IS
                    : super.resolveOuterSchemaCompatibility(old);
        }

        @Override
        public TypeSerializerSchemaCompatibility<StableKey> resolveSchemaCompatibility(
                TypeSerializerSnapshot<StableKey> old) {
            // The serializer is changed in place, since Flink 2 gives its timers this one and never a reconfigured one.
            // The backend asks first. Later questions are about the timers, whose keys must be written alike.
            if (old instanceof Snapshot && current != null && current.order == Order.SORTED) {
                // Unsorted keys are right for every backend, so they are the choice in doubt.
                current.order = KeySerializerCaller.restoresToHeap() ? Order.RESORTED : Order.UNSORTED;
                current.bytes = null;
            }
            return unlessChanged(super.resolveSchemaCompatibility(old));
        }
    }
}
