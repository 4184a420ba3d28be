package dev.tidemark.internal.snapshot;

import dev.tidemark.internal.codec.ByteReader;
import dev.tidemark.internal.type.Unreadable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * What surrounds a snapshot's content: a header with the format and the length, and a checksum after each block. So a
 * reader stops at the first bad block, and never allocates for a length that it has only been told.
 */
public final class Frame {
    /** The format that this release writes, and the newest that it reads. */
    public static final int FORMAT = 1;

    /** For a source whose size is not known. */
    public static final long UNKNOWN_SIZE = -1;

    private static final byte[] MAGIC = {'T', 'I', 'D', 'E', 'M', 'A', 'R', 'K'};
    private static final int CHECKSUM = Integer.BYTES;
    private static final int HEADER = MAGIC.length + Integer.BYTES + Long.BYTES + CHECKSUM;
    private static final int BLOCK = 1 << 16;

    private Frame() {}

    /** Returns how many bytes {@link #write} writes. */
    public static long size(List<byte[]> content) {
        return size(new ByteReader(content).remaining());
    }

    private static long size(long length) {
        return HEADER + length + CHECKSUM * ((length + BLOCK - 1) / BLOCK);
    }

    public static void write(List<byte[]> content, OutputStream out) throws IOException {
        CRC32C checksum = new CRC32C();
        long length = new ByteReader(content).remaining();
        ByteBuffer block = ByteBuffer.allocate((int) Math.min(BLOCK, HEADER + length) + CHECKSUM);
        seal(block.put(MAGIC).putInt(FORMAT).putLong(length), checksum, out);
        for (byte[] chunk : content) {
            for (int done = 0; done < chunk.length; ) {
                int step = Math.min(chunk.length - done, BLOCK - block.position());
                block.put(chunk, done, step);
                done += step;
                if (block.position() == BLOCK) {
                    seal(block, checksum, out);
                }
            }
        }
        if (block.position() > 0) {
            seal(block, checksum, out);
        }
    }

    /** The checksum runs on from block to block, so blocks that have changed places are found too. */
    @SuppressWarnings("ByteBufferBackingArray") // It was allocated here.
    private static void seal(ByteBuffer block, CRC32C checksum, OutputStream out) throws IOException {
        checksum.update(block.array(), 0, block.position());
        block.putInt((int) checksum.getValue());
        out.write(block.array(), 0, block.position());
        block.clear();
    }

    /**
     * Reads one frame and nothing after it, and adds its blocks to a list, if there is one.
     *
     * @param size how many bytes the source has, all of which must be the frame, or {@link #UNKNOWN_SIZE}
     * @throws Unreadable if the bytes are not a whole frame of a known format
     */
    public static void read(InputStream in, long size, @Nullable List<byte[]> blocks) throws IOException {
        CRC32C checksum = new CRC32C();
        long length = readHeader(in.readNBytes(HEADER), checksum);
        long expected = size(length);
        if (size != UNKNOWN_SIZE && size != expected) {
            throw size < expected
                    ? truncated(size, expected)
                    : Unreadable.damaged((size - expected) + " bytes follow its end");
        }
        long at = HEADER;
        byte[] stored = new byte[CHECKSUM];
        byte[] block = {};
        for (long left = length; left > 0; left -= BLOCK) {
            int wanted = (int) Math.min(left, BLOCK);
            block = blocks == null && block.length == wanted ? block : new byte[wanted];
            int got = in.readNBytes(block, 0, block.length) + in.readNBytes(stored, 0, CHECKSUM);
            if (got < block.length + CHECKSUM) {
                throw truncated(at + got, expected);
            }
            checksum.update(block);
            if (ByteBuffer.wrap(stored).getInt() != (int) checksum.getValue()) {
                throw Unreadable.damaged("the checksum of bytes " + at + " to " + (at + got - 1) + " does not match");
            }
            if (blocks != null) {
                blocks.add(block);
            }
            at += got;
        }
    }

    private static long readHeader(byte[] header, CRC32C checksum) {
        int compared = Math.min(header.length, MAGIC.length);
        if (!Arrays.equals(header, 0, compared, MAGIC, 0, compared)) {
            throw new Unreadable("it is not a Tidemark snapshot, which starts with \"TIDEMARK\"");
        }
        if (header.length < HEADER) {
            throw new Unreadable(header.length == 0 ? "it is empty" : "it is truncated, inside its header");
        }
        ByteBuffer fields = ByteBuffer.wrap(header).position(MAGIC.length);
        int format = fields.getInt();
        long length = fields.getLong();
        checksum.update(header, 0, HEADER - CHECKSUM);
        boolean sound = fields.getInt() == (int) checksum.getValue();
        if (format > FORMAT) {
            throw new Unreadable("it has format " + format + ", newer than this release's " + FORMAT
                    + (sound ? "; upgrade Tidemark" : ", or its header is damaged"));
        }
        if (!sound || format < 1 || length < 0 || length > Long.MAX_VALUE / 2) {
            throw Unreadable.damaged(sound ? "its header is impossible" : "the checksum of its header does not match");
        }
        return length;
    }

    private static Unreadable truncated(long size, long expected) {
        return new Unreadable("it is truncated, after " + size + " of " + expected + " bytes");
    }
}
