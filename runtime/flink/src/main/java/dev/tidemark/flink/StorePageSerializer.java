package dev.tidemark.flink;

import dev.tidemark.flink.internal.steps.StorePage;
import dev.tidemark.flink.internal.types.NestingSerializer;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Writes whether a page is a leaf, its highest id, and a byte with its number of entries. Each entry is its time, and then
 * the id of a child or, in a leaf, a byte of flags and the value.
 */
final class StorePageSerializer extends NestingSerializer<StorePage> {
    private static final long serialVersionUID = 1L;

    private static final int PRESENT = 1;
    private static final int MARKED = 2;

    StorePageSerializer(TypeSerializer<?>... value) {
        super(value);
    }

    @Override
    public boolean isImmutableType() {
        return false;
    }

    @Override
    public StorePage copy(StorePage from) {
        @Nullable Object[] items = from.items().clone();
        for (int i = 0; from.leaf() && i < items.length; i++) {
            items[i] = items[i] == null ? null : part(0).copy(items[i]);
        }
        return new StorePage(from.leaf(), from.highestId(), from.times().clone(), items, from.marks());
    }

    @Override
    public void serialize(StorePage page, DataOutputView out) throws IOException {
        out.writeBoolean(page.leaf());
        out.writeLong(page.highestId());
        out.writeByte(page.times().length);
        for (int i = 0; i < page.times().length; i++) {
            out.writeLong(page.times()[i]);
            Object item = page.items()[i];
            if (!page.leaf()) {
                out.writeLong(page.childId(i));
                continue;
            }
            out.writeByte((item == null ? 0 : PRESENT) | ((page.marks() >>> i & 1) == 0 ? 0 : MARKED));
            if (item != null) {
                part(0).serialize(item, out);
            }
        }
    }

    @Override
    public StorePage deserialize(DataInputView in) throws IOException {
        boolean leaf = in.readBoolean();
        long highestId = in.readLong();
        long[] times = new long[in.readUnsignedByte()];
        @Nullable Object[] items = new Object[times.length];
        long marks = 0;
        for (int i = 0; i < times.length; i++) {
            times[i] = in.readLong();
            if (!leaf) {
                items[i] = in.readLong();
                continue;
            }
            int flags = in.readByte();
            marks |= (flags & MARKED) == 0 ? 0 : 1L << i;
            items[i] = (flags & PRESENT) == 0 ? null : part(0).deserialize(in);
        }
        return new StorePage(leaf, highestId, times, items, marks);
    }

    @Override
    public TypeSerializerSnapshot<StorePage> snapshotConfiguration() {
        return new Snapshot(this);
    }

    /** Savepoints hold this class's name. */
    public static final class Snapshot extends VersionedSnapshot<StorePage> {
        /** Flink calls this on restore. */
        public Snapshot() {}

        Snapshot(StorePageSerializer serializer) {
            super(serializer);
        }

        @Override
        protected StorePageSerializer createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] value) {
            return new StorePageSerializer(value);
        }
    }
}
