package dev.tidemark.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, ~ ends a line, and T1 to T3 stand for three times. */
class HeaderTest {
    @TempDir
    Path folder;

    private static String withTimes(String text) {
        return text.replaceAll("T([1-3])", "2023-08-01T06:00:0$1Z").replace('~', '\n');
    }

    private Reading read(String content, String columns) throws IOException {
        return Reading.of(
                Files.writeString(folder.resolve("events"), withTimes(content)), null, null, columns.split(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            T1,x~T1,x~T2,x                    | 1    | [T1][T1][T2]        |
            T1                                | 1    | [T1]                |
            T1,x,2~T2,y,1~T3,z,1              | 1 2  | [T1, x][T2, y][T3, z] |
            T1,x,１~T2,y,２~T3,z,３           | 1    | [T1][T2][T3]        |
            T1,#1,5~T2,7,5~T3,8,5             | 1    | [T1][T2][T3]        |
            1;T1~2;T2                         | 2 1  | [T1, 1][T2, 2]      |
            5,x,1~1,y,5~7,z,1                 | 1    | [5][1][7]           |
            ,x,1~T2,y,1~T3,z,1                | 1    | [][T2][T3]          |
            T1;1,5~T2;2,5                     | 1 2  | [T1, 1,5][T2, 2,5]  |
            T1,"a; b"~T2,"c; d"               | 1 2  | [T1, a; b][T2, c; d] |
            T1,x~oh,dear~T2,y~T3,y            | 1    | [T1][oh][T2][T3]    |
            T1,x~T2,y,y~T3,z~T3,z             | 1    | [T1][T2][T3][T3]    | line 2: 3 cells
            at,n~T1,2~at,n~T2,1               | 1 2  | [T1, 2][T2, 1]      | Line 1 is taken for a header
            at,n~T1,2~T2,1                    | at 2 | [T1, 2][T2, 1]      |
            0,1,2~x,T1,7~y,T2,8               | 1    | [T1][T2]            |
            ,0,1~0,5,7~1,6,8                  | 1    | [7][8]              |
            at,2023,2024~T1,5,6~T2,7,8        | at 2024 | [T1, 6][T2, 8]   |
            n,(UTC+01:00)at~1,T1~2,T2         | (UTC+01:00)at | [T1][T2]   |
            at,n~T1,1~at,2~T2,3               | at   | [T1][at][T2]        |
            T1,1~at,n~T2,2~T3,3               | at   | [T2][T3]            | Left out 1 row above the header on line 2
            "at","n"~"r1",T1,1~"r2",T2,2      | at n | [T1, 1][T2, 2]      | as R writes it
            "at" "n"~"1" "T1" 1~"2" "T2" 2    | at n | [T1, 1][T2, 2]      | as R writes it
            "a","b"~"1",T1,T2~"2",T2,T3       | b    | [T2][T3]            | as R writes it
            id,at~1,T1,~2,T2,                 | at   | [T1][T2]            |
            id,at~1,T1,5                      | at   | line 2: 3 cells, but the header has 2 |
            """)
    void everyEventIsARowAndWhatWasAssumedIsSaid(String content, String columns, String rows, String note)
            throws IOException {
        Reading reading = read(content, columns);

        assertThat(String.join("", reading.rows())).isEqualTo(withTimes(rows));
        assertThat(reading.notes()).hasSize(note == null ? 0 : 1).allMatch(it -> it.contains(note));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            T1,x~T1,y~T2,z                       | at         | --time 1
            T1,x~T1,y~T2,z                       | T1         | --time 1
            x,T1~y,T2~x,T3                       | x          | --time 2
            T1,x~T2,y                            | 1 x        | from 1 to 2
            T1,x~T2,y                            | 3          | from 1 to 2
            1690869601,x~1690869601,y            | 1690869601 | --time 1
            Prices for today~x,1,T1~y,2,T2       | at         | --time 3
            x;Aug 1, 2023 6:00~y;Aug 1, 2023 6:01 | at        | --time 2
            """)
    void aNameNeverTurnsAnEventIntoTheHeader(String content, String columns, String advice) {
        assertThatThrownBy(() -> read(content, withTimes(columns)))
                .hasMessageContainingAll("seems to have no header", advice);
    }

    @Test
    void noRowOfARandomFileWithoutAHeaderIsLost() throws IOException {
        List<String> forms = List.of("2023-08-01 06:00:0%d", "169086960%d", "%d", "Aug 1 2023 06:0%d", "1.8.23 6:0%d");
        Random random = new Random(11);
        for (int round = 0; round < 200; round++) {
            String form = forms.get(random.nextInt(forms.size()));
            String separator = List.of(",", ";", "\t", "|").get(random.nextInt(4));
            int timeAt = random.nextInt(3);
            List<String> expected = new ArrayList<>();
            StringBuilder content = new StringBuilder();
            for (int row = 2 + random.nextInt(6); row > 0; row--) {
                List<String> cells = new ArrayList<>(List.of("k" + random.nextInt(2), "" + (1 + random.nextInt(3))));
                cells.add(timeAt, form.replace("%d", "" + (1 + random.nextInt(3))));
                expected.add("[" + cells.get(timeAt) + "]");
                content.append(String.join(separator, cells)).append('\n');
            }

            assertThat(read(content.toString(), "" + (timeAt + 1)).rows())
                    .as(content.toString())
                    .isEqualTo(expected);
        }
    }
}
