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

    private static final String DIGITS = "pattern = \"yyyyMMddHHmmss\", zone = \"UTC\"";
    private static final String ZONE_ALONE =
            "zone has no effect on a number, which counts from 1970-01-01T00:00Z; if it"
                    + " counts on the local clock, add epoch = \"1970-01-01T00:00\", and else remove zone";

    record Case(String type, String attributes, String message) {}

    static final List<Case> CASES = List.of(
            new Case("int", "", "an int of milliseconds ends in January 1970; set unit = SECONDS, or use a long"),
            new Case(
                    "Integer",
                    "unit = MICROSECONDS",
                    "an int of microseconds ends in January 1970; set unit = SECONDS, or use a long"),
            new Case("Instant", "unit = SECONDS", "unit has no effect on an Instant; remove it"),
            new Case("Instant", SQL, "pattern has no effect on an Instant, only on text and numbers; remove it"),
            new Case(
                    "long",
                    SQL + ", zone = \"UTC\"",
                    "pattern \"yyyy-MM-dd HH:mm\" reads the digits of a long, so it can have no separator, name, offset or"
                            + " optional section; write one like \"yyyyMMddHHmmss\" for each length, or remove pattern if the number counts from 1970"),
            new Case("long", "pattern = \"yyyyMMdd\"", "pattern \"yyyyMMdd\" has no offset; " + SET_ZONE),
            new Case(
                    "int",
                    DIGITS,
                    "pattern \"yyyyMMddHHmmss\" has 14 digits, but reads at most 10 from an int; use a long"),
            new Case(
                    "long",
                    DIGITS + ", unit = SECONDS",
                    "unit says that the number counts from an epoch, and pattern that its digits are a date; remove one of them"),
            new Case(
                    "long",
                    DIGITS + ", epoch = \"1970-01-01\"",
                    "epoch has no effect beside pattern, which reads a whole date; remove one of them"),
            new Case(
                    "String",
                    "epoch = \"2001-01-01T00:00Z\"",
                    "epoch has no effect on text, only on a number; set unit if the text is one, or remove it"),
            new Case(
                    "Instant",
                    "epoch = \"2001-01-01T00:00Z\"",
                    "epoch has no effect on an Instant, only on a number; remove it"),
            new Case(
                    "int",
                    "epoch = \"2001-01-01T00:00Z\"",
                    "an int of milliseconds ends 25 days after its epoch; set unit, such as unit = SECONDS"),
            new Case(
                    "long",
                    "epoch = \"2001-01-01\"",
                    "epoch \"2001-01-01\" has no offset; end it with Z, or set zone if the number counts on a local clock"),
            new Case(
                    "long",
                    "epoch = \"2001-01-01T00:00Z\", zone = \"UTC\"",
                    "zone has no effect, since epoch has an offset; remove zone, or remove the offset if the number counts on the local clock"),
            new Case(
                    "long",
                    "epoch = \"1900-02-29T00:00Z\"",
                    "epoch \"1900-02-29T00:00Z\" is not an ISO 8601 time in whole milliseconds; write one like"
                            + " \"2001-01-01T00:00Z\", or like \"1899-12-30\" with zone"),
            new Case(
                    "long",
                    "epoch = \"1970-01-01\", zone = \"Tokyo\"",
                    "zone \"Tokyo\" is unknown; did you mean \"Asia/Tokyo\"?"),
            new Case(
                    "String",
                    "pattern = \"2006-01-02\"",
                    "pattern \"2006-01-02\" is a layout of Go; in the letters of DateTimeFormatter it is \"yyyy-MM-dd\""),
            new Case(
                    "String",
                    "pattern = \"yyyyMMdd HH:mm X z\", zone = \"UTC\"",
                    "zone has no effect, since the pattern gives each text its own offset; remove it"),
            new Case("long", "zone = \"UTC\"", ZONE_ALONE),
            new Case("String", "unit = SECONDS, zone = \"UTC\"", ZONE_ALONE),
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
    void whatCompiledButMisreadsGetsAWarningThatCanBeSuppressed() {
        String record = "@WatermarkPolicy record %s(%s @EventTime(pattern = \"yyyy-MM-dd HH:mm:%s\"%s) String at) {}";
        Compiled compiled = Javac.attempt(
                record.formatted("Nanos", "", "ss.nnnnnnX", ""),
                record.formatted("Alone", "", "ss z", ""),
                record.formatted("Offset", "", "ss[ z]", ", zone = \"+08:00\""),
                record.formatted("Region", "", "ss z", ", zone = \"Asia/Shanghai\""),
                record.formatted("InFull", "", "ss zzzz", ""),
                record.formatted("Decided", "", "ss Z z", ""),
                record.formatted("Known", "@SuppressWarnings(\"tidemark\")", "ss z", ""));

        assertThat(compiled.succeeded().warnings())
                .extracting(Message::text)
                .satisfiesExactlyInAnyOrder(
                        text -> assertThat(text)
                                .startsWith("Nanos.at")
                                .endsWith("write \"yyyy-MM-dd HH:mm:ss.SSSSSSX\""),
                        text -> assertThat(text)
                                .startsWith("Alone.at")
                                .contains("zones share abbreviations", "set zone"),
                        text -> assertThat(text).startsWith("Offset.at").contains("an offset has none"));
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
