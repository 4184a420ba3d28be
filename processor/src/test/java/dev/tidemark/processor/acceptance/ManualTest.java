package dev.tidemark.processor.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.TreeNode;
import com.fasterxml.jackson.databind.JsonNode;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The examples in the README and the manual compile, and print what the page says they print. */
class ManualTest {
    private static final Path ROOT = Path.of("..");
    private static final String IMPORTS = Stream.of("pipeline", "time", "watermark", "window")
            .map(name -> "import dev.tidemark." + name + ".*;")
            .collect(Collectors.joining());

    @Test
    void theReadmesProgramRunsAndGeneratesTheCodeThatItShows() throws IOException {
        String readme = Files.readString(ROOT.resolve("README.md"));
        List<String> java = blocks(readme, "java");
        assertThat(java).hasSize(4);

        Compiled compiled = Javac.compile(java.subList(0, 3));

        assertThat(printedBy(compiled))
                .isEqualToNormalizingWhitespace(blocks(readme, "text").get(0));
        assertThat(String.join("", compiled.generatedSources().values()).lines().map(String::strip))
                .containsSubsequence(java.get(3)
                        .lines()
                        .map(String::strip)
                        .filter(line -> !line.isEmpty() && !line.startsWith("//"))
                        .toList());
    }

    @Test
    void theReadmesSummaryGivesItsFigures() throws IOException {
        List<String> java = blocks(Files.readString(ROOT.resolve("README.md")), "java");
        String program = java.get(1).replace("Aggregates.sumLong(Click::bytes)", "TrafficAggregate.create()");

        assertThat(printedBy(Javac.compile(List.of(java.get(0), program, java.get(2)))))
                .contains("Traffic[views=1, total=200, largest=200]");
    }

    /** A block that starts with an annotation is a file. The others, in order, are the body of one method. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "windows.md",
                "aggregates.md",
                "recipes.md",
                "testing.md",
                "troubleshooting.md",
                "snapshots.md",
                "changing-a-job.md"
            })
    void aPagesExamplesPrintWhatItShows(String name) throws IOException {
        String page = Files.readString(ROOT.resolve("docs").resolve(name));
        Map<Boolean, List<String>> isFile =
                blocks(page, "java").stream().collect(Collectors.partitioningBy(block -> block.startsWith("@")));
        List<String> sources = new ArrayList<>(isFile.get(true));
        sources.add(IMPORTS + "import java.io.*; import java.net.URI; import java.nio.file.*;"
                + "import java.time.temporal.ChronoUnit; import java.util.stream.Stream; import org.HdrHistogram.Histogram;"
                + "import com.google.protobuf.StringValue; import org.apache.avro.Schema; import org.apache.avro.SchemaBuilder;"
                + "import org.apache.avro.generic.*; import org.apache.avro.message.*;"
                + "class Main { static void main(String[] args) throws IOException {"
                + String.join("", isFile.get(false)) + "}}");

        assertThat(printedBy(new Javac()
                        .alsoOnClassPath(Javac.locationOf(Histogram.class))
                        .alsoOnClassPath(Javac.locationOf(JsonNode.class))
                        .alsoOnClassPath(Javac.locationOf(TreeNode.class))
                        .run(sources)
                        .succeeded()))
                .isNotEmpty()
                .isEqualToNormalizingWhitespace(String.join("", blocks(page, "text")));
    }

    @Test
    void everyLinkLeadsToAFile() throws IOException {
        try (Stream<Path> manual = Files.list(ROOT.resolve("docs"))) {
            Stream<Path> pages = Stream.concat(Stream.of(ROOT.resolve("README.md")), manual);
            for (Path page :
                    pages.filter(path -> path.toString().endsWith(".md")).toList()) {
                Matcher link = Pattern.compile("]\\((?!https?:)([\\w./-]+)[#)]").matcher(Files.readString(page));
                while (link.find()) {
                    assertThat(page.resolveSibling(link.group(1)))
                            .as("in %s", page)
                            .exists();
                }
            }
        }
    }

    private static List<String> blocks(String page, String language) {
        return Pattern.compile("^```" + language + "\n(.*?)^```", Pattern.DOTALL | Pattern.MULTILINE)
                .matcher(page)
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    private static String printedBy(Compiled compiled) {
        PrintStream console = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, UTF_8));
        try {
            compiled.call("Main", "main", (Object) new String[0]);
        } finally {
            System.setOut(console);
        }
        return printed.toString(UTF_8);
    }
}
