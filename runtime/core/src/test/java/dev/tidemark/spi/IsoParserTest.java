package dev.tidemark.spi;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tidemark.testing.Damage;
import java.nio.CharBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The parser against the documented grammar, written as regular expressions, and java.time's arithmetic. */
class IsoParserTest {
    private static final String OFFSET =
            "(?: ?(?<o>Z|UTC|GMT|[+-]\\d\\d(?:(?::\\d\\d){1,2}|(?:\\d\\d){0,2}))(?:\\[[\\w/+:.~-]+])?)?";
    private static final String FRACTION = "(?:[.,](?<f>\\d+))?";
    private static final List<Pattern> GRAMMAR = Stream.of(
                    "(?<y>\\d{4}|\\+\\d{4,9}|-(?!0+-)\\d{4,9})-(?<M>\\d\\d)-(?<d>\\d\\d)"
                            + "(?:[T ](?<H>\\d\\d):(?<m>\\d\\d)(?::(?<s>\\d\\d)" + FRACTION + ")?" + OFFSET + ")?",
                    "(?<y>\\d{4})(?<M>\\d\\d)(?<d>\\d\\d)T(?<H>\\d\\d)(?<m>\\d\\d)(?:(?<s>\\d\\d)" + FRACTION + ")?"
                            + OFFSET)
            .map(form -> Pattern.compile(" *" + form + " *", Pattern.CASE_INSENSITIVE))
            .toList();

    private static final List<DateTimeFormatter> FORMS = Stream.of(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'",
                    "uuuu-MM-dd'T'HH:mm:ss.SSSXXX",
                    "uuuu-MM-dd'T'HH:mm:ssXXXXX",
                    "uuuu-MM-dd HH:mm:ss",
                    "uuuu-MM-dd HH:mm:ss.SSSSSSX",
                    "uuuu-MM-dd'T'HH:mm:ss.SSSS",
                    "uuuu-MM-dd HH:mm:ss,S xx",
                    "uuuu-MM-dd HH:mm 'UTC'",
                    "uuuu-MM-dd'T'HH:mmxxx'['VV']'",
                    "uuuuMMdd'T'HHmmssXXXX",
                    "uuuu-MM-dd",
                    "uuuu-MM-dd'T23:59:60Z'")
            .map(DateTimeFormatter::ofPattern)
            .toList();

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"America/Sao_Paulo", "Australia/Lord_Howe"})
    @Tag("slow")
    void readsExactlyItsGrammar(String zone) {
        Random random = new Random(5);
        IsoParser parser = new IsoParser(zone == null ? null : ZoneOffsets.of(zone));
        ZoneId printedIn = ZoneId.of(zone == null ? "Europe/Amsterdam" : zone);
        int valid = 0;
        for (int i = 0; i < 10_000; i++) {
            long span = i % 10 == 0 ? 900_000_000_000_000L : 3_000_000_000_000L;
            Instant time = Instant.ofEpochMilli(random.nextLong(-span, span));
            if (i % 3 == 0) {
                Instant before = Instant.ofEpochSecond(random.nextInt(1_500_000_000));
                time = printedIn
                        .getRules()
                        .nextTransition(before)
                        .getInstant()
                        .plusSeconds(random.nextInt(-7200, 7200));
            }
            String printed = FORMS.get(random.nextInt(FORMS.size())).format(time.atZone(printedIn));
            for (String text : List.of(
                    Damage.to(printed, random), printed, Damage.to(printed, random), Damage.to(printed, random))) {
                long expected = expected(text, zone);
                assertEquals(expected, parser.parse(text), text);
                assertEquals(expected, parser.parse(CharBuffer.wrap(text)), text);
                valid += expected == NO_TIMESTAMP ? 0 : 1;
            }
        }
        assertThat(valid).isBetween(10_000, 30_000);
    }

    @Test
    void noCharacterPassesForAnother() {
        IsoParser parser = new IsoParser(null);
        char[] text = "2024-02-29T23:59:59.999Z".toCharArray();
        for (int at = 0; at < text.length; at++) {
            char original = text[at];
            for (text[at] = ' '; text[at] < 0x180; text[at]++) {
                String changed = new String(text);
                assertEquals(expected(changed, null), parser.parse(changed), changed);
            }
            text[at] = original;
        }
    }

    @Test
    void aFractionMayFillTheLimitOnLength() {
        IsoParser parser = new IsoParser(null);
        assertThat(parser.parse("1970-01-01T00:00:00." + "9".repeat(107) + "Z")).isEqualTo(999);
        assertThat(parser.parse("1970-01-01T00:00:00." + "9".repeat(108) + "Z")).isEqualTo(NO_TIMESTAMP);
    }

    private static long expected(String text, String zone) {
        Matcher match = GRAMMAR.stream()
                .map(form -> form.matcher(text))
                .filter(Matcher::matches)
                .findFirst()
                .orElse(null);
        if (match == null || (zone == null && match.group("o") == null)) {
            return NO_TIMESTAMP;
        }
        try {
            LocalDate date = LocalDate.of(number(match, "y"), number(match, "M"), number(match, "d"));
            String offset = match.group("o");
            ZoneId where = offset == null ? ZoneId.of(zone) : ZoneOffset.of(offset.replaceAll("^[A-Za-z]+", "Z"));
            if (match.group("H") == null) {
                return date.atStartOfDay(where).toInstant().toEpochMilli();
            }
            boolean leap = number(match, "s") == 60;
            LocalDateTime time = date.atTime(number(match, "H"), number(match, "m"), leap ? 59 : number(match, "s"));
            Instant second = time.atZone(where).toInstant();
            int millis = match.group("f") == null ? 0 : Integer.parseInt((match.group("f") + "00").substring(0, 3));
            return leap && !second.toString().endsWith("T23:59:59Z")
                    ? NO_TIMESTAMP
                    : second.plusMillis(millis).toEpochMilli();
        } catch (DateTimeException | ArithmeticException e) {
            return NO_TIMESTAMP;
        }
    }

    private static int number(Matcher match, String group) {
        return match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
    }
}
