package dev.tidemark.spi;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ZoneAbbreviationsTest {
    private static final String PATTERN = "yyyy-MM-dd HH:mm z";

    @ParameterizedTest
    @CsvSource({
        "Europe/London,    BST,  11:00",
        "Africa/Windhoek,  CAT,  10:00",
        "Africa/Windhoek,  Central Africa Time, 10:00",
        "America/Adak,     HDT,  21:00",
        "America/Adak,     HST,  22:00",
        "America/Havana,   CDT,  16:00",
        "America/Regina,   CST,  18:00",
        "Asia/Manila,      PST,  04:00",
        "-06:00,           CST,  18:00",
        "America/New_York, CET,  11:00",
        "America/New_York, sgt,  04:00",
        "America/New_York, PDT,  19:00",
        "Europe/Berlin,    EST,  17:00",
        "Europe/Berlin,    ET,   16:00",
        ",                 EST,  17:00",
        ",                 CST,  18:00",
        ",                 CDT,  17:00",
        ",                 PST,  20:00",
        ",                 Asia/Tokyo, 03:00",
        ",                 UTC+02:00,  10:00"
    })
    void noonInJulyIsReadByWhatTheNameMeans(String zone, String name, String utc) {
        assertThat(Instant.ofEpochMilli(parser(PATTERN, zone).parse("2025-07-09 12:00 " + name)))
                .isEqualTo("2025-07-09T" + utc + ":00Z");
    }

    @ParameterizedTest
    @CsvSource({
        "America/New_York, BST",
        "America/New_York, IST",
        "America/New_York, CST",
        "America/New_York, CDT",
        "Asia/Shanghai, PST",
        "Asia/Shanghai, CDT",
        "Europe/Dublin, BST",
        "+08:00, CST",
        ", BST",
        ", IST",
        ", AST"
    })
    void aForeignNameWithSeveralMeaningsIsInvalidAndSaysWhy(String zone, String name) {
        String text = "2025-07-09 12:00 " + name;
        FormatterParser parser = parser(PATTERN, zone);

        assertThat(parser.parse(text)).isEqualTo(NO_TIMESTAMP);
        assertThat(parser.mismatch(text)).isGreaterThan(text.length());
        assertThat(parser.explain(text)).contains("has " + name + ", which stands for several zones", "set zone");
    }

    @ParameterizedTest
    @CsvSource({
        "yyyy-MM-dd HH:mm Z z,    2025-07-09 12:00 +0100 IST",
        "yyyy-MM-dd HH:mm zZ,     2025-07-09 12:00 BST+0100",
        "yyyy-MM-dd HH:mm z VV,   2025-07-09 12:00 BST Europe/London",
        "yyyy-MM-dd HH:mm pppppz, 2025-07-09 13:00  CEST",
        "yyyy-MM-dd HH:mm zzzz,   2025-07-09 12:00 British Summer Time"
    })
    void theRestOfTheTextMaySettleTheName(String pattern, String text) {
        assertThat(Instant.ofEpochMilli(parser(pattern, "America/New_York").parse(text)))
                .isEqualTo("2025-07-09T11:00:00Z");
    }

    @ParameterizedTest
    @ValueSource(strings = {"en", "de", "fr"})
    void anAbbreviationThatOnlyTheJdkKnowsIsInvalid(String locale) {
        assertThat(new FormatterParser(PATTERN, locale, null).parse("2025-07-09 12:00 IT"))
                .isEqualTo(NO_TIMESTAMP);
    }

    @Test
    void aMismatchBehindAnAbbreviationIsFoundThere() {
        assertThat(parser("HH:mm z yyyy-MM-dd", null).mismatch("12:00 CEST 2025/07/09"))
                .isEqualTo(15);
    }

    @Test
    void everyZoneReadsTheAbbreviationThatThisJdkPrintsForIt() {
        List<String> misread = new ArrayList<>();
        int read = 0;
        for (String id : ZoneId.getAvailableZoneIds()) {
            FormatterParser parser = parser("yyyy-MM-dd'T'HH:mm z", id);
            for (int month : new int[] {1, 7}) {
                ZonedDateTime time = LocalDateTime.of(2025, month, 9, 12, 0).atZone(ZoneId.of(id));
                boolean summer = time.getZone().getRules().isDaylightSavings(time.toInstant());
                String name = TimeZone.getTimeZone(id).getDisplayName(summer, TimeZone.SHORT, Locale.ENGLISH);
                // The JDK gives some research stations the name of a zone whose offset they do not have.
                if (name.chars().allMatch(Character::isLetter) && !id.startsWith("Antarctica")) {
                    read++;
                    if (parser.parse(time.toLocalDateTime() + " " + name)
                            != time.toInstant().toEpochMilli()) {
                        misread.add(time + " " + name);
                    }
                }
            }
        }
        assertThat(misread).isEmpty();
        assertThat(read).isGreaterThan(500);
    }

    private static FormatterParser parser(String pattern, String zone) {
        return new FormatterParser(pattern, "en", zone == null ? null : ZoneOffsets.of(zone));
    }
}
