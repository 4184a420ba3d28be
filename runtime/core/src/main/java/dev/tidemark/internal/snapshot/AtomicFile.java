package dev.tidemark.internal.snapshot;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Replaces a file so that, whenever the writing stops, the file is the whole old one or the whole new one. */
public final class AtomicFile {
    /** The drafts that this JVM is writing, which are not leftovers of a crash. */
    private static final Set<Path> IN_PROGRESS = ConcurrentHashMap.newKeySet();

    private AtomicFile() {}

    /** Writes a file's bytes. */
    @FunctionalInterface
    public interface Content {
        /** Writes them all, and leaves the stream open. */
        void writeTo(OutputStream out) throws IOException;
    }

    /** Writes a draft beside the file, forces it to the disk, and renames it. A symbolic link is followed. */
    public static void replace(Path path, Content content) throws IOException {
        Path file = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
        Path folder = file.getParent();
        if (folder == null || Files.isDirectory(file)) {
            throw new IOException(path + " is a folder; give the path of a file in it");
        }
        makeFolder(folder);
        removeLeftovers(folder, file.getFileName().toString());
        Path draft = folder.resolve(file.getFileName() + "." + UUID.randomUUID() + ".tmp");
        IN_PROGRESS.add(draft);
        try {
            try (FileChannel out = FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                keepPermissions(file, draft);
                content.writeTo(Channels.newOutputStream(out));
                out.force(true);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (Throwable thrown) {
            try {
                Files.deleteIfExists(draft);
            } catch (IOException alsoFailed) {
                thrown.addSuppressed(alsoFailed);
            }
            throw thrown;
        } finally {
            IN_PROGRESS.remove(draft);
        }
        force(folder);
    }

    private static void makeFolder(Path folder) throws IOException {
        Path parent = folder.getParent();
        if (parent != null && !Files.isDirectory(folder)) {
            makeFolder(parent);
            Files.createDirectories(folder);
            force(parent);
        }
    }

    private static void keepPermissions(Path file, Path draft) throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
        if (view != null && Files.exists(file)) {
            var wanted = Files.getPosixFilePermissions(file);
            if (!wanted.equals(view.readAttributes().permissions())) {
                view.setPermissions(wanted);
            }
        }
    }

    /** Without this, a process that keeps dying in the middle of a save would fill the disk. */
    private static void removeLeftovers(Path folder, String name) {
        Pattern draft = Pattern.compile(Pattern.quote(name) + "\\.[0-9a-f-]{36}\\.tmp");
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            for (Path entry : entries) {
                if (draft.matcher(entry.getFileName().toString()).matches() && !IN_PROGRESS.contains(entry)) {
                    Files.deleteIfExists(entry);
                }
            }
        } catch (IOException | DirectoryIteratorException ignored) {
            // A leftover that stays costs space, and is no reason to lose this save.
        }
    }

    /** A rename is durable only once its folder is. */
    private static void force(Path folder) throws IOException {
        FileChannel channel;
        try {
            channel = FileChannel.open(folder, StandardOpenOption.READ);
        } catch (IOException notOnWindows) {
            return;
        }
        try (channel) {
            channel.force(true);
        }
    }
}
