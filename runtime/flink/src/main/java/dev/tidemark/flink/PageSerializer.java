package dev.tidemark.flink;

import dev.tidemark.flink.internal.slices.Page;
import dev.tidemark.flink.internal.slices.PageFormat;
import dev.tidemark.flink.internal.types.NestingSerializer;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Writes one page of a key's older slices or sessions. */
final class PageSerializer<T> extends NestingSerializer<Page<T>> {
    private static final long serialVersionUID = 1L;

    PageSerializer(TypeSerializer<?>... accumulator) {
        super(accumulator);
    }

    @Override
    public Page<T> copy(Page<T> from) {
        return PageFormat.copy(from, part(0));
    }

    @Override
    public void serialize(Page<T> page, DataOutputView out) throws IOException {
        PageFormat.write(page, part(0), out);
    }

    @Override
    public Page<T> deserialize(DataInputView in) throws IOException {
        return PageFormat.read(part(0), in);
    }

    @Override
    public TypeSerializerSnapshot<Page<T>> snapshotConfiguration() {
        return new Snapshot<>(this);
    }

    /** Savepoints hold this class's name. */
    public static final class Snapshot<T> extends VersionedSnapshot<Page<T>> {
        /** Flink calls this on restore. */
        public Snapshot() {}

        Snapshot(PageSerializer<T> serializer) {
            super(serializer);
        }

        @Override
        protected PageSerializer<T> createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] accumulator) {
            return new PageSerializer<>(accumulator);
        }
    }
}
