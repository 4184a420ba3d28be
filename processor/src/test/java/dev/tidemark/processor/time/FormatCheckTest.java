package dev.tidemark.processor.time;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.testing.Message;
import java.util.List;
import java.util.stream.IntStream;
import javax.tools.Diagnostic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** What javac says about attributes that do not suit the type or each other. All cases are in one compile. */
class FormatCheckTest {
    private static final String SET_ZONE = "set zone, such as zone = \"UTC\" or zone = \"Europe/Berlin\"";
    private static final String SQL = "pattern = \"yyyy-MM-dd HH:mm\"";
    private static final String NAMED = "pattern = \"d MMM yyyy X\"";

    record Case(String type, String attributes, String message) {}

    static final List<Case> CASES = List.of(
            new Case("int", "", "an int of milliseconds ends in January 1970; set unit = SECONDS, or use a long"),
            new Case(
                    "Integer",
                    "unit = MICROSECONDS",
                    "an int of microseconds ends in January 1970; set unit = SECONDS, or use a long"),
            new Case("Instant", "unit = SECONDS", "unit has no effect on an Instant; remove it"),
            new Case("long", SQL, "pattern has no effect on a long, only on text; remove it"),
            new Case(
                    "long",
                    "zone = \"UTC\"",
                    "zone has no effect on a number, which counts from 1970-01-01T00:00Z; remove it"),
            new Case(
                    "String",
                    "unit = SECONDS, zone = \"UTC\"",
                    "zone has no effect on a number, which counts from 1970-01-01T00:00Z; remove it"),
            new Case("Date", "zone = \"UTC\"", "zone has no effect on a Date, which is an instant already; remove it"),
            new Case(
                    "String",
                    NAMED + ", zone = \"UTC\"",
                    "zone has no effect, since the pattern gives each text its own offset; remove it"),
            new Case(
                    "String",
                    NAMED + ", unit = SECONDS",
                    "unit says that the text is a number, and pattern that it is not; remove one of them"),
            new Case("String", "locale = \"de\"", "locale has no effect without a pattern that reads text; remove it"),
            new Case(
                    "String",
                    SQL + ", zone = \"UTC\", locale = \"de\"",
                    "locale has no effect, since the pattern has no names such as MMM; remove it"),
            new Case("LocalDateTime", "", "a LocalDateTime has no offset; " + SET_ZONE),
            new Case("LocalDate", "zone = \"\"", "a LocalDate has no offset; " + SET_ZONE),
            new Case("String", SQL, "pattern \"yyyy-MM-dd HH:mm\" has no offset; " + SET_ZONE),
            new Case(
                    "String",
                    "pattern = \"yyyy-MM-dd HH:mm'Z'\"",
                    "pattern \"yyyy-MM-dd HH:mm'Z'\" has no offset; a Z in quotes is only text: write X for it, or set zone"),
            new Case(
                    "String",
                    "pattern = {\"yyyyMMddX\", \"yyyyMMddX\"}",
                    "pattern \"yyyyMMddX\" is listed twice; remove one"),
            unknownZone("Europe/Berln", "did you mean \"Europe/Berlin\"?"),
            unknownZone("america/new york", "did you mean \"America/New_York\"?"),
            unknownZone("Tokyo", "did you mean \"Asia/Tokyo\"?"),
            unknownZone("America/Sydney", "did you mean \"Australia/Sydney\"?"),
            unknownZone("utc", "did you mean \"UTC\"?"),
            unknownZone(
                    "GMT+25", "write a region such as \"America/New_York\", \"UTC\", or an offset such as \"+02:00\""),
            new Case(
                    "String",
                    "zone = \"PST\"",
                    "zone \"PST\" is an abbreviation, not a zone; write a region such as \"America/New_York\","
                            + " \"UTC\", or an offset such as \"+02:00\""),
            unknownLocale("de_DE", "did you mean \"de-DE\"?"),
            unknownLocale("en-UK", "did you mean \"en\"?"),
            unknownLocale("german", "did you mean \"de\"?"),
            unknownLocale("", "write a language tag such as \"de\" or \"pt-BR\""));

    private static final Compiled COMPILED = Javac.attempt(IntStream.range(0, CASES.size())
            .mapToObj(i -> "@WatermarkPolicy record Event%d(@EventTime(%s) %s at) {}"
                    .formatted(i, CASES.get(i).attributes(), CASES.get(i).type()))
            .toArray(String[]::new));

    @ParameterizedTest
    @FieldSource("CASES")
    void aMistakeGetsOneErrorWithItsFix(Case mistake) {
        String name = "Event" + CASES.indexOf(mistake);
        assertThat(COMPILED.errors())
                .filteredOn(error -> error.file().equals(name))
                .extracting(Message::text)
                .containsExactly(name + ".at: " + mistake.message());
    }

    @Test
    void eachFindingPointsAtItsOwnPattern() {
        Compiled compiled = Javac.attempt("""
                @WatermarkPolicy class Click {
                    @EventTime(pattern = {
                        "yyyy-MM-dd",
                        "YYYY/MM/dd",
                        "yyyy-MM-dd HH:mm z"},
                        zone = "Europe/Berln")
                    String at;
                }
                """);
        assertThat(compiled.messages())
                .containsExactlyInAnyOrder(
                        new Message(
                                Diagnostic.Kind.ERROR,
                                "Click",
                                4,
                                "Click.at: pattern \"YYYY/MM/dd\" uses the week-based year; write \"yyyy/MM/dd\""),
                        new Message(
                                Diagnostic.Kind.NOTE,
                                "Click",
                                5,
                                "Click.at: pattern \"yyyy-MM-dd HH:mm z\" has z, so it is read by DateTimeFormatter,"
                                        + " which allocates for each event"),
                        new Message(
                                Diagnostic.Kind.ERROR,
                                "Click",
                                6,
                                "Click.at: zone \"Europe/Berln\" is unknown; did you mean \"Europe/Berlin\"?"));
    }

    private static Case unknownZone(String zone, String fix) {
        return new Case("LocalDate", "zone = \"" + zone + "\"", "zone \"" + zone + "\" is unknown; " + fix);
    }

    private static Case unknownLocale(String tag, String fix) {
        return new Case("String", NAMED + ", locale = \"" + tag + "\"", "locale \"" + tag + "\" is unknown; " + fix);
    }
}
