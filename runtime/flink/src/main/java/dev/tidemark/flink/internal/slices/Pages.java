package dev.tidemark.flink.internal.slices;

import dev.tidemark.flink.internal.slices.Page.Link;
import dev.tidemark.flink.internal.types.Accumulator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Writes, reads and copies pages with the serializer of an {@link Accumulator}. The bytes are in savepoints. */
public final class Pages {
    /** The number of links stands above the bits of the number of entries, so a page without links is a timeline. */
    private static final int LINKS_SHIFT = Integer.SIZE;

    private Pages() {}

    public static <T> Page<T> empty() {
        return new Page<>(new Timeline<>(0));
    }

    public static void write(Page<?> page, TypeSerializer<Object> accumulators, DataOutputView out) throws IOException {
        Timelines.writeUnsigned((long) page.links.size() << LINKS_SHIFT | page.entries.size(), out);
        for (Link link : page.links) {
            out.writeLong(link.id());
            out.writeLong(link.start());
            out.writeLong(link.end());
            out.writeLong(link.firstLeafEnd());
            out.writeLong(link.pendingEnd());
            out.writeLong(link.freshEnd());
            out.writeBoolean(link.total() != null);
            if (link.total() != null) {
                accumulators.serialize(link.total(), out);
            }
        }
        Timelines.writeEntries(page.entries, accumulators, out);
    }

    public static <T> Page<T> read(TypeSerializer<Object> accumulators, DataInputView in) throws IOException {
        long sizes = Timelines.readUnsigned(in);
        int linkCount = (int) (sizes >>> LINKS_SHIFT);
        List<Link> links = linkCount == 0 ? List.of() : new ArrayList<>(linkCount);
        for (int i = 0; i < linkCount; i++) {
            links.add(new Link(
                    in.readLong(),
                    in.readLong(),
                    in.readLong(),
                    in.readLong(),
                    in.readLong(),
                    in.readLong(),
                    in.readBoolean() ? (Accumulator) accumulators.deserialize(in) : null));
        }
        return new Page<>(links, Timelines.readEntries((int) sizes, accumulators, in));
    }

    public static <T> Page<T> copy(Page<T> page, TypeSerializer<Object> accumulators) {
        List<Link> links = page.links.isEmpty() ? List.of() : new ArrayList<>(page.links.size());
        for (Link link : page.links) {
            links.add(link.total() == null ? link : link.withTotal((Accumulator) accumulators.copy(link.total())));
        }
        return new Page<>(links, Timelines.copy(page.entries, accumulators));
    }
}
