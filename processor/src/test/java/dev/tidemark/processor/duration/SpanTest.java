package dev.tidemark.processor.duration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.spi.Millis;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpanTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            500ms                 | 500
            3.5s                  | 3500
            .5s                   | 500
            1m30s                 | 90000
            2 hours               | 7200000
            ' 1 Day 1 MIN '       | 86460000
            PT5S                  | 5000
            p1dt0.001s            | 86400001
            0s                    | 0
            9223372036854775807ms | 9223372036854775807
            """)
    void readsDurationsAsPeopleWriteThem(String text, long millis) throws BadDuration {
        assertThat(Span.parse(text).millis()).isEqualTo(millis);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            5                     | has no unit; write "5s" for seconds or "5ms" for milliseconds
            1m30                  | write "1m30s"
            ' '                   | is not a duration
            1,5s                  | is not a duration
            soon                  | is not a duration
            -5s                   | is negative
            PT-5S                 | is negative
            P1M                   | is not an ISO 8601 duration
            1M                    | could mean months
            2 weeks               | the largest is days
            5us                   | the smallest is milliseconds
            5 secnds              | did you mean "seconds"?
            5 fortnights          | the units are
            0.5ms                 | is not whole milliseconds
            PT0.0001S             | is not whole milliseconds
            30s1m                 | out of order
            1s1s                  | repeats a unit
            9223372036854775808ms | does not fit a long
            """)
    void saysWhatIsWrongWithTheRest(String text, String problem) {
        assertThatThrownBy(() -> Span.parse(text))
                .isInstanceOf(BadDuration.class)
                .hasMessageContaining(problem);
    }

    @Test
    void readsWhatTheRuntimesMessagesSuggest() throws BadDuration {
        Random random = new Random(1);
        for (int i = 0; i < 1000; i++) {
            long millis = random.nextLong() >>> (1 + random.nextInt(63));
            assertThat(Span.parse(Millis.format(millis)).millis()).isEqualTo(millis);
        }
    }
}
