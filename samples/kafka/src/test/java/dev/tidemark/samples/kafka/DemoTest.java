package dev.tidemark.samples.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class DemoTest {
    @Test
    void aWindowSurvivesTheKill() throws Exception {
        List<String> lines = new ArrayList<>();
        Demo.run(lines::add);

        assertThat(lines.stream().filter(line -> line.startsWith("  ")))
                .containsExactly(
                        "  unreadable at offset 1: A click has 3 cells, but this has 1",
                        "  result /home [2025-06-01T12:00:00Z, 2025-06-01T12:01:00Z) = 300",
                        "  result /home [2025-06-01T12:01:00Z, 2025-06-01T12:02:00Z) = 7");
    }
}
