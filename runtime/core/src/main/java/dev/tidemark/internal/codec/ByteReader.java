package dev.tidemark.internal.codec;

import dev.tidemark.internal.type.Unreadable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads what a {@link ByteWriter} wrote, and trusts none of it: no length or count can make it, or a caller that sizes
 * an array by one, take more than a fixed multiple of the input.
 */
public sealed class ByteReader permits ValueReader {
    private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

    private final List<byte[]> chunks;
    private int nextChunk;
    private byte[] buffer = {};
    private int position;
    private long inLaterChunks;

    /** Counts share one budget, or lists inside lists could each claim all that is left. */
    private long itemsLeft;

    /** Reads these chunks, which it does not change. */
    public ByteReader(List<byte[]> chunks) {
        this.chunks = chunks;
        this.inLaterChunks = chunks.stream().mapToLong(chunk -> chunk.length).sum();
        this.itemsLeft = inLaterChunks;
    }

    /** Refuses the input unless it holds. {@code otherwise} says what is wrong. */
    public final void require(boolean holds, String otherwise) {
        if (!holds) {
            throw Unreadable.damaged(otherwise);
        }
    }

    /** Returns the number of bytes that are not read yet. */
    public final long remaining() {
        return inLaterChunks + buffer.length - position;
    }

    /** Reads a byte, from 0 to 255. */
    public final int octet() {
        if (position == buffer.length) {
            nextChunk();
        }
        return buffer[position++] & 0xFF;
    }

    public final boolean flag() {
        return below(2) == 1;
    }

    public final int count() {
        int items = length(unsigned(), 1);
        itemsLeft -= items;
        require(itemsLeft >= 0, "it counts more items than it has bytes");
        return items;
    }

    /** Reads an unsigned number that must be less than {@code limit}. */
    public final int below(int limit) {
        long value = unsigned();
        require(value >= 0 && value < limit, "a number is out of range");
        return (int) value;
    }

    public final long number() {
        long folded = unsigned();
        return (folded >>> 1) ^ -(folded & 1);
    }

    /** Reads a number that must fit an {@code int}. */
    public final int integer() {
        long value = number();
        require(value == (int) value, "a number is out of range");
        return (int) value;
    }

    public final long unsigned() {
        long value = 0;
        for (int shift = 0; shift < 56; shift += 7) {
            int next = octet();
            value |= (next & 0x7FL) << shift;
            if (next < 0x80) {
                return value;
            }
        }
        return value | (long) octet() << 56;
    }

    public final long fixed(int bytes) {
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            value = value << 8 | octet();
        }
        return value;
    }

    public final String text() {
        long header = unsigned();
        if ((header & 1) == 1) {
            char[] characters = new char[length(header >>> 1, 2)];
            for (int i = 0; i < characters.length; i++) {
                characters[i] = (char) fixed(2);
            }
            return new String(characters);
        }
        int length = length(header >>> 1, 1);
        if (length > buffer.length - position) {
            return new String(take(length), StandardCharsets.ISO_8859_1);
        }
        position += length;
        return new String(buffer, position - length, length, StandardCharsets.ISO_8859_1);
    }

    /** Reads a count, and that many texts. */
    public final List<String> texts() {
        List<String> texts = new ArrayList<>();
        for (int left = count(); left > 0; left--) {
            texts.add(text());
        }
        return texts;
    }

    public final long[] numbers() {
        long[] numbers = new long[count()];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = number();
        }
        return numbers;
    }

    public final byte[] bytes() {
        return take(length(unsigned(), 1));
    }

    /** A place in the input. */
    record Position(int nextChunk, int inChunk, long inLaterChunks) {}

    final Position position() {
        return new Position(nextChunk, position, inLaterChunks);
    }

    final void moveTo(Position place) {
        nextChunk = place.nextChunk;
        buffer = nextChunk == 0 ? new byte[0] : chunks.get(nextChunk - 1);
        position = place.inChunk;
        inLaterChunks = place.inLaterChunks;
    }

    /** Lets what follows be counted a second time. */
    final void renewBudget() {
        itemsLeft = remaining();
    }

    private int length(long items, int bytesEach) {
        require(items >= 0 && items <= LONGEST_ARRAY && items * bytesEach <= remaining(), "a length runs past its end");
        return (int) items;
    }

    private byte[] take(int length) {
        byte[] bytes = new byte[length];
        for (int done = 0; done < length; ) {
            if (position == buffer.length) {
                nextChunk();
            }
            int step = Math.min(length - done, buffer.length - position);
            System.arraycopy(buffer, position, bytes, done, step);
            position += step;
            done += step;
        }
        return bytes;
    }

    private void nextChunk() {
        do {
            require(nextChunk < chunks.size(), "it ends in the middle of a value");
            buffer = chunks.get(nextChunk++);
        } while (buffer.length == 0);
        inLaterChunks -= buffer.length;
        position = 0;
    }
}
