package dev.tidemark.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackagedJarIT {
    @Test
    void theJarAloneReadsAFileLargerThanItsHeap(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("events.csv");
        try (BufferedWriter csv = Files.newBufferedWriter(file)) {
            csv.write("time,user,note\n");
            for (int i = 0; i < 1_000_000; i++) {
                csv.write(
                        (1_700_000_000_000L + i * 10L - (i % 4 == 3 ? 510 : 0)) + ",u" + i / 7 + ",some other text\n");
            }
        }
        assertThat(Files.size(file)).isGreaterThan(32 << 20);
        Path output = folder.resolve("output.txt");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String jar = Path.of("target/tidemark-replay.jar").toAbsolutePath().toString();

        Process tool = new ProcessBuilder(
                        java,
                        "-Xmx32m",
                        "-jar",
                        jar,
                        "events.csv",
                        "--time",
                        "time",
                        "--key",
                        "user",
                        "--report",
                        "lag.html")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(tool.waitFor(3, TimeUnit.MINUTES)).isTrue();
        } finally {
            tool.destroyForcibly();
        }

        assertThat(Files.readString(output))
                .startsWith("1,000,000 events")
                .contains("250,000 out of order", "@WatermarkPolicy(outOfOrderness = \"500ms\")", ": 0 events dropped");
        assertThat(tool.exitValue()).isZero();
        assertThat(folder.resolve("lag.html")).content().contains("<svg");
    }
}
