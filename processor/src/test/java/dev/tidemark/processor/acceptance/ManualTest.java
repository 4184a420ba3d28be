package dev.tidemark.processor.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Examples;
import dev.tidemark.testing.Page;
import dev.tidemark.testing.Page.Block;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The examples in the README and the manual compile, and print what the page says they print. */
class ManualTest {
    /** This test takes the first two. Each of the others belongs to the {@code ManualTest} of that module. */
    private static final Set<String> TAGS = Set.of("", "generated", "flink", "kafka", "kafka-streams");

    private static Examples examples;

    @BeforeAll
    static void compile(@TempDir Path folder) throws IOException {
        examples = Examples.compile("", folder);
    }

    @TestFactory
    Stream<DynamicTest> aPagesExamplesPrintWhatItShows() {
        return examples.outputTests();
    }

    @Test
    void everyJavaBlockBelongsToATest() {
        assertThat(Page.all())
                .allSatisfy(page -> page.ownTest()
                        .ifPresentOrElse(
                                test -> assertThat(Page.ROOT.resolve(test))
                                        .content()
                                        .contains(page.name()),
                                () -> assertThat(page.blocks())
                                        .filteredOn(Block::isJava)
                                        .extracting(Block::tag)
                                        .isSubsetOf(TAGS)));
    }

    @Test
    void generatedCodeIsQuotedAsItIsWritten() throws IOException {
        List<Block> checked = new ArrayList<>();
        for (Page page : Page.all()) {
            for (Block block : page.blocks()) {
                if (block.tag().equals("generated")) {
                    assertThat(examples.generatedFor(page).lines().map(String::strip))
                            .containsSubsequence(block.code()
                                    .lines()
                                    .map(String::strip)
                                    .filter(line -> !line.isEmpty())
                                    .toList());
                    checked.add(block);
                }
            }
        }
        assertThat(checked).isNotEmpty();
    }
}
