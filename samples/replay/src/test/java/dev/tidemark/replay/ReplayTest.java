package dev.tidemark.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.replay.declare.CompiledRecord;
import dev.tidemark.spi.Declaration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest {
    private static final String ORDERS = """
            time,shop,price
            2024-02-01T09:00:01Z,a,0.1
            2024-02-01T09:00:12Z,b,7
            2024-02-01T09:00:02Z,a,0.2
            """;

    @TempDir
    Path folder;

    private Path file(String content) throws IOException {
        return Files.writeString(folder.resolve("events.csv"), content);
    }

    private String inFolder(String name) {
        return folder.resolve(name).toString();
    }

    @Test
    void theResultsAreExactAndThePrintedRecordCompilesWithTheAdvice() throws IOException {
        Run run = Run.of(
                file(ORDERS),
                "--time",
                "time",
                "--key",
                "shop",
                "--sum",
                "price",
                "--window",
                "10s",
                "--results",
                inFolder("out.csv"));

        assertThat(folder.resolve("out.csv")).hasContent("""
                key,start,end,count,sum
                "a",2024-02-01T09:00:00Z,2024-02-01T09:00:10Z,2,0.3
                "b",2024-02-01T09:00:10Z,2024-02-01T09:00:20Z,1,7
                """);
        assertThat(run.record()).contains("record Event(@EventTime String time, String shop, BigDecimal price) {}");
        assertThat(Declaration.of(CompiledRecord.of(run.record()).strategy()).outOfOrderness())
                .hasValue(2200);
    }

    @Test
    void slidingWindowsCountAnEventInEachAndDropWhatWasPredicted() throws IOException {
        String options = "--time time --sum price --window 10s --slide 5s --out-of-orderness 0s --results ";

        String output =
                Run.of(file(ORDERS), (options + inFolder("out.csv")).split(" ")).output();

        assertThat(output)
                .contains("(sliding 10s by 5s)", "10s windows that slide by 5s: 1 event dropped")
                .containsPattern("0s +1 +33.3% +1 +33.3%");
        assertThat(folder.resolve("out.csv")).hasContent("""
                start,end,count,sum
                2024-02-01T08:59:55Z,2024-02-01T09:00:05Z,1,0.1
                2024-02-01T09:00:00Z,2024-02-01T09:00:10Z,1,0.1
                2024-02-01T09:00:05Z,2024-02-01T09:00:15Z,1,7
                2024-02-01T09:00:10Z,2024-02-01T09:00:20Z,1,7
                """);
    }

    @Test
    void sessionsMergeForEachKey() throws IOException {
        String output = Run.of(file(ORDERS), "--time time --key shop --session 5s --out-of-orderness 20s".split(" "))
                .output();

        assertThat(output)
                .contains("Dropped, at most", "sessions with a gap of 5s: 0 events dropped", "2 results with 3 events")
                .contains("2024-02-01T09:00:01Z to 2024-02-01T09:00:07Z  \"a\"  2 events");
    }

    @Test
    void aSyslogInColumnsTakesItsYearAndJumpsBackAtNewYear() throws IOException {
        Path file = file("""
                Month,Date,Time
                Dec,30,10:00:00
                Dec,31,22:00:00
                Dec,31,23:00:00
                Dec,31,
                Jan,1,00:00:01
                Jan,1,00:00:02
                Jan,1,00:00:03
                """);

        Run run = Run.of(file, "--time Month --time Date --time Time --year 2023 --zone UTC".split(" "));

        assertThat(run.output())
                .contains("line 5: a part of the time is empty", "Time jumps back after event 3, from 2023-12-31T23:")
                .doesNotContain("future");
        assertThat(run.record()).contains("return month + \" \" + date + \" \" + time + \" 2023\";");
    }

    @Test
    void aEuropeanSpreadsheetGivesTheSameOutput() throws IOException {
        String[] options = "--time time --key shop --sum price".split(" ");
        String clean = Run.of(file(ORDERS), options).output();
        String saved = "\uFEFFOrders;;\r\n"
                + ORDERS.replace("time", "Time ")
                        .replace(',', ';')
                        .replace('.', ',')
                        .replace("\n", "\r\n;;\r\n");

        assertThat(Run.of(file(saved), options).output()).isEqualTo(clean);
    }

    @Test
    void badRowsAreCountedShownAndHoldNoPartitionBack() throws IOException {
        Path file = file(ORDERS + "2024-02-01T09:00:30Z,a,lots\n2024-02-01T09:00:30Z,b,NA\n2024-02-01T09:00:03Z,b,1\n"
                + "2024-02-30T09:00:00Z,a,1\n,Total,8.3\n");

        String output = Run.of(
                        file, "--time time --partition shop --sum price --window 10s --out-of-orderness 0s".split(" "))
                .output();

        assertThat(output)
                .contains("Skipped 2 bad rows:\n  line 8: \"2024-02-30T09:00:00Z\"", "line 9: the time is empty")
                .contains("line 5: \"lots\"", "each of the 2 partitions", "1 event dropped", "5 events, sum 7.3")
                .contains("onInvalid = OnInvalid.SKIP")
                .contains("add nothing: 2:", "line 6: \"NA\"");
    }

    @Test
    void withAnOutlierTheReplayStillDropsWhatWasPredicted() throws IOException {
        List<String> lines = new ArrayList<>(Files.readAllLines(ExampleFileTest.EXAMPLE));
        String[] options = "--time time --window 10s --out-of-orderness 1s".split(" ");
        String dropped =
                Run.of(ExampleFileTest.EXAMPLE, options).output().replaceAll("(?s).*: (\\d+) events dropped.*", "$1");
        lines.add(10, "2025-03-01T09:09:00Z,eu,1");

        String output = Run.of(file(String.join("\n", lines)), options).output();

        assertThat(output)
                .contains("maxFuture = \"1m\"", "line 11: 2025-03-01T09:09:00Z", ": " + dropped + " events dropped")
                .containsPattern(" " + dropped + " +[\\d.]+% +yours");
    }

    @Test
    void usersTextStaysTextEverywhere() throws IOException {
        String time = "<b>\\u000a*/ \u001b[2J";
        Path file = file(time
                + ",class,toString\n2024 \\ 02 01,=1+1,1\n2024 \\ 02 01,a;@b\u001b[31m,1\n2024 \\ 02 01,x,\u202e\n");

        Run run = Run.of(
                file,
                "--time",
                time,
                "--key",
                "class",
                "--sum",
                "toString",
                "--pattern",
                "yyyy \\ MM dd['\"\n']",
                "--zone",
                "UTC",
                "--results",
                inFolder("out.csv"),
                "--report",
                inFolder("out.html"));

        assertThat(run.output()).doesNotContain("\u001b", "\u202e").contains("a;@b\\u001b[31m");
        assertThat(run.record()).contains("String keyClass", "long amountToString");
        assertThat(folder.resolve("out.csv")).content().contains("\n\"'=1+1\",", "\n\"a;'@b");
        assertThat(folder.resolve("out.html")).content().contains("&#60;b&#62;").doesNotContain("<b>");
    }

    @Test
    void aColumnMayStartWithAnAtSignAndProgressShowsOnlyOnATerminal() throws IOException {
        Path file = file("{\"@timestamp\":1706774707.25}\n");

        Run run = Run.of(true, file, "--time", "@timestamp");

        assertThat(run.out()).contains("@EventTime(unit = TimeUnit.SECONDS) BigDecimal timestamp", "08:05:07.250Z");
        assertThat(run.err()).contains("\rMeasuring: 100%").endsWith(" \r");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --key shop                                     | Missing required option: '--time
            --time tiem                                    | Did you mean "time"?
            --time time --window 10                        | --window
            --time time --window 0s                        | at least 1ms
            --time time --out-of-orderness -5s             | --out-of-orderness
            --time time --sum shop                         | --sum needs numbers
            --time time --unit s                           | --unit is for numbers
            --time time --pattern YYYY-MM-dd --zone UTC    | week-based year
            --time time --pattern yyyy-MM-dd               | --zone
            --time time --pattern yyyy-MM-dd --zone Berlin | Europe/Berlin
            --time time --pattern dd.MM.yyyy --zone UTC    | 3 of 3 rows cannot be read
            --time time --slide 10s                        | --slide needs the length
            --time time --window 1d --slide 1s             | more than 10,000 results
            --time time --window 1m --session 1m           | no fixed length
            --time time --session 0s                       | --session must be at least 1ms
            --time time --time shop --unit s               | give --time once
            --time time --year 24                          | four digits
            --time time --epoch 2001-01-01T00:00Z          | --epoch is for numbers
            --time price --epoch 1899-12-30                | counts on a local clock
            --time price --epoch yesterday                 | must be an ISO 8601 time
            --time time --array items                      | --array is for JSON
            --time time --report no/such/folder.html       | a folder that exists
            """)
    void aMistakeIsExplainedWithNoStackTrace(String options, String message) throws IOException {
        assertThat(Run.of(file(ORDERS), options.split(" ")).refusal()).contains(message);
    }

    @Test
    void theInputIsNeverOverwritten() throws IOException {
        Path file = file(ORDERS);

        assertThat(Run.of(file, "--time", "time", "--results", inFolder("./events.csv"))
                        .refusal())
                .contains("overwrite");
        assertThat(file).hasContent(ORDERS);
        assertThat(Run.of(folder.resolve("absent.csv"), "--time", "time").refusal())
                .contains("There is no file");
    }
}
