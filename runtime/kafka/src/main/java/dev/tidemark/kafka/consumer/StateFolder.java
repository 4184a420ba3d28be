package dev.tidemark.kafka.consumer;

import dev.tidemark.pipeline.Snapshot;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The folder of one run: its snapshot, and a lock that the operating system drops when the process dies. */
final class StateFolder implements Closeable {
    /** On POSIX systems, closing any channel to a file drops the process's lock on it. So a second is never opened. */
    private static final Set<Path> LOCKED_HERE = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final FileChannel lock;

    private StateFolder(Path folder, FileChannel lock) {
        this.folder = folder;
        this.lock = lock;
    }

    static StateFolder lock(Path path) throws IOException {
        Path folder = Files.isDirectory(path)
                ? path.toRealPath()
                : Files.createDirectories(path).toRealPath();
        if (!LOCKED_HERE.add(folder)) {
            throw inUse(folder, "another KafkaPipeline of this process");
        }
        FileChannel channel = null;
        try {
            channel = FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (channel.tryLock() == null) {
                throw inUse(folder, "another process");
            }
            return new StateFolder(folder, channel);
        } catch (IOException | RuntimeException e) {
            release(folder, channel);
            throw e;
        }
    }

    Path file() {
        return folder.resolve("snapshot");
    }

    Optional<Snapshot> load() throws IOException {
        try {
            return Optional.of(Snapshot.load(file()));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    @Override
    public void close() throws IOException {
        release(folder, lock);
    }

    private static void release(Path folder, @Nullable FileChannel channel) throws IOException {
        try {
            if (channel != null) {
                channel.close();
            }
        } finally {
            LOCKED_HERE.remove(folder);
        }
    }

    private static IOException inUse(Path folder, String user) {
        return new IOException("The folder " + folder + " is in use by " + user + ". One run reads all partitions, so"
                + " stop the other first, or give each job a folder of its own.");
    }
}
