package dev.tidemark.spi;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitCheckTest {
    private final List<String> warnings = new ArrayList<>();
    private final UnitCheck check =
            new UnitCheck(Declaration.builder().timeMember("Click.at").build(), warnings::add);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1744182930          | 2025-04-09T07:15:30Z as SECONDS              | (unit = SECONDS)
            1744182930000000    | 2025-04-09T07:15:30Z as MICROSECONDS         | one that is 1,000 times finer
            133886565300000000  | 2025-04-09T07:15:30Z as Windows ticks        | epoch = "1601-01-01T00:00Z"
            638797797300000000  | 2025-04-09T07:15:30Z as .NET ticks           | epoch = "0001-01-01T00:00Z"
            17441829300000000   | 2025-04-09T07:15:30Z as ticks of 100 ns      | ticks / 10
            13388656530000000   | 2025-04-09T07:15:30Z as microseconds since   | epoch = "1601-01-01T00:00Z"
            2025040907          | 2025-04-09T07:00 as the digits of a date     | pattern = "yyyyMMddHH"
            202504090715        | 2025-04-09T07:15 as the digits of a date     | pattern = "yyyyMMddHHmm"
            20250409071530      | 2025-04-09T07:15:30 as the digits of a date  | pattern = "yyyyMMddHHmmss"
            20250409071530250   | 2025-04-09T07:15:30.250 as the digits        | pattern = "yyyyMMddHHmmssSSS"
            253402214400000     | 9999-12-31T00:00:00Z as milliseconds         | set maxFuture
            9223372036854775807 | after the year 2200                          | Check its unit
            """)
    void anUnlikelyTimeIsWarnedOfOnceWithItsLikelyCause(long timestamp, String cause, String fix) {
        check.check(timestamp);
        check.check(timestamp);

        assertThat(warnings).singleElement().asString().contains(cause, fix);
    }

    @Test
    void theWarningStartsWhenTheYear2200Ends() {
        long end = Instant.parse("2201-01-01T00:00:00Z").toEpochMilli();
        check.check(end - 1);
        check.check(202_513_090_715L);
        check.check(Long.MIN_VALUE + 1);
        assertThat(warnings).isEmpty();

        check.check(end);
        assertThat(warnings).singleElement().asString().contains("after the year 2200");
    }

    @Test
    void withMaxFutureOnlyATimeWithALikelyCauseIsWarnedOf() {
        UnitCheck limited = new UnitCheck(Declaration.builder().maxFuture(1000).build(), warnings::add);
        limited.check(253402214400000L);
        limited.check(133886565300000000L);

        assertThat(warnings).singleElement().asString().contains("Windows ticks", "convert it to milliseconds");
    }
}
