package dev.tidemark.processor.pattern;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.processor.time.Readers;
import dev.tidemark.processor.time.Readers.Reader;
import dev.tidemark.processor.time.TimeCode;
import dev.tidemark.processor.time.TimeFormat;
import dev.tidemark.processor.time.TimeType;
import dev.tidemark.testing.Damage;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Random patterns, zones, locales and damaged text, against java.time. */
class PatternPropertyTest {
    /** Raise it with {@code -Dtidemark.patterns} after a change to the compiler. */
    private static final int PATTERNS = Integer.getInteger("tidemark.patterns", 150);

    private static final int TEXTS = 400;

    @Test
    @Tag("slow")
    void generatedParsersAgreeWithTheStrictFormatter() {
        Random random = new Random(20240229);
        List<RandomPattern> patterns = Stream.generate(() -> RandomPattern.next(random))
                .limit(PATTERNS)
                .toList();
        Readers readers =
                new Readers(patterns.stream().map(RandomPattern::declaration).toList());
        int valid = 0;
        for (RandomPattern pattern : patterns) {
            Reader reader = readers.get(pattern.declaration());
            DateTimeFormatter formatter = pattern.formatter(pattern.pattern());
            String printed = "";
            for (int i = 0; i < TEXTS; i++) {
                // Each time is damaged thrice, so the parser also meets the date that it remembers.
                printed = i % 4 == 0 ? pattern.print(random) : printed;
                String text = i % 4 == 0 ? printed : Damage.to(printed, random);
                long expected = pattern.expected(formatter, text);
                assertThat(reader.read(text)).as("\"%s\" by %s", text, pattern).isEqualTo(expected);
                if (expected != NO_TIMESTAMP) {
                    valid++;
                } else if (i % 10 == 1) {
                    assertThat(reader.problem(text)).startsWith("\"").matches("\\P{Cc}+");
                }
            }
        }
        assertThat(valid).isBetween(PATTERNS * TEXTS / 5, PATTERNS * TEXTS * 4 / 5);
        assertThat(readers.compiled().notes())
                .as("patterns left to the formatter")
                .hasSizeBetween(1, PATTERNS / 4);
    }

    @Test
    void whateverTheCheckAcceptsTheFormatterAcceptsToo() {
        Random random = new Random(7);
        String characters = "yyMMddHmsSaEDXxZpphkKwYuLGQ[]''-: {é";
        int accepted = 0;
        for (int i = 0; i < 5000; i++) {
            StringBuilder text = new StringBuilder("yyyy-MM-dd HH:mm:ss");
            for (int changes = 1 + random.nextInt(4); changes > 0; changes--) {
                text.insert(random.nextInt(text.length() + 1), characters.charAt(random.nextInt(characters.length())));
            }
            TimeFormat format = new TimeFormat(
                    TimeType.TEXT,
                    Optional.empty(),
                    List.of(text.toString()),
                    Optional.of("UTC"),
                    Optional.empty(),
                    Optional.empty());
            if (format.check().stream().noneMatch(finding -> finding.kind() == Diagnostic.Kind.ERROR)) {
                assertThat(DateTimeFormatter.ofPattern(text.toString())).isNotNull();
                assertThat(TimeCode.of(format)).isNotNull();
                accepted++;
            }
        }
        assertThat(accepted).isGreaterThan(500);
    }

    @Test
    void aTurkishDefaultLocaleChangesNeitherTheCodeNorItsResults() {
        String declaration = "String pattern = \"EEE d MMMM yyyy 'in' h:mm a 年\", zone = \"Europe/Istanbul\"";
        List<String> declarations = List.of(declaration, "long unit = MINUTES", "Instant");
        Map<String, String> usual = new Readers(declarations).compiled().generatedSources();
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        try {
            Readers turkish = new Readers(declarations);
            assertThat(turkish.compiled().generatedSources()).isEqualTo(usual);
            assertThat(turkish.get(declaration).read("FRI 5 APRIL 2024 IN 3:00 am 年"))
                    .isEqualTo(1712275200000L);
        } finally {
            Locale.setDefault(before);
        }
        assertThat(usual.values()).allMatch(source -> source.chars().allMatch(c -> c < 0x80));
    }
}
