package dev.tidemark.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.replay.declare.CompiledRecord;
import dev.tidemark.replay.declare.NumberColumn;
import dev.tidemark.replay.declare.NumberFormat;
import dev.tidemark.replay.declare.RecordSource;
import dev.tidemark.replay.declare.TimeColumn;
import dev.tidemark.replay.declare.TimeSpelling;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, a semicolon separates the values of one column. */
class RecognitionTest {
    private static TimeSpelling recognise(String values, String zone) {
        TimeColumn column = new TimeColumn("t");
        long line = 2;
        for (String value : values.split(";", -1)) {
            column.observe(line++, value);
        }
        return column.recognise(new TimeSpelling(null, null, List.of(), zone, ""), null, true);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2024-02-01T09:05:07.25+01:00                                    | 2024-02-01T08:05:07.250Z
            2024-02-01 09:05:07                                             | 2024-02-01T08:05:07Z
            2024-02-01 9:05:07;2024-02-01 10:05:07;2024-02-01 11:05:07      | 2024-02-01T08:05:07Z
            1706774707                                                      | 2024-02-01T08:05:07Z
            1706774707,25;1706774708                                        | 2024-02-01T08:05:07.250Z
            1,706,774,707,250                                               | 2024-02-01T08:05:07.250Z
            1706774707250000                                                | 2024-02-01T08:05:07.250Z
            1706774707250000000                                             | 2024-02-01T08:05:07.250Z
            20240201090507                                                  | 2024-02-01T08:05:07Z
            20240201T080507Z                                                | 2024-02-01T08:05:07Z
            01.02.2024 09:05;13.02.2024 09:05                               | 2024-02-01T08:05:00Z
            2/1/2024 9:05:07 AM;12/13/2024 11:05:07 PM                      | 2024-02-01T08:05:07Z
            2024/02/01 09:05:07.250;2024/02/01 09:05:08                     | 2024-02-01T08:05:07.250Z
            01/Feb/2024:13:35:07 +0530                                      | 2024-02-01T08:05:07Z
            Thu, 01 Feb 2024 08:05:07 GMT                                   | 2024-02-01T08:05:07Z
            Thu Feb  1 09:05:07 2024;Tue Feb 13 09:05:07 2024               | 2024-02-01T08:05:07Z
            February 1, 2024 at 9:05 am;May 13, 2024 at 9:05 pm             | 2024-02-01T08:05:00Z
            01-FEB-24 09:05:07                                              | 2024-02-01T08:05:07Z
            2024年2月1日 09:05:07                                            | 2024-02-01T08:05:07Z
            """)
    void theGeneratedCodeReadsWhatWasRecognised(String values, Instant first) throws IOException {
        TimeSpelling spelling = recognise(values, "Europe/Berlin");
        CompiledRecord record = CompiledRecord.of(new RecordSource("t", spelling).write("@WatermarkPolicy", false));

        List<Instant> times = Arrays.stream(values.split(";", -1))
                .map(text -> spelling.number() == null
                        ? text
                        : (Object) spelling.number().read(text))
                .map(value -> record.strategy()
                        .createTimestampAssigner()
                        .extractTimestamp(record.newEvent(List.of(value)), 0))
                .map(Instant::ofEpochMilli)
                .toList();

        assertThat(times).startsWith(first).isSorted();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2024-02-01 09:05:07               | "2024-02-01 09:05:07" on line 2 has no offset. Give the zone
            13.02.2024 09:05                  | --zone UTC
            20240201                          | --zone UTC
            01/02/2024 09:05;02/02/2024 10:00 | --pattern "dd/MM/yyyy HH:mm" or --pattern "MM/dd/yyyy HH:mm"
            13/02/2024;02/13/2024             | the day or the month may come first
            24/02/01 09:05                    | the day or the month may come first
            2024020109                        | --pattern yyyyMMddHH or --unit seconds
            1500;1600                         | Give --unit
            45365.3784722222                  | a spreadsheet's count of days since 1900
            1.70677E+12                       | rounded by a spreadsheet
            Thu Feb 01 09:05:07 CST 2024      | Give --pattern
            09:05:07                          | Give --pattern
            """)
    void whatIsAmbiguousNamesTheOptionToGive(String values, String message) {
        assertThatThrownBy(() -> recognise(values, "")).hasMessageContaining(message);
    }

    @Test
    void theLastRowCanSettleDayAndMonth() {
        assertThat(recognise("01/02/2024;".repeat(20_000) + "01/13/2024", "UTC").patterns())
                .containsExactly("MM/dd/yyyy");
    }

    private static NumberColumn numbers(String values) {
        NumberColumn column = new NumberColumn("n");
        Arrays.stream(values.split(";", -1)).forEach(value -> column.observe(2, value));
        return column;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1.234;1,5                | 1234
            1.234;0.5                | 1.234
            1,234;1,234,567          | 1234
            1,234;0,123              | 1.234
            1 234,5                  | 1234.5
            1'234.5                  | 1234.5
            (1,234.5)                | -1234.5
            0,25-                    | -0.25
            １２.５                   | 12.5
            −7                       | -7
            99999999999999999999;1   | 99999999999999999999
            """)
    void otherValuesSettleWhatAMarkMeans(String values, String first) {
        NumberFormat format = numbers(values).format(null, false);

        assertThat(format.read(values.split(";", -1)[0])).hasToString(first);
    }

    @Test
    void anOpenDecimalMarkIsAskedFor() {
        assertThatThrownBy(() -> numbers("1.234;5").format(null, false)).hasMessageContaining("--decimal-mark");
        assertThatThrownBy(() -> numbers("1,234").format(null, true)).hasMessageContaining("--decimal-mark");
        assertThatThrownBy(() -> numbers("1,5;1.5").format(null, true)).hasMessageContaining("--decimal-mark");
        assertThat(numbers("1.234").format(null, true).read("1.234")).hasToString("1.234");
        assertThat(numbers("1.234").format(',', true).read("1.234")).isEqualTo(1234L);
    }
}
