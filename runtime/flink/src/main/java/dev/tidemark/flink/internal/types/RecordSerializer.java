package dev.tidemark.flink.internal.types;

import dev.tidemark.flink.internal.platform.ChangedState;
import dev.tidemark.internal.type.FieldAccess;
import dev.tidemark.internal.type.FieldMapping;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Writes a summary, or a record inside one, whether it is public or not. Each component that is no primitive has a byte
 * before it: 0 for null, 1 for a value, 2 for an empty optional. An optional is written by the serializer of its contents.
 */
final class RecordSerializer extends NestingSerializer<Object> {
    private static final long serialVersionUID = 1L;

    static final int NULL = 0;
    static final int PRESENT = 1;
    static final int EMPTY = 2;

    private final FieldAccess access;

    /** Whether a restore may give a new component its default. That of a summary would be a figure without its events. */
    private final boolean mayGain;

    RecordSerializer(FieldAccess access, boolean mayGain, TypeSerializer<?>... components) {
        super(describe(access), components);
        this.access = access;
        this.mayGain = mayGain;
    }

    static List<String> describe(FieldAccess access) {
        return Stream.concat(Stream.of(access.type().getName()), access.signature().stream())
                .toList();
    }

    @Override
    public Object copy(Object from) {
        if (isImmutableType()) {
            return from;
        }
        @Nullable Object[] values = new Object[partCount()];
        for (int i = 0; i < values.length; i++) {
            Object value = access.get(from, i);
            Object contents = unwrap(access.typeOf(i), value);
            values[i] = contents == null ? value : wrap(access.typeOf(i), part(i).copy(contents));
        }
        return access.create(values);
    }

    @Override
    public void serialize(Object from, DataOutputView out) throws IOException {
        for (int i = 0; i < partCount(); i++) {
            Object value = access.get(from, i);
            Object contents = unwrap(access.typeOf(i), value);
            if (!access.typeOf(i).isPrimitive()) {
                out.writeByte(value == null ? NULL : contents == null ? EMPTY : PRESENT);
            }
            if (contents != null) {
                part(i).serialize(contents, out);
            }
        }
    }

    @Override
    public Object deserialize(DataInputView in) throws IOException {
        @Nullable Object[] values = new Object[partCount()];
        for (int i = 0; i < values.length; i++) {
            int holds = access.typeOf(i).isPrimitive() ? PRESENT : in.readByte();
            values[i] = holds == NULL ? null : wrap(access.typeOf(i), holds == EMPTY ? null : part(i).deserialize(in));
        }
        return access.create(values);
    }

    /** Returns the contents of a component that is declared as an optional, or null if it is empty. Others stay. */
    static @Nullable Object unwrap(Class<?> declared, @Nullable Object value) {
        if (declared == OptionalInt.class && value instanceof OptionalInt number) {
            return number.isPresent() ? number.getAsInt() : null;
        }
        if (declared == OptionalLong.class && value instanceof OptionalLong number) {
            return number.isPresent() ? number.getAsLong() : null;
        }
        if (declared == OptionalDouble.class && value instanceof OptionalDouble number) {
            return number.isPresent() ? number.getAsDouble() : null;
        }
        return declared == Optional.class && value instanceof Optional<?> optional ? optional.orElse(null) : value;
    }

    /** Undoes {@link #unwrap}. */
    static @Nullable Object wrap(Class<?> declared, @Nullable Object contents) {
        if (declared == OptionalInt.class) {
            return contents == null ? OptionalInt.empty() : OptionalInt.of((Integer) contents);
        }
        if (declared == OptionalLong.class) {
            return contents == null ? OptionalLong.empty() : OptionalLong.of((Long) contents);
        }
        if (declared == OptionalDouble.class) {
            return contents == null ? OptionalDouble.empty() : OptionalDouble.of((Double) contents);
        }
        return declared == Optional.class ? Optional.ofNullable(contents) : contents;
    }

    @Override
    public TypeSerializerSnapshot<Object> snapshotConfiguration() {
        return new Snapshot(this);
    }

    /** Savepoints hold this class's name. */
    public static final class Snapshot extends DescribedSnapshot<Object> {
        private Class<?> type = Record.class;
        private boolean mayGain;

        /** Flink calls this on restore. */
        public Snapshot() {}

        Snapshot(RecordSerializer serializer) {
            super(serializer);
            type = serializer.access.type();
            mayGain = serializer.mayGain;
        }

        @Override
        TypeSerializerSchemaCompatibility<Object> afterChange(DescribedSnapshot<Object> old) {
            FieldAccess access = new FieldAccess(type);
            FieldMapping mapping = ChangedRecordSerializer.mappingTo(access, old.lines());
            if (mapping.adds() && !mayGain) {
                throw ChangedState.needsKeepWhatFits(
                        "The summary " + type.getName() + ", whose results are in the job's state, has",
                        old.lines(),
                        lines());
            }
            for (int stored = 0; stored < mapping.storedSize(); stored++) {
                int target = mapping.targetOf(stored);
                boolean sameType = target != FieldMapping.REMOVED
                        && old.lines().get(stored + 1).equals(lines().get(target + 1));
                if (sameType && !partFits(target, old, stored)) {
                    return TypeSerializerSchemaCompatibility.incompatible();
                }
            }
            return TypeSerializerSchemaCompatibility.compatibleAfterMigration();
        }

        @Override
        protected void readOuterSnapshot(int version, DataInputView in, ClassLoader loader) throws IOException {
            super.readOuterSnapshot(version, in, loader);
            try {
                type = Class.forName(lines().get(0), false, loader);
            } catch (ClassNotFoundException e) {
                // Flink reads all snapshots of an operator, also of state that the job turns out not to ask for.
                type = Record.class;
            }
        }

        @Override
        protected NestingSerializer<Object> createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] components) {
            if (!type.isRecord()) {
                throw new IllegalStateException(
                        "The savepoint holds the record " + lines().get(0) + ", and the job has no such record now."
                                + " Flink reads state before it knows the job, so it cannot follow a new name. "
                                + ChangedState.NEW_UID);
            }
            FieldAccess access = new FieldAccess(type);
            return describe(access).equals(lines())
                    ? new RecordSerializer(access, mayGain, components)
                    : new ChangedRecordSerializer(access, lines(), components);
        }
    }
}
