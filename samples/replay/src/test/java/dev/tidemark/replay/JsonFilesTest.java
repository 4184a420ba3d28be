package dev.tidemark.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.replay.input.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the JSON here, ~ ends a line, and an apostrophe stands for a quote. */
class JsonFilesTest {
    @TempDir
    Path folder;

    private Reading read(String json, String array, String time) throws IOException {
        Path file = Files.writeString(
                folder.resolve("events"), json.replace('~', '\n').replace('\'', '"'));
        return Reading.of(file, null, array, time);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [{'t':1},{'t':2}]                                              | t   |
            [~{'t':1}~,~{'t':2}~]                                          | t   |
            // saved~[~{'t':1},~{'t':2},~]                                 | t   |
            [{'t':1}]~[{'t':2}]                                            | t   |
            [[{'t':1}],[],[{'t':2}]]                                       | t   |
            {~'t':1~}~{~'t':2~}                                            | t   |
            {'t':1}{'t':2}                                                 | t   |
            {'t':1,'parts':[{'t':8}]}~{'t':2,'parts':[{'t':9}]}            | t   |
            {'rows':[{'t':1},{'t':2}]}                                     | t   |
            {'rows':[~{'t':1}~,{'t':2}~]}                                  | t   |
            {'rows':[{'t':1}]}~{'rows':[{'t':2}]}                          | t   |
            [{'rows':[{'t':1}]},{'rows':[{'t':2}]}]                        | t   |
            {'t':9,'links':[{'to':8}],'rows':[{'t':1},{'t':2}],'n':[3]}    | t   |
            {'rows':[{'t':1,'parts':[{'t':8}]},{'t':2}]}                   | t   |
            {'hits':{'hits':[{'_source':{'t':1}},{'_source':{'t':2}}]}}    | _source.t |
            {'old':[{'t':8}],'new':{'rows':[{'t':1},{'t':2}]}}             | t   | new.rows
            {'t':1,'parts':[{'t':8}]}~{'t':8,'x':[{'t':1},{'t':2}]}        | t   | x
            {'p':'{\\\\'t\\\\':1}'}~{'p':{'t':2}}                          | p.t |
            [{'p':'{\\\\'t\\\\':1}'},{'p':' {\\\\'t\\\\':2}'}]             | P.T |
            """)
    void theEventsAreFoundWhereverTheyLie(String json, String time, String array) throws IOException {
        assertThat(read(json.replace("\\\\", "\\"), array, time).rows()).containsExactly("[1]", "[2]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'old':[{'t':1}],'new':[{'t':2}]}     |      | such as --array old
            {'old':[{'t':1}],'new':[{'t':2}]}     | rows | --array may be: "old", "new"
            {'n':1,'rows':[{'at':1},{'at':2}]}    |      | The columns are: "at"
            [~{'t':1},~{'t':2}~{'t':3}]           |      | damaged on line 4, at character 1
            [[1,2],[3,4]]                         |      | Each event must be an object
            []                                    |      | Each event must be an object
            """)
    void whatCannotBeReadIsExplained(String json, String array, String message) {
        assertThatThrownBy(() -> read(json, array, "t"))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(message);
    }

    @Test
    void aFileThatIsCutShortGivesItsWholeEventsAndSaysSo() throws IOException {
        for (String end : new String[] {"", ",", ",{'t", ",{'t':", ",{'t':3", ",{'t':'3"}) {
            Reading reading = read("[{'t':1},{'t':2}" + end, null, "t");

            assertThat(reading.rows()).containsExactly("[1]", "[2]");
            assertThat(reading.notes()).singleElement().asString().contains("ends in the middle");
        }
    }

    @Test
    void aBadElementIsNamedByItsLineOrElseByItsCount() throws IOException {
        assertThat(read("[~{'t':1},~null]", null, "t").rows().get(1)).startsWith("line 3: ");
        assertThat(read("[{'t':1},{'t':2},7]", null, "t").rows().get(2)).startsWith("object 3: ");
    }

    @Test
    void neitherALineNorAnUnwantedValueHasALimit() throws IOException {
        String events = "{'t':1},".repeat(150_000);

        assertThat(read("{'blob':'" + "x".repeat(1_500_000) + "','rows':[" + events + "]}", null, "t")
                        .rows())
                .hasSize(150_000);
        assertThatThrownBy(() -> read("{'rows':[" + events + "],'more':[{'t':2}]}", null, "t"))
                .hasMessageContaining("--array");
    }

    @Test
    void endlessNamesDoNotHideTheEvents() throws IOException {
        String users =
                IntStream.range(0, 12_000).mapToObj(i -> "'u" + i + "':1").collect(Collectors.joining(","));

        assertThat(read("{'users':{" + users + "},'rows':[{'t':1}]}", null, "t").rows())
                .containsExactly("[1]");
    }
}
