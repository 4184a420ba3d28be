package dev.tidemark.flink;

import dev.tidemark.flink.internal.slices.KeyWindows;
import dev.tidemark.flink.internal.slices.Timeline;
import dev.tidemark.flink.internal.slices.Timelines;
import dev.tidemark.flink.internal.types.NestingSerializer;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Writes a key's timeline, how far it has fired, its timer, and any windows that it inherited. */
final class KeyWindowsSerializer<T> extends NestingSerializer<KeyWindows<T>> {
    private static final long serialVersionUID = 1L;

    KeyWindowsSerializer(TypeSerializer<?>... accumulator) {
        super(accumulator);
    }

    @Override
    protected KeyWindowsSerializer<T> around(TypeSerializer<?>[] accumulator) {
        return new KeyWindowsSerializer<>(accumulator);
    }

    @Override
    public KeyWindows<T> createInstance() {
        return new KeyWindows<>(Timelines.empty());
    }

    @Override
    public KeyWindows<T> copy(KeyWindows<T> from) {
        KeyWindows<T> copy = new KeyWindows<>(Timelines.copy(from.line, part(0)));
        copy.firedThrough = from.firedThrough;
        copy.timer = from.timer;
        copy.inherited = from.inherited == null ? null : Timelines.copy(from.inherited, part(0));
        return copy;
    }

    @Override
    public void serialize(KeyWindows<T> windows, DataOutputView out) throws IOException {
        Timelines.write(windows.line, part(0), out);
        out.writeLong(windows.firedThrough);
        out.writeLong(windows.timer);
        Timelines.write(windows.inherited == null ? Timelines.empty() : windows.inherited, part(0), out);
    }

    @Override
    public KeyWindows<T> deserialize(DataInputView in) throws IOException {
        KeyWindows<T> windows = new KeyWindows<>(Timelines.read(part(0), in));
        windows.firedThrough = in.readLong();
        windows.timer = in.readLong();
        Timeline<T> inherited = Timelines.read(part(0), in);
        windows.inherited = inherited.isEmpty() ? null : inherited;
        return windows;
    }

    @Override
    public TypeSerializerSnapshot<KeyWindows<T>> snapshotConfiguration() {
        return new Snapshot<>(this);
    }

    /** Savepoints hold this class's name. */
    public static final class Snapshot<T> extends VersionedSnapshot<KeyWindows<T>> {
        /** Flink calls this on restore. */
        public Snapshot() {}

        Snapshot(KeyWindowsSerializer<T> serializer) {
            super(serializer);
        }

        @Override
        protected KeyWindowsSerializer<T> createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] accumulator) {
            return new KeyWindowsSerializer<>(accumulator);
        }
    }
}
