package dev.tidemark.flink.internal.slices;

import dev.tidemark.flink.internal.types.Accumulator;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Writes, reads and copies timelines with the serializer of an {@link Accumulator}. The bytes are in savepoints. */
final class Timelines {
    private Timelines() {}

    static void write(Timeline<?> line, TypeSerializer<Object> accumulators, DataOutputView out) throws IOException {
        writeUnsigned(line.size(), out);
        writeEntries(line, accumulators, out);
    }

    /** Writes of each entry its start less the one before, its length, its marks and its accumulator. */
    static void writeEntries(Timeline<?> line, TypeSerializer<Object> accumulators, DataOutputView out)
            throws IOException {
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

    static <T> Timeline<T> read(TypeSerializer<Object> accumulators, DataInputView in) throws IOException {
        return readEntries(Math.toIntExact(readUnsigned(in)), accumulators, in);
    }

    static <T> Timeline<T> readEntries(int size, TypeSerializer<Object> accumulators, DataInputView in)
            throws IOException {
        Timeline<T> line = new Timeline<>(size);
        long start = 0;
        for (int i = 0; i < size; i++) {
            start += readUnsigned(in);
            line.load(
                    start,
                    start + readUnsigned(in),
                    readUnsigned(in),
                    ((Accumulator) accumulators.deserialize(in)).value);
        }
        return line;
    }

    static <T> Timeline<T> copy(Timeline<T> line, TypeSerializer<Object> accumulators) {
        Timeline<T> copy = new Timeline<>(line.size());
        for (int i = line.head(); i < line.tail(); i++) {
            Accumulator holder = (Accumulator) accumulators.copy(new Accumulator(line.accumulator(i)));
            copy.load(line.start(i), line.end(i), line.marks(i), holder.value);
        }
        return copy;
    }

    /** Seven bits a byte, the lowest first; the high bit says that more follow. */
    static void writeUnsigned(long number, DataOutputView out) throws IOException {
        long rest = number;
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            out.writeByte((int) rest | 0x80);
        }
        out.writeByte((int) rest);
    }

    static long readUnsigned(DataInputView in) throws IOException {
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
