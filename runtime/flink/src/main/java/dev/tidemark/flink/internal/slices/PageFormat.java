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
public final class PageFormat {
    /** The number of links stands above the bits of the number of entries, so a page without links is a timeline. */
    private static final int LINKS_SHIFT = Integer.SIZE;

    private PageFormat() {}

    public static <T> Page<T> empty() {
        return new Page<>(new Timeline<>(0));
    }

    public static void write(Page<?> page, TypeSerializer<Object> accumulators, DataOutputView out) throws IOException {
        writeUnsigned((long) page.links.size() << LINKS_SHIFT | page.entries.size(), out);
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
        // Of each entry: its start less the one before, its length, its marks and its accumulator.
        Timeline<?> line = page.entries;
        Accumulator holder = new Accumulator(null);
        long previous = 0;
        for (int i = line.head(); i < line.tail(); i++) {
            writeUnsigned(line.start(i) - previous, out);
            writeUnsigned(line.end(i) - line.start(i), out);
            writeUnsigned(line.marks(i), out);
            holder.value = line.accumulator(i);
            accumulators.serialize(holder, out);
            previous = line.start(i);
        }
    }

    public static <T> Page<T> read(TypeSerializer<Object> accumulators, DataInputView in) throws IOException {
        long sizes = readUnsigned(in);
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
        Timeline<T> line = new Timeline<>((int) sizes);
        long start = 0;
        for (int i = 0; i < (int) sizes; i++) {
            start += readUnsigned(in);
            long end = start + readUnsigned(in);
            line.load(start, end, readUnsigned(in), ((Accumulator) accumulators.deserialize(in)).value);
        }
        return new Page<>(links, line);
    }

    public static <T> Page<T> copy(Page<T> page, TypeSerializer<Object> accumulators) {
        List<Link> links = page.links.isEmpty() ? List.of() : new ArrayList<>(page.links.size());
        for (Link link : page.links) {
            links.add(link.total() == null ? link : link.withTotal((Accumulator) accumulators.copy(link.total())));
        }
        Timeline<T> line = page.entries;
        Timeline<T> copy = new Timeline<>(line.size());
        for (int i = line.head(); i < line.tail(); i++) {
            Accumulator holder = (Accumulator) accumulators.copy(new Accumulator(line.accumulator(i)));
            copy.load(line.start(i), line.end(i), line.marks(i), holder.value);
        }
        return new Page<>(links, copy);
    }

    /** Seven bits a byte, the lowest first; the high bit says that more follow. */
    private static void writeUnsigned(long number, DataOutputView out) throws IOException {
        long rest = number;
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            out.writeByte((int) rest | 0x80);
        }
        out.writeByte((int) rest);
    }

    private static long readUnsigned(DataInputView in) throws IOException {
        long number = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = in.readByte();
            number |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return number;
            }
        }
    }
}
