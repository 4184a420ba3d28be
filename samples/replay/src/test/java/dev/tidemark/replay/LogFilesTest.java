package dev.tidemark.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Access logs, and recordings of kcat. In the texts here, ~ ends a line, and an apostrophe stands for a quote. */
class LogFilesTest {
    private static final String REQUEST = "::1 - - [T] 'GET / HTTP/1.1' 200 5~";
    private static final String END_OF_TOPIC = "% Reached end of topic clicks [0] at offset 7~";

    @TempDir
    Path folder;

    private List<String> rows(String text, String... columns) throws IOException {
        Path file = Files.writeString(
                folder.resolve("events"), text.replace('~', '\n').replace('\'', '"'));
        return Reading.of(file, null, null, columns).rows();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            h - - [T] 'GET /a?b=c HTTP/1.1' 200 5                       | [T, h, -, GET, /a, 200, 5, ]
            ::1 - Jo Doe [T] 'PUT /a HTTP/1.1' 204 - '-' 'x \\'y\\', z' | [T, ::1, Jo Doe, PUT, /a, 204, 0, x \\"y\\", z]
            shop.example:443 h - - [T] 'GET / HTTP/2' 200 5 '-' 'x'     | [T, h, -, GET, /, 200, 5, x]
            h - - [T] 'GET / HTTP/1.1' 200 5 '-' 'x' '10.0.0.1' 0.003   | [T, h, -, GET, /, 200, 5, x]
            h - - [T] '\\x16\\x03' 400 0 '-' '-'                        | [T, h, -, , , 400, 0, -]
            h - - [T] '' 400 0                                          | [T, h, -, , , 400, 0, ]
            """)
    void eachFormOfAnAccessLogGivesItsFields(String line, String cells) throws IOException {
        assertThat(rows(line, "time", "host", "user", "method", "path", "status", "bytes", "agent"))
                .containsExactly(cells);
    }

    @Test
    void aDamagedLineOfAnAccessLogCostsOnlyItself() throws IOException {
        assertThat(rows("1.1' 200 5~" + REQUEST + "~::1 - - [T] 'GET " + "\\x".repeat(100_000) + "~" + REQUEST, "4"))
                .extracting(row -> row.replaceFirst("\".* is", "is"))
                .containsExactly(
                        "line 1: is not a line of an access log",
                        "[T]",
                        "line 4: is not a line of an access log",
                        "[T]");
    }

    @Test
    void anUnknownColumnOfAnAccessLogListsTheKnownOnes() {
        assertThatThrownBy(() -> rows(REQUEST, "at"))
                .hasMessageContainingAll("no column \"at\"", "\"time\"", "\"agent\"");
    }

    @Test
    void aTableThatHoldsLinesOfAnAccessLogStaysATable() throws IOException {
        assertThat(rows("t,line~1," + REQUEST + "2," + REQUEST, "t")).containsExactly("[1]", "[2]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"@{'t':1}~@{'t':2}~@", "@{~'t':1~}~@{~'t':2~}~@", "@t,n~1,a~@2,b~@"})
    void statusLinesAreSkippedHoweverManyThereAre(String text) throws IOException {
        String status = "% Auto-selecting Consumer mode (use -P or -C to override)~"
                + "% Group g rebalanced (memberid m): assigned: clicks [0], clicks [1]\r~"
                + "%3|1715680810.123|FAIL|rdkafka#consumer-1| Connection refused~";

        assertThat(rows(END_OF_TOPIC.repeat(25_000) + text.replace("@", status) + "% ERROR: no line break", "t"))
                .containsExactly("[1]", "[2]");
    }

    @Test
    void inJsonAnyLineWithAPercentSignIsSkippedAndTheOthersKeepTheirNumbers() throws IOException {
        assertThat(rows("% other words~".repeat(9) + "{'t':'5%'}~%~cut~", "t"))
                .containsExactly("[5%]", "line 12: \"cut\" is not one JSON object");
    }

    @Test
    void moreStatusLinesThanTheStartOfAFileHoldsDoNotHideTheFirstEvent() throws IOException {
        assertThat(rows("%~".repeat(1_100_000) + "{'t':1}~", "t")).containsExactly("[1]");
    }

    @Test
    void inATableANameOrACellMayStartWithAPercentSign() throws IOException {
        assertThat(rows("% Change,t~% up,1~%,2~", "t", "% Change")).containsExactly("[1, % up]", "[2, %]");
    }
}
