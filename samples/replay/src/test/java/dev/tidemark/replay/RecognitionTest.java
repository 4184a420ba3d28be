package dev.tidemark.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.replay.declare.CompiledRecord;
import dev.tidemark.replay.declare.CountUnit;
import dev.tidemark.replay.declare.NumberColumn;
import dev.tidemark.replay.declare.NumberFormat;
import dev.tidemark.replay.declare.RecordSource;
import dev.tidemark.replay.declare.TimeColumn;
import dev.tidemark.replay.declare.TimeParts;
import dev.tidemark.replay.declare.TimeSpelling;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, a semicolon separates the values of one column. */
class RecognitionTest {
    private final List<String> notes = new ArrayList<>();

    private TimeSpelling recognise(String values, String zone) {
        return recognise(values, new TimeSpelling(null, null, List.of(), zone, "", ""));
    }

    private TimeSpelling recognise(String values, TimeSpelling said) {
        TimeColumn column = new TimeColumn(new TimeParts(List.of("t"), ""));
        long line = 2;
        for (String value : values.split(";", -1)) {
            column.observe(line++, value);
        }
        return column.recognise(said, null, true, Map.of(), notes::add);
    }

    /** Reads the values with the code that the processor generates for the spelling. */
    private static List<Instant> read(String values, TimeSpelling spelling) throws IOException {
        CompiledRecord record =
                CompiledRecord.of(new RecordSource(List.of("t"), "", spelling).write("@WatermarkPolicy", false));
        assertThat(record.warnings()).isEmpty();
        return Arrays.stream(values.split(";", -1))
                .map(text -> spelling.number() == null
                        ? text
                        : (Object) spelling.number().read(text))
                .map(value -> record.strategy()
                        .createTimestampAssigner()
                        .extractTimestamp(record.newEvent(List.of(value)), 0))
                .map(Instant::ofEpochMilli)
                .toList();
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
            Thu Feb 01 09:05:07 CET 2024;Mon Jul 01 09:05:07 CEST 2024      | 2024-02-01T08:05:07Z
            2024-02-01 09:05:07.25 +0100 CET;2024-02-01 09:05:08 +0100 CET  | 2024-02-01T08:05:07.250Z
            20240201 09:05:07 Europe/Berlin                                 | 2024-02-01T08:05:07Z
            """)
    void theGeneratedCodeReadsWhatWasRecognised(String values, Instant first) throws IOException {
        assertThat(read(values, recognise(values, "Europe/Berlin")))
                .startsWith(first)
                .isSorted();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            11/25/2024 10:15                                  | M/d/yyyy H:mm
            11/25/2024 09:15;11/26/2024 10:15                 | M/d/yyyy HH:mm
            25.11.2024 10:15;01.12.2024 10:15                 | dd.M.yyyy H:mm
            25.11.2024 09:15;1.12.2024 9:15                   | d.M.yyyy H:mm
            Oct 14, 2024 @ 10:00:05.000                       | MMM d, yyyy @ H:mm:ss.SSS
            2024-11-25 10:15 PM                               | yyyy-MM-dd h:mm a
            10:15 PM 11/25/2024                               | h:mm a M/d/yyyy
            Tue Feb 13 09:05:07 2024                          | EEE MMM [ ]d HH:mm:ss yyyy
            2024/02/01 09:05:07.25;2024/02/01 09:05:08.123456 | yyyy/MM/dd HH:mm:ss.S{1,9}
            2024/02/01 09:05:07,25;2024/02/01 09:05:08        | yyyy/MM/dd HH:mm:ss[,S{1,9}]
            31/05/09 10:00;30/05/32 10:00                     | d/MM/yy H:mm
            28/02/09 10:00;31/02/09 10:00                     | yy/MM/dd H:mm
            11/25/24 10:00;99/99/24 10:00                     | M/d/yy H:mm
            """)
    void aPatternHoldsOnlyToWhatTheRowsShow(String values, String pattern) {
        assertThat(recognise(values, "UTC").patterns()).containsExactly(pattern);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2025-07-09 10:00:00 CST |              | Asia/Shanghai |                   | 2025-07-09T02:00:00Z
            1744182930250000        |              | Asia/Shanghai | 1970-01-01T00:00  | 2025-04-08T23:15:30.250Z
            45365.375               |              | Europe/Berlin | 1899-12-30        | 2024-03-14T08:00:00Z
            765876930.25            |              |               | 2001-01-01T00:00Z | 2025-04-09T07:35:30.250Z
            133886565300000000      | TICKS        |               | 1601-01-01T00:00Z | 2025-04-09T07:15:30Z
            """)
    void zonesAndEpochsReachTheRecord(String value, CountUnit unit, String zone, String epoch, Instant time)
            throws IOException {
        TimeSpelling said =
                new TimeSpelling(null, unit, List.of(), zone == null ? "" : zone, "", epoch == null ? "" : epoch);

        assertThat(read(value, recognise(value, said))).containsExactly(time);
        assertThat(notes).isEmpty();
    }

    @Test
    void aDateInDigitsIsANumberWithAPattern() {
        assertThat(new RecordSource(List.of("t"), "", recognise("20250409071530", "UTC")).write("", false))
                .contains("@EventTime(pattern = \"yyyyMMddHHmmss\", zone = \"UTC\") long t");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            638797797300000000      |               | --unit ticks --epoch 0001-01-01T00:00Z
            765876930               |               | --unit s --epoch 2001-01-01T00:00Z
            3953171730              |               | --unit s --epoch 1900-01-01T00:00Z
            1744182930250000        | Asia/Shanghai | add --epoch 1970-01-01T00:00.
            2025-07-09 10:00:00 CST | UTC           | CST is no name of UTC
            14 May 2024 10:00       | UTC           | change MMM to MMMM
            """)
    void aDoubtfulReadingHasANote(String value, String zone, String note) {
        recognise(value, zone == null ? "" : zone);

        assertThat(notes).singleElement().asString().contains(note);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2024-02-01 09:05:07               | "2024-02-01 09:05:07" on line 2 has no offset. Give the zone
            13.02.2024 09:05                  | --zone UTC
            20240201                          | --zone UTC
            01/02/2024 09:05;02/02/2024 10:00 | --pattern "dd/MM/yyyy HH:mm"   reads it as 2024-02-01
            01/02/2024 09:05;02/02/2024 10:00 | --pattern "MM/dd/yyyy HH:mm"   reads it as 2024-01-02
            13/02/2024;02/13/2024             | line 2 and "02/13/2024" on line 3 disagree
            24/02/01 09:05                    | the order of year, month and day is open
            081109 203615                     | --pattern "yyMMdd HHmmss"
            2024020109                        | --pattern yyyyMMddHH or --unit seconds
            1500;1600                         | Give --unit
            45365.3784722222                  | a spreadsheet's count of days since 1900
            1.70677E+12                       | rounded by a spreadsheet
            Thu Feb 01 09:05:07 CST 2024      | CST may stand for several zones
            09:05:07                          | a time of day with no date
            Dec 10 06:55:46                   | --year 2024
            133886565300000000                | --unit ticks --epoch 1601-01-01T00:00Z
            week 5 of 2024                    | Give --pattern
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
