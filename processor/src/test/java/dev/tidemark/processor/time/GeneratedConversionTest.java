package dev.tidemark.processor.time;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.time.Readers.Reader;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** What generated assigners make of each type and kind of pattern, and what they say of a value that is no time. */
class GeneratedConversionTest {
    private static final String PROTOBUF = "com.google.protobuf.Timestamp";
    private static final String SQL = "String pattern = \"yyyy-MM-dd HH:mm:ss\", zone = \"UTC\"";
    private static final String SEVERAL =
            "String pattern = {\"dd/MM/yyyy\", \"MM/dd/yyyy\", \"yyyy-MM-dd HH:mm VV\"}, zone = \"UTC\"";
    private static final String OPTIONAL = "String pattern = \"yyyy-MM-dd[ HH][:mm][XXX]\"";
    private static final String TO_STRING = "String pattern = \"EEE MMM dd HH:mm:ss zzz yyyy\"";
    private static final String TOO_FAR = "is outside the range of epoch milliseconds in a long";

    record Valid(String declaration, Object value, String instant) {}

    record Invalid(String declaration, Object value, String message) {}

    static final List<Valid> VALID = List.of(
            new Valid("long", -1L, "1969-12-31T23:59:59.999Z"),
            new Valid("Long unit = NANOSECONDS", -1L, "1969-12-31T23:59:59.999Z"),
            new Valid("int unit = SECONDS", Integer.MAX_VALUE, "2038-01-19T03:14:07Z"),
            new Valid("Integer unit = DAYS", 19_723, "2024-01-01T00:00:00Z"),
            new Valid("double unit = SECONDS", 1628597400.123, "2021-08-10T12:10:00.123Z"),
            new Valid("BigDecimal unit = SECONDS", new BigDecimal("-0.0005"), "1969-12-31T23:59:59.999Z"),
            new Valid("Instant", Instant.ofEpochSecond(-1, 999_999), "1969-12-31T23:59:59Z"),
            new Valid("OffsetDateTime", OffsetDateTime.parse("2024-01-01T01:00+01:00"), "2024-01-01T00:00:00Z"),
            new Valid(
                    "ZonedDateTime",
                    ZonedDateTime.parse("2024-10-27T02:30+01:00[Europe/Berlin]"),
                    "2024-10-27T01:30:00Z"),
            new Valid(
                    "LocalDateTime zone = \"Europe/Berlin\"",
                    LocalDateTime.parse("2024-10-27T02:30"),
                    "2024-10-27T00:30:00Z"),
            new Valid("LocalDate zone = \"America/Sao_Paulo\"", LocalDate.parse("2017-10-15"), "2017-10-15T03:00:00Z"),
            new Valid("Date", new java.sql.Date(86_400_000), "1970-01-02T00:00:00Z"),
            new Valid(
                    "java.sql.Timestamp",
                    java.sql.Timestamp.from(Instant.ofEpochSecond(-1, 1_999_999)),
                    "1969-12-31T23:59:59.001Z"),
            new Valid(PROTOBUF, protobuf(-1, 999_999_999), "1969-12-31T23:59:59.999Z"),
            new Valid(SQL, "+12024-01-01 00:00:00", "+12024-01-01T00:00:00Z"),
            new Valid(SEVERAL, "01/02/2024", "2024-02-01T00:00:00Z"),
            new Valid(SEVERAL, "01/13/2024", "2024-01-13T00:00:00Z"),
            new Valid(SEVERAL, "2024-07-01 12:00 Europe/Berlin", "2024-07-01T10:00:00Z"),
            new Valid(OPTIONAL, "2024-07-01+02:00", "2024-06-30T22:00:00Z"),
            new Valid(TO_STRING, "Mon Jul 01 12:00:00 CEST 2024", "2024-07-01T10:00:00Z"),
            new Valid(
                    "String pattern = \"EEE MMM ppd HH:mm:ss yyyy\", zone = \"UTC\"",
                    "Mon Jul  1 12:00:00 2024",
                    "2024-07-01T12:00:00Z"),
            new Valid(
                    "String pattern = \"d. MMMM yyyy\", zone = \"UTC\", locale = \"de\"",
                    "1. MÄRZ 2024",
                    "2024-03-01T00:00:00Z"),
            new Valid(
                    "String pattern = \"YYYY-'W'ww-e\", zone = \"UTC\", locale = \"de-DE\"",
                    "2025-W01-1",
                    "2024-12-30T00:00:00Z"),
            new Valid(
                    "String pattern = \"yyyy'$L\\\"\\\\u000a*/\\n'DDD''\", zone = \"UTC\"",
                    "2024$L\"\\u000a*/\n060'",
                    "2024-02-29T00:00:00Z"));

