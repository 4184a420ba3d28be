package dev.tidemark.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class PackagedJarIT {
    @TempDir
    Path folder;

    @Test
    void theJarAloneReadsAFileLargerThanItsHeap() throws Exception {
        Path file = folder.resolve("events.csv");
        try (BufferedWriter csv = Files.newBufferedWriter(file)) {
            csv.write("time,user,note\n");
            for (int i = 0; i < 1_000_000; i++) {
                csv.write(
                        (1_700_000_000_000L + i * 10L - (i % 4 == 3 ? 510 : 0)) + ",u" + i / 7 + ",some other text\n");
            }
        }

        assertThat(inASmallHeap(file, "--time", "time", "--key", "user", "--report", "lag.html"))
                .startsWith("1,000,000 events")
                .contains("250,000 out of order", "@WatermarkPolicy(outOfOrderness = \"500ms\")", ": 0 events dropped");
        assertThat(folder.resolve("lag.html")).content().contains("<svg");
    }

    @Test
    void aWrappedArrayOnOneLineFitsTooThoughItsOrderKeepsEveryWindowOpen() throws Exception {
        Path file = folder.resolve("events.json");
        try (BufferedWriter json = Files.newBufferedWriter(file)) {
            json.write("{\"Records\":[");
            for (int i = 0; i < 100_000; i++) {
                json.write((i == 0 ? "" : ",") + "{\"at\":" + (1_700_000_000 - i * 60) + ",\"note\":\"");
                json.write("x".repeat(330) + "\"}");
            }
            json.write("]}");
        }

        assertThat(inASmallHeap(file, "--time", "at"))
                .startsWith("The file is sorted newest first")
                .contains("100,000 events", "The replay is left out", "public record Event");
    }

    private String inASmallHeap(Path file, String... options) throws Exception {
        assertThat(Files.size(file)).isGreaterThan(32 << 20);
        Path output = folder.resolve("output.txt");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String jar = Path.of("target/tidemark-replay.jar").toAbsolutePath().toString();
        List<String> command = new ArrayList<>(List.of(java, "-Xmx32m", "-jar", jar, file.toString()));
        command.addAll(List.of(options));

        Process tool = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(tool.waitFor(3, TimeUnit.MINUTES)).isTrue();
        } finally {
            tool.destroyForcibly();
        }
        assertThat(tool.exitValue()).as(Files.readString(output)).isZero();
        return Files.readString(output);
    }
}
