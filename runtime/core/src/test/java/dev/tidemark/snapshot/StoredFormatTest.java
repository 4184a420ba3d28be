package dev.tidemark.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.internal.snapshot.Frame;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.PipelineBuilder;
import dev.tidemark.pipeline.PipelineStatus;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.pipeline.Warnings;
import dev.tidemark.testing.Allocation;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import dev.tidemark.testing.StoredRuns;
import dev.tidemark.testing.StoredRuns.Stored;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The file of format 1, as it was written and with damage that its checksums have been made to hide. */
class StoredFormatTest {
    private static final Path FILE = Path.of("src/test/resources/format-1.snapshots");
    private static final Path CHANGED = Path.of("src/test/resources/changed.snapshots");
    private static final int ROUNDS = Integer.getInteger("tidemark.fuzz.rounds", 600);

    /** The highest partition number that there can be takes tables of about this size. */
    private static final long MOST_BYTES = 48 << 20;

    @RegisterExtension
    final Warnings warnings = new Warnings();

    private int accepted;
    private int refused;

    @Test
    void everySnapshotOfFormatOneGoesOnAsIfUnbroken() throws IOException {
        StoredRuns.assertEachGoesOnAsIfUnbroken(FILE, FormatOne.runs());
    }

    @Test
    void everySnapshotWithPlainClassesOrAfterAChangeGoesOnAsIfUnbroken() throws IOException {
        StoredRuns.assertEachGoesOnAsIfUnbroken(CHANGED, ChangedRuns.runs());
    }

    @Test
    void anyStoredStepCanBeLeftOutAndTheWatermarkAndCountsStay() throws IOException {
        try (InputStream in = Files.newInputStream(FILE)) {
            for (Stored stored : FormatOne.runs()) {
                Snapshot snapshot = Snapshot.read(in);
                Run other = otherJob();
                if (stored.name().equals("slices of rows")) {
                    // Its rows are laid out by hand, which no generated summary is.
                    assertThatThrownBy(() -> other.restore(snapshot)).hasMessageContaining("only that aggregate knows");
                    continue;
                }
                other.restore(snapshot);
                PipelineStatus before = stored.halfway().get().pipeline.status();
                assertThat(other.pipeline.status())
                        .as(stored.name())
                        .extracting(PipelineStatus::openWindows, PipelineStatus::watermark, PipelineStatus::pushed)
                        .containsExactly(0L, before.watermark(), before.pushed());
            }
        }
    }

    private static Run otherJob() {
        return new Run(
                Job.over(Parts.BOUNDED)
                        .keyBy(Event::key)
                        .window(Windows.tumbling(Duration.ofMillis(77)))
                        .aggregate(Aggregates.count()),
                PipelineBuilder::keepWhatFits);
    }

    @Test
    @Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    @Tag("slow")
    void damagedContentIsRefusedInLittleMemoryOrGivesAPipelineThatEnds() throws IOException {
        Random random = new Random(1);
        try (InputStream in = new SequenceInputStream(Files.newInputStream(FILE), Files.newInputStream(CHANGED))) {
            for (Stored stored : Stream.concat(FormatOne.runs().stream(), ChangedRuns.runs().stream())
                    .toList()) {
                List<byte[]> content = new ArrayList<>();
                Frame.read(in, Frame.UNKNOWN_SIZE, content);
                Run run = stored.halfway().get();
                Run otherJob = otherJob();
                for (int round = 0; round < ROUNDS; round++) {
                    byte[] damaged = damage(content.get(0), random);
                    boolean keeping = round % 4 == 0;
                    assertThat(Allocation.bytes(() -> attempt(keeping ? otherJob : run, damaged)))
                            .as("%s, round %d", stored.name(), round)
                            .isLessThan(MOST_BYTES);
                }
            }
        }
        assertThat(refused).isGreaterThan(ROUNDS);
        assertThat(accepted).isGreaterThan(ROUNDS);
    }

    private void attempt(Run run, byte[] content) {
        try {
            run.restore(framed(content));
        } catch (IllegalArgumentException | UncheckedIOException refusal) {
            assertThat(refusal.getMessage())
                    .containsAnyOf("The snapshot cannot be restored: ", "cannot be read as a snapshot: ");
            refused++;
            return;
        }
        accepted++;
        run.trace.clear();
        run.refusing = false;
        try {
            run.noteStatus();
            StoredRuns.play(run, 40, 45).pipeline.finish();
        } catch (RuntimeException wrongValue) {
            // A value can be well formed and still not be one that the job's own code would have made.
        }
    }

    static Snapshot framed(byte[] content) {
        try {
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            Frame.write(List.of(content), file);
            return Snapshot.read(new ByteArrayInputStream(file.toByteArray()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static byte[] damage(byte[] whole, Random random) {
        byte[] bytes = whole;
        for (int changes = 1 + random.nextInt(2); changes > 0 && bytes.length > 0; changes--) {
            // The later of two places, since text fills the start.
            int at = Math.max(random.nextInt(bytes.length), random.nextInt(bytes.length));
            int from = random.nextInt(bytes.length);
            bytes = switch (random.nextInt(8)) {
                case 0 -> replace(bytes, at, random.nextInt(12), new byte[0]);
                case 1 -> replace(bytes, at, 1, longNumber(random));
                case 2 -> replace(bytes, at, 0, Arrays.copyOfRange(bytes, from, from + random.nextInt(20)));
                case 3 -> replace(bytes, at, 1, new byte[] {(byte) random.nextInt(256)});
                case 4 -> replace(bytes, at, 1, new byte[] {(byte) random.nextInt(3)});
                default -> replace(bytes, at, 1, new byte[] {(byte) (bytes[at] ^ 1 << random.nextInt(8))});
            };
        }
        return bytes;
    }

    private static byte[] longNumber(Random random) {
        byte[] number = new byte[2 + random.nextInt(8)];
        Arrays.fill(number, (byte) (random.nextBoolean() ? 0xFF : 0x80 | random.nextInt(128)));
        number[number.length - 1] &= (byte) (number.length == 9 ? 0xFF : 0x7F);
        return number;
    }

    private static byte[] replace(byte[] bytes, int at, int length, byte[] with) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        int end = Math.min(bytes.length, at + length);
        out.write(bytes, 0, at);
        out.writeBytes(with);
        out.write(bytes, end, bytes.length - end);
        return out.toByteArray();
    }
}
