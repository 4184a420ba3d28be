package dev.tidemark.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Windows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReportPageTest {
    @Test
    void theExampleOnThePageIsThisOneAndGivesWhatItSays() throws IOException {
        LagRecorder<Long> recorder = LagRecorder.builder(WatermarkStrategy.<Long>of(time -> time))
                .window(Windows.tumbling(Duration.ofSeconds(10)))
                .start();
        List.of(1_000L, 9_000L, 4_000L, 12_000L, 8_000L).forEach(recorder::push);
        LagReport report = recorder.finish();

        long lost = report.dropped(Duration.ZERO); // 1
        Duration bound = report.boundKeeping(1.0); // PT2.001S

        String example =
                Files.readString(Path.of("../../docs/reference/lag-report.md")).split("```(java)?", -1)[1];
        assertThat(example).contains("// " + lost + "\n", "// " + bound + "\n");
        assertThat(Files.readString(Path.of("src/test/java/dev/tidemark/report/ReportPageTest.java")))
                .containsIgnoringWhitespaces(example);
    }
}
