package dev.tidemark.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tidemark.internal.snapshot.AtomicFile;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.testing.Allocation;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A snapshot as a file or a stream, whatever it holds. */
class SnapshotFileTest {
    @TempDir
    private Path folder;

    @Test
    void snapshotsOfAnySizeFollowEachOtherInAStream() throws IOException {
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        // One whose content is exactly a block, and its neighbours.
        int exact = (int) (60_000 + 24 + 65_536 + 4 - filled(60_000).size());
        int[] sizes = {0, exact - 1, exact, exact + 1, 200_000};
        for (int size : sizes) {
            int before = stream.size();
            filled(size).writeTo(stream);
            assertThat(filled(size).size()).isEqualTo(stream.size() - before);
        }
        InputStream in = new ByteArrayInputStream(stream.toByteArray());
        for (int size : sizes) {
            assertThat(bytes(Snapshot.read(in))).isEqualTo(bytes(filled(size)));
        }
        assertThat(in.read()).isEqualTo(-1);
    }

    @Test
    void everyTruncationAndAFlippedBitInAnyByteAreRefused() throws IOException {
        byte[] whole = bytes(filled(0));
        for (int length = 0; length < whole.length; length++) {
            assertRefused(Arrays.copyOf(whole, length), length == 0 ? "it is empty" : "it is truncated");
        }
        for (int bit = 0; bit < 8 * whole.length; bit += bit < 8 * 24 ? 1 : 7) {
            byte[] damaged = whole.clone();
            damaged[bit / 8] ^= (byte) (1 << bit % 8);
            assertRefused(damaged, bit < 64 ? "not a Tidemark snapshot" : "damaged");
        }
    }

    @Test
    void aNewerFormatAsksForAnUpgradeAndAClaimedLengthIsNotBelieved() throws IOException {
        assertRefused(header(2, 0), "it has format 2, newer than this release's 1; upgrade Tidemark.");
        assertRefused(header(1, 1L << 50), "it is truncated, after 24 of");
        assertRefused(header(1, -5), "its header is impossible");
    }

    @Test
    void damageAtTheEndOfALargeFileIsFoundWithoutKeepingTheFile() throws IOException {
        byte[] bytes = bytes(filled(8 << 20));
        bytes[bytes.length - 9]++;
        Path file = Files.write(folder.resolve("large"), bytes);
        assertThat(Allocation.bytesOnceWarm(() -> assertThatIOException()
                        .isThrownBy(() -> Snapshot.load(file))
                        .withMessageContaining("checksum")))
                .isLessThan(1 << 20);
    }

    @Test
    void aMissingFileAFolderAndAFileWithMoreAfterItsEndAreToldApart() throws IOException {
        assertThatThrownBy(() -> Snapshot.load(folder.resolve("none"))).isInstanceOf(NoSuchFileException.class);
        assertThatIOException().isThrownBy(() -> Snapshot.load(folder)).withMessageContaining("is a folder");
        assertThatIOException().isThrownBy(() -> filled(0).save(folder)).withMessageContaining("is a folder");
        byte[] whole = bytes(filled(0));
        Path file = Files.write(folder.resolve("longer"), Arrays.copyOf(whole, whole.length + 3));
        assertThatIOException().isThrownBy(() -> Snapshot.load(file)).withMessageContaining("3 bytes follow its end");
    }

    @Test
    void aSaveThatFailsHalfwayLeavesTheEarlierFileWholeAndNothingElse() throws IOException {
        Path file = folder.resolve("new/folders/state");
        filled(1).save(file);
        assertThatIOException()
                .isThrownBy(() -> AtomicFile.replace(file, out -> {
                    out.write(new byte[100_000]);
                    assertThat(Snapshot.load(file).positions()).containsEntry("size", "1");
                    throw new IOException("No space left on device");
                }))
                .withMessage("No space left on device");
        assertThat(Snapshot.load(file).positions()).containsEntry("size", "1");
        try (Stream<Path> files = Files.list(file.getParent())) {
            assertThat(files).containsExactly(file);
        }
    }

    @Test
    void aSaveRemovesWhatACrashLeftButNotAnotherFileOrADraftInProgress() throws IOException {
        Path file = folder.resolve("state");
        Path leftover = Files.createFile(folder.resolve("state." + UUID.randomUUID() + ".tmp"));
        Path mine = Files.createFile(folder.resolve("state.old.tmp"));
        AtomicFile.replace(file, out -> {
            filled(1).save(file);
            filled(2).writeTo(out);
        });
        assertThat(leftover).doesNotExist();
        assertThat(mine).exists();
        assertThat(Snapshot.load(file).positions()).containsEntry("size", "2");
    }

    @Test
    void aSaveKeepsTheFilesPermissionsAndFollowsALink() throws IOException {
        assumeTrue(folder.getFileSystem().supportedFileAttributeViews().contains("posix"));
        Path file = folder.resolve("state");
        filled(1).save(file);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        Path link = Files.createSymbolicLink(folder.resolve("link"), file);
        filled(2).save(link);
        assertThat(link).isSymbolicLink();
        assertThat(Snapshot.load(file).positions()).containsEntry("size", "2");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
    }

    private void assertRefused(byte[] bytes, String cause) throws IOException {
        Path file = Files.write(folder.resolve("bad"), bytes);
        assertThatIOException().isThrownBy(() -> Snapshot.load(file)).withMessageContainingAll(file.toString(), cause);
        assertThatIOException()
                .isThrownBy(() -> Snapshot.read(new ByteArrayInputStream(bytes)))
                .withMessageContaining(cause);
    }

    private static byte[] header(int format, long length) throws IOException {
        ByteBuffer header = ByteBuffer.allocate(24)
                .put(bytes(filled(0)), 0, 8)
                .putInt(format)
                .putLong(length);
        CRC32C checksum = new CRC32C();
        checksum.update(header.array(), 0, 20);
        return header.putInt((int) checksum.getValue()).array();
    }

    private static Snapshot filled(int size) {
        Run run = new Run(Job.over(Parts.BOUNDED).keyBy(Event::key).process(new Parts.Reminders()));
        return run.pipeline.snapshot(new TreeMap<>(Map.of("size", String.valueOf(size), "filler", "x".repeat(size))));
    }

    private static byte[] bytes(Snapshot snapshot) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        snapshot.writeTo(out);
        return out.toByteArray();
    }
}
