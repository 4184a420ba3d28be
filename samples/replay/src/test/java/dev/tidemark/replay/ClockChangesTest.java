package dev.tidemark.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Local times that a zone's clocks repeat or skip. */
class ClockChangesTest {
    @TempDir
    Path folder;

    private String output(String text, String options) throws IOException {
        Path file = Files.writeString(folder.resolve("events.csv"), text.replace('~', '\n'));
        return Run.of(file, options.split(" ")).output();
    }

    @Test
    void onlyTimesWithoutAnOffsetInsideTheChangeAreListed() throws IOException {
        String times = "t~2025-03-30T00:59:59~2025-03-30T01:30~2025-03-30T02:30~2025-10-26T00:59:59~2025-10-26T01:00~"
                + "2025-10-26T01:30+01:00~2025-10-26T01:30Z~2025-10-26T02:00";

        assertThat(output(times, "--time t --zone Europe/London"))
                .contains(
                        "1 row lies in the hour that the clocks of Europe/London repeat",
                        "line 6: 2025-10-26T01:00 was read as 2025-10-26T01:00+01:00",
                        "1 row lies in the hour that the clocks of Europe/London skip",
                        "line 3: 2025-03-30T01:30 was read as 2025-03-30T02:30+01:00");
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            t~20251026023000                                   | --time t                                       | true
            t~45956.1                                          | --time t --unit d --epoch 1899-12-30           | true
            d,t,k,n~Oct 26,02:30:00,a,1.5                      | --time d --time t --year 2025 --key k --sum n  | true
            t~2025-10-26 02:30:00 CEST~2025-10-26 02:30:00 CET | --time t                                       | false
            """)
    void everyWayToWriteALocalTimeIsCoveredAndAZonesNameSettlesIt(String text, String options, boolean noted)
            throws IOException {
        assertThat(output(text, options + " --zone Europe/Berlin").contains("the clocks of Europe/Berlin repeat"))
                .isEqualTo(noted);
    }
}
