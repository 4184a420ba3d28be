package dev.tidemark.samples.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The examples of docs/guide/service.md are this module's files, so they are compiled and run. */
class GuideTest {
    private static final Path GUIDE = Path.of("../../docs/guide/service.md");
    private static final String PACKAGE = "java/dev/tidemark/samples/service";

    @Test
    void theGuideShowsTheFirstExampleAndEveryClassOfTheServiceAsTheyAre() throws IOException {
        List<Path> files = new ArrayList<>(
                List.of(Path.of("src/test", PACKAGE, "Visit.java"), Path.of("src/test", PACKAGE, "Visits.java")));
        try (Stream<Path> service = Files.list(Path.of("src/main", PACKAGE))) {
            service.filter(file -> !file.endsWith("package-info.java")).forEach(files::add);
        }
        List<String> sources = new ArrayList<>();
        for (Path file : files) {
            sources.add(Files.readString(file).replaceFirst("package .*;\n\n", ""));
        }

        assertThat(blocks("java")).containsExactlyInAnyOrderElementsOf(sources);
        assertThat(blocks("properties"))
                .containsExactly(Files.readString(Path.of("src/main/resources/application.properties")));
    }

    @Test
    void theFirstExamplePrintsWhatTheGuideShows() throws IOException {
        PrintStream console = System.out;
        var printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, UTF_8));
        try {
            Visits.main(new String[0]);
        } finally {
            System.setOut(console);
        }

        assertThat(printed.toString(UTF_8))
                .isEqualToNormalizingNewlines(blocks("text").get(0));
    }

    private static List<String> blocks(String language) throws IOException {
        return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```$")
                .matcher(Files.readString(GUIDE))
                .results()
                .map(block -> block.group(1))
                .toList();
    }
}
