package dev.tidemark.quickstart;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class QuickstartTest {
    @Test
    void theScreenShowsTheClassThenEachEventWithWhatItCaused() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();

        Quickstart.run(new Screen(new PrintStream(bytes, true, UTF_8)));

        assertThat(bytes.toString(UTF_8).lines().map(line -> line.strip().replaceAll(" +", " ")))
                .containsSubsequence(
                        "@WatermarkPolicy(outOfOrderness = \"5s\", punctuatedBy = \"kind == FLUSH\")",
                        "12:00:09 /home 400 12:00:06.999 out of order, but its window is still open",
                        "12:00:16 /home 500 12:00:10.999 FIRES 12:00:00 to 12:00:10: /home = 500",
                        "FIRES 12:00:00 to 12:00:10: /cart = 200",
                        "12:00:08 /cart 600 12:00:10.999 LATE: its window has fired, so /cart 600 goes to onLate",
                        "12:00:20 FLUSH 12:00:20.000 a marker: the watermark jumps to it",
                        "FIRES 12:00:10 to 12:00:20: /home = 800",
                        "finish() end of time FIRES 12:00:20 to 12:00:30: /cart = 700",
                        "it needs an event at 2025-06-01T12:00:35Z or later.");
    }
}
