package dev.tidemark.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.SharedFiles;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class RealDataTest {
    @Test
    void thePhonesHaveTheCountThatTheirAuthorsGive() {
        Path phones = SharedFiles.require("data/phones/d-1.csv");

        assertThat(Run.of(phones, "--time", "S.Client.Detection.Time", "--key", "S.Device.ID")
                        .output())
                .contains("9,600 events", "1,544 out of order", "worst 4.544s", "@EventTime long sClientDetectionTime")
                .doesNotContain("future", "Skipped");
    }

    @Test
    void theFlightsGiveFlinksResultsAndThePredictedLoss() {
        Path flights = SharedFiles.require("data/flights/departures.csv.gz");
        String options = "--time sched_dep --key origin --sum distance --window 1h --out-of-orderness 1h";

        assertThat(Run.of(flights, options.split(" ")).output())
                .contains("194,327 out of order", "16,024 events dropped as late")
                .contains("19,421 results with 312,497 events, sum 329090608")
                .containsPattern("16,024 +4.88% +yours");
    }
}
