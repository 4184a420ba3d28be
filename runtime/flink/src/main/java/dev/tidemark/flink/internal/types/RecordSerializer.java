package dev.tidemark.flink.internal.types;

import java.io.IOException;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Writes a summary, or a record inside one, whether it is public or not. Each component that is no primitive has a byte
 * before it: 0 for null, 1 for a value, 2 for an empty optional. The part of an optional is for what it holds.
 */
final class RecordSerializer extends DescribedSerializer<Object> {
    private static final long serialVersionUID = 1L;

    private static final int NULL = 0;
    private static final int PRESENT = 1;
    private static final int EMPTY = 2;

    private final Class<?> type;
    private transient @Nullable RecordAccess access;

    RecordSerializer(Class<?> type, TypeSerializer<?>[] components) {
        super(RecordAccess.of(type).lines(), components);
        this.type = type;
    }

    private RecordAccess access() {
        if (access == null) {
            access = RecordAccess.of(type);
        }
        return access;
    }

    @Override
    protected RecordSerializer around(TypeSerializer<?>[] components) {
        return new RecordSerializer(type, components);
    }

    /** Returns null, as Flink's serializer of records does: the record's constructor may refuse made-up values. */
    @Override
    public @Nullable Object createInstance() {
        return null;
    }

    @Override
    public Object copy(Object from) {
        if (isImmutableType()) {
            return from;
        }
        RecordAccess record = access();
        @Nullable Object[] values = new Object[partCount()];
        for (int i = 0; i < values.length; i++) {
            Object value = record.get(from, i);
            Object contents = RecordAccess.contents(value, record.isOptional(i));
            values[i] = contents == null ? value : record.wrap(i, part(i).copy(contents));
        }
        return record.create(values);
    }

    @Override
    public void serialize(Object from, DataOutputView out) throws IOException {
        RecordAccess record = access();
        for (int i = 0; i < partCount(); i++) {
            Object value = record.get(from, i);
            Object contents = RecordAccess.contents(value, record.isOptional(i));
            if (!record.isPrimitive(i)) {
                out.writeByte(value == null ? NULL : contents == null ? EMPTY : PRESENT);
            }
            if (contents != null) {
                part(i).serialize(contents, out);
            }
        }
    }

    @Override
    public Object deserialize(DataInputView in) throws IOException {
        RecordAccess record = access();
        @Nullable Object[] values = new Object[partCount()];
        for (int i = 0; i < values.length; i++) {
            int holds = record.isPrimitive(i) ? PRESENT : in.readByte();
            values[i] = holds == NULL ? null : record.wrap(i, holds == EMPTY ? null : part(i).deserialize(in));
        }
        return record.create(values);
    }

    @Override
    public TypeSerializerSnapshot<Object> snapshotConfiguration() {
        return new Snapshot(this);
    }

    /** Savepoints hold this class's name. */
    public static final class Snapshot extends DescribedSnapshot<Object> {
        private Class<?> type = Record.class;

        /** Flink calls this on restore. */
        public Snapshot() {}

        Snapshot(RecordSerializer serializer) {
            super(serializer);
            type = serializer.type;
        }

        @Override
        String subject() {
            return "The record " + lines().get(0) + " has";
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
        protected RecordSerializer createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] components) {
            List<String> now = type.isRecord() ? RecordAccess.of(type).lines() : List.of();
            if (!now.equals(lines())) {
                throw changed(subject(), lines(), now);
            }
            return new RecordSerializer(type, components);
        }
    }
}
