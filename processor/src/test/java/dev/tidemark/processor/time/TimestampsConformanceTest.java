package dev.tidemark.processor.time;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.processor.time.Readers.Reader;
import dev.tidemark.testing.SharedFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.util.Utf8;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Times as people write them, read by generated assigners. */
class TimestampsConformanceTest {
    private static final String PHONES_PATTERN = "String pattern = \"yyyy-MM-dd'T'HH:mm:ss.SSSZ\"";

    private static Readers readers;

    record Row(String declaration, String text, long millis) {
        static Row of(String line) {
            String[] cells = line.split("\t", -1);
            String format = cells[0].equals("iso")
                    ? ""
                    : cells[0].endsWith("SECONDS") ? "unit = " + cells[0] : "pattern = \"" + cells[0] + "\"";
            String zone = cells[1].isEmpty() ? "" : (format.isEmpty() ? "" : ", ") + "zone = \"" + cells[1] + "\"";
            long millis = cells[3].equals("invalid") ? NO_TIMESTAMP : Long.parseLong(cells[3]);
            return new Row(("CharSequence " + format + zone).strip(), cells[2], millis);
        }
    }

    static List<Row> rows() throws IOException {
        try (InputStream in = TimestampsConformanceTest.class.getResourceAsStream("/conformance/timestamps.tsv")) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .skip(1)
                    .map(Row::of)
                    .toList();
        }
    }

    @BeforeAll
    static void compile() throws IOException {
        readers = new Readers(Stream.concat(rows().stream().map(Row::declaration), Stream.of("String", PHONES_PATTERN))
                .toList());
    }

    @ParameterizedTest
    @MethodSource("rows")
    void eachRowHoldsForEveryKindOfText(Row row) {
        Reader reader = readers.get(row.declaration());
        for (CharSequence text : List.of(row.text(), CharBuffer.wrap(row.text()), new Utf8(row.text()))) {
            assertThat(reader.read(text)).isEqualTo(row.millis());
        }
    }

    @Test
    void noRowNeedsTheFormatter() {
        assertThat(readers.compiled().messages()).isEmpty();
    }

    @Test
    void thePhonesTextsEqualTheirMilliseconds() throws IOException {
        List<String> lines = Files.readAllLines(SharedFiles.require("data/phones/d-1.csv"));
        assertThat(lines).hasSize(1 + 9600);
        for (Reader reader : List.of(readers.get("String"), readers.get(PHONES_PATTERN))) {
            for (String line : lines.subList(1, lines.size())) {
                String[] cells = line.split(";", 3);
                assertThat(reader.read(cells[0].replace("\"", ""))).isEqualTo(Long.parseLong(cells[1]));
            }
        }
    }
}
