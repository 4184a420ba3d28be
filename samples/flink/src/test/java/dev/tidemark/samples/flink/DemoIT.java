package dev.tidemark.samples.flink;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class DemoIT {
    @Test
    void thePackagedJobRunsUnderFlinksCommandLineAndClosesEveryWindow() throws Exception {
        List<String> lines = new ArrayList<>();
        // Flink puts the number of the subtask before each line.
        Demo.run(line -> lines.add(line.replaceFirst("^ +(\\w+):\\d+> ", "$1 ")));

        assertThat(lines.stream().filter(line -> line.startsWith("result") || line.startsWith("late")))
                .containsExactlyInAnyOrder(
                        "result /home [2024-05-01T12:00:00Z, 2024-05-01T12:01:00Z) = 800",
                        "result /cart [2024-05-01T12:00:00Z, 2024-05-01T12:01:00Z) = 120",
                        "result /home [2024-05-01T12:01:00Z, 2024-05-01T12:02:00Z) = 700",
                        "result /cart [2024-05-01T12:01:00Z, 2024-05-01T12:02:00Z) = 80");
        assertThat(lines.stream().filter(line -> line.startsWith("invalid")))
                .singleElement()
                .asString()
                .contains("Click.at", "2024-05-01T25:00:00Z");
    }
}
