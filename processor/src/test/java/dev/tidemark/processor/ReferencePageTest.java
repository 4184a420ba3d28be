package dev.tidemark.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.time.TimestampAssigner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ReferencePageTest {
    private static final Path PAGE = Path.of("../docs/reference/annotations.md");

    @Test
    void theExamplesCompileAndWork() throws IOException {
        Compiled compiled = Javac.compile(Pattern.compile("(?s)```java\n(.*?)```")
                .matcher(Files.readString(PAGE))
                .results()
                .map(example -> "import dev.tidemark.watermark.WatermarkStrategy; " + example.group(1))
                .toList());

        assertThat(compiled.timeOf("Click", "/", null, "1970-01-01T00:00:42Z")).isEqualTo(42_000);
        assertThat(compiled.assigner("SensorLines").extractTimestamp("42,flush", -1))
                .isEqualTo(42_000);
        assertThat(compiled.assigner("SensorLines").extractTimestamp("no comma", -1))
                .isEqualTo(TimestampAssigner.NO_TIMESTAMP);
    }

    @Test
    void theErrorsAreQuotedAsTheyArePrinted() throws IOException {
        String page = Files.readString(PAGE);
        Compiled compiled = Javac.attempt("""
                @WatermarkPolicy(outOfOrderness = "5", punctuatedBy = "kind == FLUHS")
                record Click(Kind kind, @EventTime long at) { enum Kind { FLUSH } }""");

        assertThat(compiled.errors()).hasSize(2).allMatch(error -> page.contains(error.text()));
    }
}
