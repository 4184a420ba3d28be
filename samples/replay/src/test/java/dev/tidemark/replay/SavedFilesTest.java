package dev.tidemark.replay;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.tidemark.replay.input.Refusal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SavedFilesTest {
    private static final String CLEAN = "event_time,note,city\n1,x,Zürich\n2,y,Köln\n";
    private static final String JSON =
            "{\"event_time\":1,\"city\":\"Zürich\"}\n{\"city\":\"Köln\",\"event_time\":\"2\"}\n";

    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    static Stream<Arguments> sameRows() throws IOException {
        return Stream.of(
                text("clean", CLEAN),
                text("byte-order mark", "\uFEFF" + CLEAN),
                arguments("UTF-16LE", ("\uFEFF" + CLEAN).getBytes(UTF_16LE)),
                arguments("UTF-16BE with no mark", CLEAN.getBytes(UTF_16BE)),
                arguments("UTF-32", ("\uFEFF" + CLEAN).getBytes(Charset.forName("UTF-32LE"))),
                arguments("Windows code page", CLEAN.getBytes(Charset.forName("windows-1252"))),
                arguments("gzip", gzip(CLEAN)),
                text("semicolons", CLEAN.replace(',', ';')),
                text("tabs", CLEAN.replace(',', '\t')),
                text("Excel's hint", "sep=|\n" + CLEAN.replace(',', '|')),
                text("CRLF", CLEAN.replace("\n", "\r\n")),
                text("CR", CLEAN.replace('\n', '\r')),
                text("blank rows", "\n" + CLEAN.replace("\n", "\n\n,,\n \n")),
                text("a title", "Orders; by city, 2024\ncity\n\n" + CLEAN),
                text("a spreadsheet's header", CLEAN.replace("event_time,note,city", " Event Time ,Note,CITY\u00a0")),
                text("padded quotes", CLEAN.replace(",x,", ", \"x, x\", ")),
                text("a break in a cell", CLEAN.replace("x", "\"x\nx\"")),
                text("trailing separators", CLEAN.replace("h\n", "h,,\n")),
                text("joined files", CLEAN.replace("2,y", "\uFEFFevent_time,note,city\n2,y")),
                text("DOS's end mark", CLEAN + "\032"),
                text("JSON Lines", JSON),
                text("loose JSON", "// orders\n" + JSON.replace("}", ",\"x\":NaN,\"y\":-Infinity,}")),
                arguments(
                        "JSON Lines from PowerShell", ("\uFEFF" + JSON.replace("\n", "\r\n\r\n")).getBytes(UTF_16LE)));
    }

    private static Arguments text(String name, String content) {
        return arguments(name, content.getBytes(UTF_8));
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream zip = new GZIPOutputStream(bytes)) {
            zip.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void sameRows(String name, byte[] content) throws IOException {
        assertThat(read(content, null, "event_time", "city")).containsExactly("[1, Zürich]", "[2, Köln]");
        assertThat(notes).hasSize(name.equals("Windows code page") ? 1 : 0);
    }

    @Test
    void anAssumedCodePageIsNamedWithTheOptionThatChangesIt() throws IOException {
        Charset cyrillic = Charset.forName("windows-1251");
        byte[] content = ("city\n" + "Bonn\n".repeat(300_000) + "Омск\n").getBytes(cyrillic);

        read(content, null, "city");

        assertThat(notes).singleElement().asString().contains("Line 300002", "windows-1252", "--encoding");
        assertThat(read(content, cyrillic, "city")).endsWith("[Омск]");
        assertThatThrownBy(() -> read(content, UTF_8, "city")).hasMessageContaining("Line 300002 is not UTF-8");
    }

    @Test
    void charactersThatStraddleABufferSurvive() throws IOException {
        assertThat(read(("a\n" + "東😀\n".repeat(50_000)).getBytes(UTF_8), null, "a"))
                .hasSize(50_000)
                .containsOnly("[東😀]");
    }

    @Test
    void trimmingLeavesControlCharactersInAKey() throws IOException {
        assertThat(read("a\n \033[32mx \n".getBytes(UTF_8), null, "a")).containsExactly("[\033[32mx]");
    }

    @Test
    void nestedMembersHaveDottedNames() throws IOException {
        String json = """
                {"meta":{"tags":[{"at":9}],"at":1.50},"k":null}
                {"meta":{"at":2
                {"k":true}
                """;

        assertThat(read(json.getBytes(UTF_8), null, "meta.at", "k"))
                .containsExactly("[1.50, ]", "line 2: \"{\"meta\":{\"at\":2\" is not one JSON object", "[, true]");
    }

    @Test
    void aRowWithTooManyCellsIsBadAtItsOwnLine() throws IOException {
        assertThat(read("a,b\n\n1,\"x\ny\"\n2,x,y\n".getBytes(UTF_8), null, "a"))
                .containsExactly("[1]", "line 5: 3 cells, but the header has 2");
    }

    @Test
    void strayQuotesNeverSwallowRowsInSilence() throws IOException {
        assertThat(read("a,b\n1,\"x\n2,y\n3,z\"\n4,z\n".getBytes(UTF_8), null, "a"))
                .containsExactly("[1]", "[4]");
        assertThat(notes).singleElement().asString().contains("line 2: one cell spans 3 lines");
        assertThatThrownBy(() -> read("a,b\n1,x\n2,\"y\n3,z\n".getBytes(UTF_8), null, "a"))
                .hasMessageContaining("row after line 2 has a quote that is not closed");
    }

    static Stream<Arguments> refused() throws IOException {
        byte[] zipped = gzip("a\n" + "1\n".repeat(2_000_000));
        return Stream.of(
                text("The file is empty", "\n \n"),
                text("Line 3 is longer than 1,048,576", "a\n1\n" + "x".repeat(3_000_000)),
                text("Line 600002 is longer", "a\n" + "1\n".repeat(600_000) + "x".repeat(3_000_000)),
                text("spreadsheet", "PK\003\004"),
                text("Several columns are called \"a\"", "a,a\n1,2\n"),
                text("The columns are: \"b\", \"c\"", "Title\nb;c\n1;2\n"),
                text("The columns are: \"b.c\"", "{\"b\":{\"c\":1}}"),
                arguments("cut short", Arrays.copyOf(zipped, zipped.length - 50)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void refused(String message, byte[] content) {
        assertThatThrownBy(() -> read(content, null, "a"))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(message);
    }

    private List<String> read(byte[] content, Charset encoding, String... columns) throws IOException {
        Reading reading = Reading.of(Files.write(folder.resolve("events"), content), encoding, null, columns);
        notes.addAll(reading.notes());
        return reading.rows();
    }
}
