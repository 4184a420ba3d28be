package dev.tidemark.flink;

import dev.tidemark.flink.internal.slices.KeyWindows;
import dev.tidemark.flink.internal.slices.Page;
import dev.tidemark.flink.internal.slices.PageFormat;
import dev.tidemark.flink.internal.types.NestingSerializer;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Writes the root of a key's timeline, how far it has fired, its timer, and any windows that it inherited. */
final class KeyWindowsSerializer<T> extends NestingSerializer<KeyWindows<T>> {
    private static final long serialVersionUID = 1L;

    KeyWindowsSerializer(TypeSerializer<?>... accumulator) {
        super(accumulator);
    }

    @Override
    public KeyWindows<T> copy(KeyWindows<T> from) {
        KeyWindows<T> copy = new KeyWindows<>(PageFormat.copy(from.line, part(0)));
        copy.firedThrough = from.firedThrough;
        copy.timer = from.timer;
        copy.wholeWindows = from.wholeWindows == null ? null : PageFormat.copy(from.wholeWindows, part(0));
        return copy;
    }

    @Override
    public void serialize(KeyWindows<T> windows, DataOutputView out) throws IOException {
        PageFormat.write(windows.line, part(0), out);
        out.writeLong(windows.firedThrough);
        out.writeLong(windows.timer);
        PageFormat.write(windows.wholeWindows == null ? PageFormat.empty() : windows.wholeWindows, part(0), out);
    }

    @Override
    public KeyWindows<T> deserialize(DataInputView in) throws IOException {
        KeyWindows<T> windows = new KeyWindows<>(PageFormat.read(part(0), in));
        windows.firedThrough = in.readLong();
        windows.timer = in.readLong();
        Page<T> wholeWindows = PageFormat.read(part(0), in);
        windows.wholeWindows = wholeWindows.isEmpty() ? null : wholeWindows;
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

        /** Version 2 may link to pages. */
        @Override
        protected int getCurrentOuterSnapshotVersion() {
            return 2;
        }

        @Override
        protected KeyWindowsSerializer<T> createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] accumulator) {
            return new KeyWindowsSerializer<>(accumulator);
        }
    }
}
