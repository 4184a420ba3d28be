package dev.tidemark.pipeline;

import dev.tidemark.internal.codec.ByteReader;
import dev.tidemark.internal.codec.ByteWriter;
import dev.tidemark.internal.codec.ValueReader;
import dev.tidemark.internal.snapshot.AtomicFile;
import dev.tidemark.internal.snapshot.Frame;
import dev.tidemark.internal.type.Unreadable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * All that a pipeline knew at one moment, with the positions that its source had reached. It is immutable and
 * thread-safe: it holds bytes, and shares nothing with the pipeline. Every later release reads it.
 *
 * <p>Loading one runs no code of yours. Its values are built when a pipeline that restores it starts.
 */
public final class Snapshot {
    private final List<byte[]> content;
    private final Map<String, String> positions;

    private Snapshot(List<byte[]> content) {
        this.content = List.copyOf(content);
        this.positions = readPositions(new ByteReader(content));
    }

    /** Puts the positions in front of the parts that {@link #state} will read. */
    static Snapshot of(Map<String, String> positions, ByteWriter... parts) {
        ByteWriter out = new ByteWriter();
        Map<String, String> fixed = new LinkedHashMap<>(positions);
        out.count(fixed.size());
        fixed.forEach((name, position) -> {
            out.text(Objects.requireNonNull(name, "The name of a position is null"));
            out.text(Objects.requireNonNull(position, () -> "The position of " + name + " is null"));
        });
        List<byte[]> content = new ArrayList<>(out.chunks());
        for (ByteWriter part : parts) {
            content.addAll(part.chunks());
        }
        return new Snapshot(content);
    }

    /**
     * Reads a file that {@link #save} wrote.
     *
     * @throws java.nio.file.NoSuchFileException if there is none, as on a first start
     * @throws IOException with the cause, if it is truncated, damaged, no snapshot, or of a newer release
     */
    public static Snapshot load(Path path) throws IOException {
        String name = "The file " + path;
        if (Files.isDirectory(path)) {
            throw new IOException(path + " is a folder; give the path of the snapshot in it");
        }
        try (SeekableByteChannel file = Files.newByteChannel(path)) {
            // The first pass keeps nothing, so damage near the end of a large file is found in little memory.
            Frame.read(Channels.newInputStream(file), file.size(), null);
            return read(Channels.newInputStream(file.position(0)), name);
        } catch (Unreadable e) {
            throw refusal(name, e);
        }
    }

    /**
     * Reads what {@link #writeTo} wrote, and nothing after it. The stream stays open.
     *
     * @throws IOException with the cause, if it is truncated, damaged, no snapshot, or of a newer release
     */
    public static Snapshot read(InputStream in) throws IOException {
        return read(in, "The stream");
    }

    private static Snapshot read(InputStream in, String name) throws IOException {
        try {
            List<byte[]> content = new ArrayList<>();
            Frame.read(in, Frame.UNKNOWN_SIZE, content);
            return new Snapshot(content);
        } catch (Unreadable e) {
            throw refusal(name, e);
        }
    }

    private static IOException refusal(String name, Unreadable why) {
        return new IOException(name + " cannot be read as a snapshot: " + why.getMessage() + ".");
    }

    private static Map<String, String> readPositions(ByteReader in) {
        Map<String, String> positions = new LinkedHashMap<>();
        for (int left = in.count(); left > 0; left--) {
            positions.put(in.text(), in.text());
        }
        return Collections.unmodifiableMap(positions);
    }

    /** Returns the positions that were given when it was taken, in their order. The map is unmodifiable. */
    public Map<String, String> positions() {
        return positions;
    }

    /** Returns how many bytes it takes in a file, which is also about what it takes in memory. */
    public long size() {
        return Frame.size(content);
    }

    /**
     * Writes it to a file, and makes the file's folders if they are missing. When this returns, the file is on the disk.
     * Until then, and after a crash or a full disk, an earlier file of that name stays whole.
     */
    public void save(Path path) throws IOException {
        AtomicFile.replace(path, this::writeTo);
    }

    /** Writes it to a stream, which is flushed and stays open. */
    public void writeTo(OutputStream out) throws IOException {
        Frame.write(content, out);
        out.flush();
    }

    /** Returns a fresh reader of what follows the positions. */
    ValueReader state() {
        ValueReader in = new ValueReader(content);
        readPositions(in);
        return in;
    }

    @Override
    public String toString() {
        return "Snapshot of " + size() + " bytes at " + positions;
    }
}
