package dev.tidemark.flink.internal.types;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.api.common.typeutils.CompositeTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/** The base of serializers that write a few fields themselves, and leave the user's values to nested ones, the parts. */
public abstract class NestingSerializer<T> extends TypeSerializer<T> implements Cloneable {
    private static final long serialVersionUID = 1L;

    private TypeSerializer<?>[] parts;
    private boolean immutable;

    /** Lines of text that fix the layout, beside the parts. */
    private final String[] lines;

    protected NestingSerializer(TypeSerializer<?>[] parts) {
        this(List.of(), parts);
    }

    protected NestingSerializer(List<String> lines, TypeSerializer<?>[] parts) {
        this.lines = lines.toArray(String[]::new);
        setParts(parts);
    }

    private void setParts(TypeSerializer<?>[] newParts) {
        parts = newParts.clone();
        immutable = Arrays.stream(newParts).allMatch(TypeSerializer::isImmutableType);
    }

    /** Returns a serializer like this one around other parts. A subclass with fields that change must override it. */
    @SuppressWarnings("unchecked") // A clone has the same class.
    protected NestingSerializer<T> around(TypeSerializer<?>[] newParts) {
        try {
            NestingSerializer<T> copy = (NestingSerializer<T>) clone();
            copy.setParts(newParts);
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new LinkageError("This class is Cloneable", e);
        }
    }

    @SuppressWarnings("unchecked") // Each subclass knows what its parts are for.
    protected final TypeSerializer<Object> part(int index) {
        return (TypeSerializer<Object>) parts[index];
    }

    public final List<String> lines() {
        return List.of(lines);
    }

    /** Returns null, as Flink's serializer of records does. Flink only passes it back for reuse, which none of ours needs. */
    @Override
    public @Nullable T createInstance() {
        return null;
    }

    protected final int partCount() {
        return parts.length;
    }

    @Override
    public final TypeSerializer<T> duplicate() {
        return around(Arrays.stream(parts).map(TypeSerializer::duplicate).toArray(TypeSerializer<?>[]::new));
    }

    @Override
    public boolean isImmutableType() {
        return immutable;
    }

    /** Part of the format too: Flink lays out the keys of a savepoint by whether their length varies. */
    @Override
    public final int getLength() {
        return -1;
    }

    @Override
    public final T copy(T from, T reuse) {
        return copy(from);
    }

    @Override
    public final void copy(DataInputView source, DataOutputView target) throws IOException {
        serialize(deserialize(source), target);
    }

    @Override
    public final T deserialize(T reuse, DataInputView source) throws IOException {
        return deserialize(source);
    }

    @Override
    @SuppressWarnings("EqualsGetClass")
    public final boolean equals(@Nullable Object other) {
        return other instanceof NestingSerializer<?> that
                && that.getClass() == getClass()
                && Arrays.equals(parts, that.parts)
                && Arrays.equals(lines, that.lines);
    }

    @Override
    public final int hashCode() {
        return 31 * Arrays.hashCode(parts) + Arrays.hashCode(lines);
    }

    @Override
    public String toString() {
        return getClass().getSimpleName() + Arrays.toString(parts);
    }

    /** Flink's composite snapshot, which lets the user's types evolve, with our format version. */
    public abstract static class VersionedSnapshot<T> extends CompositeTypeSerializerSnapshot<T, NestingSerializer<T>> {
        protected VersionedSnapshot() {}

        protected VersionedSnapshot(NestingSerializer<T> serializer) {
            super(serializer);
        }

        /** The version of the format. A serializer reads all its earlier formats as they are. */
        @Override
        protected int getCurrentOuterSnapshotVersion() {
            return 1;
        }

        @Override
        protected final TypeSerializer<?>[] getNestedSerializers(NestingSerializer<T> serializer) {
            return serializer.parts;
        }

        @Override
        protected void readOuterSnapshot(int version, DataInputView in, ClassLoader loader) throws IOException {
            int newest = getCurrentOuterSnapshotVersion();
            if (version < 1 || version > newest) {
                throw new IOException(
                        "The savepoint has Tidemark state of format " + version + ", and this release reads " + newest
                                + "; run the job with the release that wrote it, or a later one");
            }
        }

        @Override
        protected OuterSchemaCompatibility resolveOuterSchemaCompatibility(TypeSerializerSnapshot<T> old) {
            return old.getClass() == getClass()
                    ? OuterSchemaCompatibility.COMPATIBLE_AS_IS
                    : OuterSchemaCompatibility.INCOMPATIBLE;
        }
    }
}
