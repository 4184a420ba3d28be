package dev.tidemark.flink.internal.types;

import dev.tidemark.flink.internal.platform.ChangedState;
import dev.tidemark.internal.codec.ByteWriter;
import dev.tidemark.internal.codec.ValueReader;
import dev.tidemark.internal.codec.ValueWriter;
import dev.tidemark.internal.codec.Vocabulary;
import dev.tidemark.internal.type.Declared;
import dev.tidemark.internal.type.Unreadable;
import dev.tidemark.internal.type.Unstorable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Writes the values that Flink has no serializer for, such as a {@code UUID}, a {@code Duration}, a set or a sealed
 * interface, as a pipeline's snapshot does: a length, the table of the user's types in the value, and the value.
 */
final class PlainSerializer extends NestingSerializer<Object> {
    private static final long serialVersionUID = 1L;

    private final boolean scalar;

    /** Takes the name of the declared type. */
    PlainSerializer(String declared) {
        super(List.of(declared), new TypeSerializer<?>[0]);
        scalar = isScalar(declared);
    }

    /** Returns whether values of this type are immutable, and lose nothing when they are turned into text. */
    static boolean isScalar(String declared) {
        return declared.equals(UUID.class.getName()) || declared.matches("java\\.time\\.[A-Z]\\w+");
    }

    @Override
    public boolean isImmutableType() {
        return scalar;
    }

    @Override
    public @Nullable Object copy(Object from) {
        return scalar ? from : read(write(from));
    }

    @Override
    public void serialize(Object value, DataOutputView out) throws IOException {
        List<byte[]> chunks = write(value);
        out.writeInt(chunks.stream().mapToInt(chunk -> chunk.length).sum());
        for (byte[] chunk : chunks) {
            out.write(chunk);
        }
    }

    @Override
    public @Nullable Object deserialize(DataInputView in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return read(List.of(bytes));
    }

    private List<byte[]> write(Object value) {
        ValueWriter values = new ValueWriter(vocabulary());
        values.assumeUnchanging();
        try {
            values.value(value, Declared.ANY);
        } catch (Unstorable e) {
            throw new IllegalArgumentException(
                    "A summary holds a " + value.getClass().getName() + " that is declared as "
                            + lines().get(0)
                            + ", and Flink could write it only with Kryo. Declare the member with its own class,"
                            + " or use records, enums, text, numbers, times and collections of them.",
                    e);
        }
        ByteWriter table = new ByteWriter();
        values.describeTypes(table);
        List<byte[]> chunks = new ArrayList<>(table.chunks());
        chunks.addAll(values.chunks());
        return chunks;
    }

    private @Nullable Object read(List<byte[]> chunks) {
        try {
            ValueReader in = new ValueReader(chunks);
            in.readTypes(vocabulary());
            return in.value(Declared.ANY);
        } catch (Unreadable e) {
            throw new IllegalStateException(
                    "A stored " + lines().get(0) + " cannot be read, since " + e.getMessage(), e);
        }
    }

    /** Flink gives its task threads the job's class loader. */
    private static Vocabulary vocabulary() {
        return new Vocabulary(
                List.of(),
                Stream.of(Thread.currentThread().getContextClassLoader(), PlainSerializer.class.getClassLoader())
                        .filter(Objects::nonNull)
                        .toList());
    }

    @Override
    public TypeSerializerSnapshot<Object> snapshotConfiguration() {
        return new Snapshot(this);
    }

    /** Savepoints hold this class's name. */
    public static final class Snapshot extends DescribedSnapshot<Object> {
        /** Flink calls this on restore. */
        public Snapshot() {}

        Snapshot(PlainSerializer serializer) {
            super(serializer);
        }

        @Override
        TypeSerializerSchemaCompatibility<Object> afterChange(DescribedSnapshot<Object> old) {
            throw ChangedState.refusal(
                    "The type of a value in a summary has", old.lines(), lines(), ChangedState.NEW_UID);
        }

        @Override
        protected PlainSerializer createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] none) {
            return new PlainSerializer(lines().get(0));
        }
    }
}
