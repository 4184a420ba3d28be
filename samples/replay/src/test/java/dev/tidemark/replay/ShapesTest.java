package dev.tidemark.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.replay.declare.CompiledRecord;
import dev.tidemark.testing.SharedFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** Files in the shapes of real exports. The project's own and the shared ones differ in their values alone. */
class ShapesTest {
    @Nested
    class Own extends Shapes {
        @Override
        Path file(String name) {
            return Path.of("src/test/resources/shapes", name);
        }
    }

    @Nested
    class Shared extends Shapes {
        @Override
        Path file(String name) {
            return SharedFiles.require("files/" + name);
        }
    }

    abstract static class Shapes {
        abstract Path file(String name);

        private Run run(String name, String options) {
            return Run.of(file(name), options.split(" "));
        }

        @Test
        void aDateAndATimeInTwoColumnsAreOneTime() {
            assertThat(run("date-and-time.csv", "--time date --time time --zone UTC")
                            .output())
                    .startsWith("3 events")
                    .contains("1 out of order", "worst 7s", "return date + \" \" + time;");
        }

        @Test
        void eitherHalfAlonePointsToTheOther() {
            assertThat(run("date-and-time.csv", "--time date --zone UTC").output())
                    .contains("the column \"time\" holds times of day", "--time date --time time");
            assertThat(run("date-and-time.csv", "--time time --zone UTC").refusal())
                    .contains("--time date --time time");
        }

        @Test
        void aFileWithNoHeaderKeepsEveryRow() {
            assertThat(run("no-header.csv", "--time 1").output())
                    .startsWith("5 events")
                    .contains("1 out of order");
            assertThat(run("no-header.csv", "--time at").refusal()).contains("seems to have no header", "--time 1");
        }

        @Test
        void rowNamesAreNoColumn() {
            assertThat(run("r-row-names.csv", "--time at --zone UTC").output()).contains("\n2 events");
        }

        @Test
        void anArrayIsReadBareOrWrapped() {
            assertThat(run("array.json", "--time at").output()).contains("2 events,", "1 out of order");
            assertThat(run("records.json", "--time eventTime").output()).contains("2 events,", "1 out of order");
            assertThat(run("wrapped-array.json", "--time at").output()).contains("3 events,", "1 out of order");
        }

        @Test
        void aPayloadIsReadInsideItsString() {
            assertThat(run("kcat.jsonl", "--time payload.at --partition partition")
                            .output())
                    .startsWith("3 events")
                    .contains("2 partitions", "String payloadAt");
        }

        @Test
        void aShortYearIsAskedAboutWithThePatternsThatFit() {
            assertThat(run("year-first.csv", "--time at --zone UTC").refusal())
                    .contains("--pattern \"yy/MM/dd HH:mm:ss\"")
                    .doesNotContain("MM/dd/yy");
            assertThat(Run.of(file("year-first.csv"), "--time", "at", "--zone", "UTC", "--pattern", "yy/MM/dd HH:mm:ss")
                            .output())
                    .contains("1 out of order", "worst 2s");
        }

        @Test
        void thePrintedRecordReadsALaterFileWithShorterNumbers() throws IOException {
            assertThat(later("kibana-day")).asString().matches("202\\d-\\d\\d-03T10:00:05Z");
            assertThat(later("us-date")).asString().matches("202\\d-\\d\\d-01T09:05:00Z");
        }

        private Instant later(String name) throws IOException {
            CompiledRecord record =
                    CompiledRecord.of(run(name + ".csv", "--time at --zone UTC").record());
            String time = Files.readAllLines(file(name + "-later.csv")).get(1).replaceAll("\"|,\\d$", "");
            return Instant.ofEpochMilli(
                    record.strategy().createTimestampAssigner().extractTimestamp(record.newEvent(List.of(time)), 0));
        }

        @Test
        void anAccessLogHasNamedColumns() {
            assertThat(run("access.log", "--time time --key status --sum bytes").output())
                    .startsWith("4 events")
                    .contains("1 out of order", "worst 6s", "2 events, sum 640", "String status", "long bytes");
        }

        @Test
        void aRepeatedHourGetsANote() {
            assertThat(run("repeated-hour.csv", "--time Datum --zone Europe/Berlin")
                            .output())
                    .startsWith("2 rows lie in the hour that the clocks of Europe/Berlin repeat")
                    .contains(
                            "The text cannot say which",
                            "read as the earlier one",
                            "T02:00+02:00",
                            "line 5",
                            "\n5 events");
        }

        @Test
        void aSortedFileSaysSoFirst() {
            assertThat(run("sorted-by-key.csv", "--time at --key sensor").output())
                    .startsWith("The file is sorted by \"sensor\" and not by arrival, so it cannot show a bound.")
                    .contains("// Measure this bound again");
            assertThat(run("newest-first.csv", "--time at").output()).startsWith("The file is sorted newest first");
        }
    }
}
