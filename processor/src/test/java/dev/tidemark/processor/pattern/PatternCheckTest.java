package dev.tidemark.processor.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PatternCheckTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            YYYY-MM-dd               | uses the week-based year                                     | yyyy-MM-dd
            yyyy-MM-DD               | uses D, the day of the year, beside a month                  | yyyy-MM-dd
            yyyy-mm-dd               | uses m, the minute, for the month                            | yyyy-MM-dd
            dd.mm.yyyy HH:mm         | uses m, the minute, for the month                            | dd.MM.yyyy HH:mm
            HH:mm mm/dd/yyyy         | uses m, the minute, for the month                            | HH:mm MM/dd/yyyy
            dd-mmm-yyyy              | uses m, the minute, for the month                            | dd-MMM-yyyy
            yyyy-MM-dd hh:mm         | uses h, the hour of a 12-hour clock, with no a for AM or PM  | yyyy-MM-dd HH:mm
            yyyy-MM-dd HH:MM:ss      | uses M, the month, for the minute                            | yyyy-MM-dd HH:mm:ss
            yyyy-MM-dd HH:mm:SS      | uses S, the fraction of a second, for the second             | yyyy-MM-dd HH:mm:ss
            yyyy-MM-dd HH:mm:ss.sss  | uses s, the second, for its fraction                         | yyyy-MM-dd HH:mm:ss.SSS
            yyyy-MM-dd HH:mm:ss.fff  | uses f for the fraction of a second                          | yyyy-MM-dd HH:mm:ss.SSS
            yyyy-MM-dd HH:mm:ss.FFFFFFF | uses F for the fraction of a second                       | yyyy-MM-dd HH:mm:ss[.S{1,9}]
            yyyy-MM-dd HH:mm:ssK     | uses K for the offset                                        | yyyy-MM-dd HH:mm:ssXXX
            YYYY-MM-dd HH:mm:ss.S{1,9} X | uses the week-based year                                 | yyyy-MM-dd HH:mm:ss.S{1,9} X
            yyyy-MM-ddTHH:mm         | has a T that is not in quotes                                | yyyy-MM-dd'T'HH:mm
            M/d/yyyy h:mm aa         | uses aa for AM or PM                                         | M/d/yyyy h:mm a
            M/d/yyyy h:mm tt         | uses tt for AM or PM                                         | M/d/yyyy h:mm a
            M/d/yyyy h:mm A          | uses A for AM or PM                                          | M/d/yyyy h:mm a
            ddd, dd MMM yyyy         | uses ddd for the name of a day                               | EEE, dd MMM yyyy
            """)
    void aSlipIsShownWithAPatternThatHasNone(String pattern, String cause, String fixed) {
        assertThat(mistakes(pattern)).containsExactly(cause + "; write \"" + fixed + "\"");
        assertThat(mistakes(fixed)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            2006-01-02                              | yyyy-MM-dd
            20060102150405                          | yyyyMMddHHmmss
            2006-01-02T15:04:05.999999999Z07:00     | yyyy-MM-dd'T'HH:mm:ss[.S{1,9}]XXX
            2006-01-02 15:04:05.000 -0700 MST       | yyyy-MM-dd HH:mm:ss.SSS xx z
            Mon Jan _2 15:04:05 2006                | EEE MMM ppd HH:mm:ss yyyy
            Monday, January 2, 2006 at 3:04 PM      | EEEE, MMMM d, yyyy 'at' h:mm a
            02.01.06                                | dd.MM.yy
            """)
    void aLayoutOfGoIsTranslated(String layout, String pattern) {
        assertThat(mistakes(layout))
                .containsExactly("is a layout of Go; in the letters of DateTimeFormatter it is \"" + pattern + "\"");
        assertThat(mistakes(pattern)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ss.n                     | uses n, which counts nanoseconds | ss.S{1,9}"
            ss.nnnnnnX               | uses n, which counts nanoseconds | ss.SSSSSSX"
            ss.F                     | uses F                           | ss[.S{1,9}]"
            ss[.S][.SS][.SSS]X       | has a short fraction before      | ss[.S{1,9}]X"
            ss[,SSSSSS][,S][,SSS]    | has a short fraction before      | ss[,S{1,9}]"
            ss.SSS[SSS]              | goes on with a fraction          | S{1,9} for one to nine digits
            """)
    void aFractionThatMisreadsIsATrapAndNoMistake(String seconds, String cause, String fix) {
        String pattern = "yyyy-MM-dd HH:mm:" + seconds;
        assertThat(mistakes(pattern)).isEmpty();
        assertThat(TimePattern.parse(pattern).traps())
                .singleElement()
                .asString()
                .startsWith(cause)
                .endsWith(fix);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ss.nnnnnnnnn", "ss[.SSSSSS][.SSS]", "ss[.SSS'Z'][.SSSSSS'Z']", "ss[.S{1,9}]"})
    void aFractionThatReadsRightIsNoTrap(String seconds) {
        assertThat(TimePattern.parse("yyyy-MM-dd HH:mm:" + seconds).traps()).isEmpty();
    }

    @Test
    void severalSlipsAreAllReportedWithOneFix() {
        assertThat(mistakes("YYYY-mm-DDThh:MM:SS"))
                .hasSize(7)
                .allMatch(mistake -> mistake.endsWith("; write \"yyyy-MM-dd'T'HH:mm:ss\""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            MMM dd HH:mm:ss       | has no year
            HH:mm:ss              | has no year
            yyyy-MM               | has no day of the month; add dd
            yyyy dd               | has no month; add MM
            yyyy-MM-dd mm:ss      | has a part of a time of day but no hour; add HH
            yyyy-MM-dd HH ss      | has seconds but no minutes; add mm
            yyyy-MM-dd HH:mm.SSS  | has a fraction but no seconds; add ss
            yyyy-MM-dd at HH      | has the unknown letter t; put text in single quotes
            yyyy-MM-dd HHH        | has HHH, but H is written H or HH
            yyyy-MM-dd V          | has V, but V is written VV
            yyyy-MMMMMM-dd        | has MMMMMM, but M is written at most MMMMM
            %Y-%m-%d %H:%M:%S     | is written for strftime
            yyyyMd                | cannot read "2024123", which it prints for 2024-01-23
            yyyy MMMMM dd         | cannot read "2024 J 23", which it prints for 2024-01-23
            yyyy-MM-pd            | cannot print
            """)
    void aPatternThatNamesNoInstantIsRefused(String pattern, String start) {
        assertThat(mistakes(pattern)).singleElement().asString().startsWith(start);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``            | is empty
            yyyy-MM-dd'T  | has a quote that is never closed
            yyyy-MM-dd]   | has a ] with no [
            {yyyy-MM-dd}  | has the reserved character {
            ss.S{0,9}     | has a { after S that gives no range
            ss.S{6,3}     | has a { after S that gives no range
            ss.S{3}       | has a { after S that gives no range
            ss.SS{1,9}    | has a { after S that gives no range
            yyyy-MM-dd p  | has a p that pads nothing
            """)
    void brokenSyntaxIsRefused(String pattern, String start) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TimePattern.parse(pattern))
                .withMessageStartingWith(start);
    }

    @Test
    void deepSectionsCannotExhaustTheStack() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TimePattern.parse("[".repeat(60_000)))
                .withMessageStartingWith("has more than 256 characters");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "yyyyMMddHHmmssSSS",
                "yyyy-DDD HH:mm",
                "yyyy-MM-dd[ HH:mm[:ss[.SSSSSS][.SSS]]][XXX][X]",
                "[yyyyMMdd][dd.MM.yy]",
                "EEE MMM ppd HH:mm:ss yyyy",
                "EEEE, LLLL d, y K:mm a ZZZZZ",
                "'YYYY' yyyy-MM-dd kk"
            })
    void whatLogsUseIsCompiled(String pattern) {
        assertThat(mistakes(pattern)).isEmpty();
        assertThat(TimePattern.parse(pattern).beyondCompiler()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            yyyy-MM-dd HH:mm z     | z
            yyyy-MM-dd HH:mm VV    | VV
            yyyy-MM-dd HH:mm O     | O
            yyyy-MM-dd HH:mm ZZZZ  | ZZZZ
            yyyy-MM-dd G           | G
            YYYY-'W'ww-e           | YYYY
            yyyy-MM-dd h:mm B      | B
            yyyy-MM-dd A           | A
            yyyy-MM-dd HH:mm:ss.n  | n
            yyyy-DD                | DD
            yyyy-MM[-ppd]          | ppd
            yyyy-MM-dd DDD         | D beside M
            yyyy-MM-dd HH:mm a     | H beside a
            """)
    void theRestIsLeftToTheFormatter(String pattern, String obstacle) {
        assertThat(mistakes(pattern)).isEmpty();
        assertThat(TimePattern.parse(pattern).beyondCompiler()).contains(obstacle);
    }

    private static List<String> mistakes(String pattern) {
        return TimePattern.parse(pattern).mistakes(Locale.ENGLISH);
    }
}
