package dev.tidemark.flink;

import dev.tidemark.flink.internal.types.NestingSerializer;
import dev.tidemark.join.Either;
import dev.tidemark.join.Joined;
import dev.tidemark.window.Rolling;
import java.io.IOException;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/** Writes a value with two parts: a byte whose two lowest bits say which are present, and then those parts. */
@SuppressWarnings("NullAway") // Each kind knows which of its parts can be null.
final class PairSerializer extends NestingSerializer<Object> {
    private static final long serialVersionUID = 1L;

    /** Savepoints hold these names. */
    enum Kind {
        EITHER,
        JOINED,
        ROLLING
    }

    private final Kind kind;

    PairSerializer(Kind kind, TypeSerializer<?>... parts) {
        super(List.of(kind.name()), parts);
        this.kind = kind;
    }

    private @Nullable Object first(Object pair) {
        return switch (kind) {
            case EITHER -> ((Either<?, ?>) pair).isLeft() ? ((Either<?, ?>) pair).left() : null;
            case JOINED -> ((Joined<?, ?>) pair).left();
            case ROLLING -> ((Rolling<?, ?>) pair).event();
        };
    }

    private @Nullable Object second(Object pair) {
        return switch (kind) {
            case EITHER -> ((Either<?, ?>) pair).isLeft() ? null : ((Either<?, ?>) pair).right();
            case JOINED -> ((Joined<?, ?>) pair).right();
            case ROLLING -> ((Rolling<?, ?>) pair).value();
        };
    }

    private Object of(@Nullable Object first, @Nullable Object second) {
        return switch (kind) {
            case EITHER -> first != null ? Either.left(first) : Either.right(second);
            case JOINED -> new Joined<>(first, second);
            case ROLLING -> new Rolling<>(first, second);
        };
    }

    @Override
    public Object copy(Object from) {
        if (isImmutableType()) {
            return from;
        }
        Object first = first(from);
        Object second = second(from);
        return of(first == null ? null : part(0).copy(first), second == null ? null : part(1).copy(second));
    }

    @Override
    public void serialize(Object pair, DataOutputView out) throws IOException {
        Object first = first(pair);
        Object second = second(pair);
        out.writeByte((first == null ? 0 : 1) | (second == null ? 0 : 2));
        if (first != null) {
            part(0).serialize(first, out);
        }
        if (second != null) {
            part(1).serialize(second, out);
        }
    }

    @Override
    public Object deserialize(DataInputView in) throws IOException {
        int present = in.readByte();
        return of(
                (present & 1) == 0 ? null : part(0).deserialize(in),
                (present & 2) == 0 ? null : part(1).deserialize(in));
    }

    @Override
    public TypeSerializerSnapshot<Object> snapshotConfiguration() {
        return new Snapshot(this);
    }

    /** Savepoints hold this class's name. */
    public static final class Snapshot extends VersionedSnapshot<Object> {
        private Kind kind = Kind.EITHER;

        /** Flink calls this on restore. */
        public Snapshot() {}

        Snapshot(PairSerializer serializer) {
            super(serializer);
            kind = serializer.kind;
        }

        @Override
        protected void writeOuterSnapshot(DataOutputView out) throws IOException {
            out.writeUTF(kind.name());
        }

        @Override
        protected void readOuterSnapshot(int version, DataInputView in, ClassLoader loader) throws IOException {
            super.readOuterSnapshot(version, in, loader);
            kind = Kind.valueOf(in.readUTF());
        }

        @Override
        protected OuterSchemaCompatibility resolveOuterSchemaCompatibility(TypeSerializerSnapshot<Object> old) {
            return old instanceof Snapshot that && kind == that.kind
                    ? OuterSchemaCompatibility.COMPATIBLE_AS_IS
                    : OuterSchemaCompatibility.INCOMPATIBLE;
        }

        @Override
        protected PairSerializer createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] parts) {
            return new PairSerializer(kind, parts);
        }
    }
}