    static final List<Invalid> INVALID = List.of(
            new Invalid(
                    "long unit = SECONDS",
                    1_700_000_000_123_456_789L,
                    "1700000000123456789 in seconds " + TOO_FAR
                            + "; if it counts nanoseconds since 1970, set unit = NANOSECONDS"),
            new Invalid("long", Long.MIN_VALUE, "-9223372036854775808 in milliseconds " + TOO_FAR),
            new Invalid("double unit = SECONDS", Double.NaN, "NaN is not a finite number"),
            new Invalid(
                    "BigDecimal unit = SECONDS",
                    new BigDecimal("1e999999999"),
                    "1E+999999999 in seconds " + TOO_FAR + "; it is too large for a time in any unit"),
            new Invalid("Instant", Instant.MAX, Instant.MAX + " " + TOO_FAR),
            new Invalid("LocalDate zone = \"America/Sao_Paulo\"", LocalDate.MIN, LocalDate.MIN + " " + TOO_FAR),
            new Invalid(PROTOBUF, protobuf(1, -1), "{seconds: 1, nanos: -1} has nanos outside 0 to 999999999"),
            new Invalid("String", "", "\"\" is empty"),
            new Invalid(
                    "String",
                    "1700000000",
                    "\"1700000000\" is a number, not an ISO 8601 time; if it counts seconds since 1970, set unit = SECONDS"),
            new Invalid(
                    "String",
                    "2024-01-01T08:00:00",
                    "\"2024-01-01T08:00:00\" has no offset; set zone in @EventTime, such as zone = \"UTC\""),
            new Invalid("String", "2023-02-29T08:00Z", "\"2023-02-29T08:00Z\" names a date that does not exist"),
            new Invalid(
                    "String",
                    "2024\u201301\n\"",
                    "\"2024\\u201301\\n\\\"\" is not an ISO 8601 time such as 2024-01-31T08:00:00Z"
                            + " (unexpected \"\\u2013\" at index 4); for another layout, set pattern"),
            new Invalid(
                    "String unit = SECONDS",
                    "2024-01-01",
                    "\"2024-01-01\" is not a number of seconds; remove unit to read ISO 8601"),
            new Invalid(
                    SQL,
                    "2023-02-28 00:00",
                    "\"2023-02-28 00:00\" does not match pattern \"yyyy-MM-dd HH:mm:ss\" (it ends too soon);"
                            + " add a pattern for this layout, or remove pattern to read ISO 8601"),
            new Invalid(
                    SQL,
                    "2023-02-29 00:00:00",
                    "\"2023-02-29 00:00:00\" has the layout of pattern \"yyyy-MM-dd HH:mm:ss\", but names"
                            + " no real time: Invalid date 'February 29' as '2023' is not a leap year"),
            new Invalid(SQL, "+999999999-01-01 00:00:00", "\"+999999999-01-01 00:00:00\" " + TOO_FAR),
            new Invalid(
                    SEVERAL,
                    "2024-07-01 noon",
                    "\"2024-07-01 noon\" matches none of the 3 patterns; the closest is \"yyyy-MM-dd HH:mm VV\""
                            + " (unexpected \"noon\" at index 11); add a pattern for this layout"),
            new Invalid(
                    OPTIONAL,
                    "2024-07-01 12",
                    "\"2024-07-01 12\" has no offset; set zone in @EventTime, such as zone = \"UTC\""),
            new Invalid(OPTIONAL, "2024-07-01:30Z", "\"2024-07-01:30Z\" has only a part of a time of day"));

    static final List<String> TEXT_FORMATS = List.of("String", "String unit = SECONDS", SQL, TO_STRING);

    private static final Readers READERS = new Readers(Stream.concat(
                    VALID.stream().map(Valid::declaration), INVALID.stream().map(Invalid::declaration))
            .toList());

    @ParameterizedTest
    @FieldSource("VALID")
    void aValidValueGivesItsInstant(Valid valid) {
        assertThat(Instant.ofEpochMilli(READERS.get(valid.declaration()).read(valid.value())))
                .isEqualTo(valid.instant());
    }

    @ParameterizedTest
    @FieldSource("INVALID")
    void anInvalidValueIsShownWithItsCause(Invalid invalid) {
        Reader reader = READERS.get(invalid.declaration());
        assertThat(reader.read(invalid.value())).isEqualTo(NO_TIMESTAMP);
        assertThat(reader.problem(invalid.value())).isEqualTo(invalid.message());
    }

    @ParameterizedTest
    @FieldSource("TEXT_FORMATS")
    void longTextIsInvalidAndShortened(String declaration) {
        Reader reader = READERS.get(declaration);
        String text = "0".repeat(129);
        assertThat(reader.read(text)).isEqualTo(NO_TIMESTAMP);
        assertThat(reader.problem(text))
                .isEqualTo("\"" + "0".repeat(64) + "\"... has 129 characters; a time has at most 128");
    }

    @Test
    void aMemberMayHaveTheNameOfAGeneratedField() {
        Compiled compiled = Javac.compile(
                "@WatermarkPolicy record Local(@EventTime(zone = \"UTC\") LocalDate zone) {}",
                "@WatermarkPolicy record Iso(@EventTime String isoParser) {}",
                "@WatermarkPolicy record Text(@EventTime(pattern = \"yyyyMMdd\", zone = \"UTC\") String zone) {}");
        assertThat(compiled.timeOf("Local", LocalDate.EPOCH)).isZero();
        assertThat(compiled.timeOf("Iso", "1970-01-01T00:00Z")).isZero();
        assertThat(compiled.timeOf("Text", "19700101")).isZero();
    }

    private static Object protobuf(long seconds, int nanos) {
        return com.google.protobuf.Timestamp.newBuilder()
                .setSeconds(seconds)
                .setNanos(nanos)
                .build();
    }
}
