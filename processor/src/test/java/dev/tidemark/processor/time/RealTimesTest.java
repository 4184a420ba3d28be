package dev.tidemark.processor.time;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Emitted;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.time.Readers.Reader;
import dev.tidemark.time.StreamClock;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Times as servers, databases and spreadsheets write them: abbreviations, digits, other epochs, any fraction. */
class RealTimesTest {
    private static final String NAMED = "String pattern = \"yyyy-MM-dd HH:mm:ss[.S{1,9}] z\"";
    private static final String FRACTION = "String pattern = \"yyyy-MM-dd HH:mm:ss[.S{1,9}]X\"";
    private static final String MILLIS = "String pattern = \"yyyy-MM-dd HH:mm:ss.SSSX\"";
    private static final String DIGITS = "long pattern = {\"yyyyMMddHHmmss\", \"yyyyMMddHHmmssSSS\"}, zone = \"UTC\"";
    private static final String DAY_FIRST = "Integer pattern = \"ddMMyyyy\", zone = \"UTC\"";
    private static final String SHEET = " unit = DAYS, epoch = \"1899-12-30\", zone = \"UTC\"";
    private static final String DEBEZIUM =
            "long unit = MICROSECONDS, epoch = \"1970-01-01T00:00\", zone = \"Asia/Shanghai\"";
    private static final String LOCAL = "long epoch = \"1970-01-01T00:00\", zone = \"Europe/Berlin\"";
    private static final String APPLE = " unit = SECONDS, epoch = \"2001-01-01T00:00Z\"";

    /** {@code expected} is the instant, or the message for an invalid value. */
    record Case(String declaration, Object value, String expected) {}

    static final List<Case> VALID = List.of(
            named("Asia/Shanghai", "2025-07-09 10:00:00 CST", "2025-07-09T02:00:00Z"),
            named("Asia/Shanghai", "2025-07-09 10:00:00.25 cst", "2025-07-09T02:00:00.250Z"),
            named("Asia/Shanghai", "2025-07-09 10:00:00 UTC", "2025-07-09T10:00:00Z"),
            named("Asia/Shanghai", "2025-07-09 10:00:00 PDT", "2025-07-09T17:00:00Z"),
            named("Asia/Shanghai", "2025-07-09 10:00:00 +05:30", "2025-07-09T04:30:00Z"),
            named("Asia/Shanghai", "1990-07-09 10:00:00 CDT", "1990-07-09T01:00:00Z"),
            named("America/Chicago", "2025-01-09 10:00:00 CST", "2025-01-09T16:00:00Z"),
            named("Europe/London", "2025-07-09 10:00:00 BST", "2025-07-09T09:00:00Z"),
            named("Europe/London", "2025-07-09 10:00:00 GMT", "2025-07-09T10:00:00Z"),
            named("Europe/London", "2025-07-09 10:00:00 GMT+02:00", "2025-07-09T08:00:00Z"),
            named("Asia/Kolkata", "2025-07-09 10:00:00 IST", "2025-07-09T04:30:00Z"),
            named("Europe/Dublin", "2025-07-09 10:00:00 IST", "2025-07-09T09:00:00Z"),
            named("Asia/Jerusalem", "2025-01-09 10:00:00 IST", "2025-01-09T08:00:00Z"),
            named("Asia/Dubai", "2025-07-09 10:00:00 +04", "2025-07-09T06:00:00Z"),
            named("Europe/Moscow", "2012-07-09 10:00:00 MSK", "2012-07-09T06:00:00Z"),
            named("Europe/Berlin", "2025-10-26 02:30:00 CEST", "2025-10-26T00:30:00Z"),
            named("Europe/Berlin", "2025-10-26 02:30:00 CET", "2025-10-26T01:30:00Z"),
            named("Europe/Berlin", "2025-03-30 02:30:00 CEST", "2025-03-30T00:30:00Z"),
            named("Europe/Berlin", "2025-07-09 10:00:00 CET", "2025-07-09T09:00:00Z"),
            named("Europe/Berlin", "2025-01-09 10:00:00 CEST", "2025-01-09T08:00:00Z"),
            new Case(NAMED, "2025-10-26 02:30:00 CEST", "2025-10-26T00:30:00Z"),
            new Case(NAMED, "2025-10-26 02:30:00 CET", "2025-10-26T01:30:00Z"),
            new Case(NAMED, "2025-11-02 01:30:00 EST", "2025-11-02T06:30:00Z"),
            new Case(
                    "String pattern = \"yyyy-MM-dd HH:mm[ z]\", zone = \"Asia/Shanghai\"",
                    "2025-07-09 10:00",
                    "2025-07-09T02:00:00Z"),
            new Case(
                    "String pattern = \"d. MMMM yyyy HH:mm z\", zone = \"Europe/Berlin\", locale = \"de\"",
                    "26. Oktober 2025 02:30 MEZ",
                    "2025-10-26T01:30:00Z"),
            new Case(FRACTION, "2025-04-09 07:15:30Z", "2025-04-09T07:15:30Z"),
            new Case(FRACTION, "2025-04-09 07:15:30.2Z", "2025-04-09T07:15:30.200Z"),
            new Case(FRACTION, "2025-04-09 07:15:30.250125+02", "2025-04-09T05:15:30.250Z"),
            new Case(FRACTION, "2025-04-09 07:15:30.999999999Z", "2025-04-09T07:15:30.999Z"),
            new Case(DIGITS, 20250409071530L, "2025-04-09T07:15:30Z"),
            new Case(DIGITS, 20250409071530250L, "2025-04-09T07:15:30.250Z"),
            new Case(DAY_FIRST, 9042025, "2025-04-09T00:00:00Z"),
            new Case("int pattern = \"yyMMdd\", zone = \"Asia/Tokyo\"", 102, "2000-01-01T15:00:00Z"),
            new Case("double pattern = \"yyyyMMddHHmmss\", zone = \"UTC\"", 20250409071530.0, "2025-04-09T07:15:30Z"),
            new Case(
                    "BigDecimal pattern = \"yyyyDDD\", zone = \"UTC\"",
                    new BigDecimal("2025099.00"),
                    "2025-04-09T00:00:00Z"),
            new Case(DEBEZIUM, 1744182930250000L, "2025-04-08T23:15:30.250Z"),
            new Case(DEBEZIUM, -1L, "1969-12-31T15:59:59.999Z"),
            new Case("double" + APPLE, 765875730.25, "2025-04-09T07:15:30.250Z"),
            new Case("String" + APPLE, "765875730.2509", "2025-04-09T07:15:30.250Z"),
            new Case("Long unit = SECONDS, epoch = \"1900-01-01T00:00Z\"", 3953171730L, "2025-04-09T07:15:30Z"),
            new Case("int unit = MINUTES, epoch = \"2000-01-01T00:00+02:00\"", 90, "1999-12-31T23:30:00Z"),
            new Case("double unit = DAYS, epoch = \"-4713-11-24T12:00Z\"", 2460774.75, "2025-04-09T06:00:00Z"),
            new Case("int" + SHEET, 45756, "2025-04-09T00:00:00Z"),
            new Case("double" + SHEET, 45756.3333333333, "2025-04-09T08:00:00Z"));

    static final List<Case> INVALID = List.of(
            named("Asia/Shanghai", "2025-07-09 10:00:00 XYZ", "(unexpected \"XYZ\" at index 20)"),
            named("Asia/Shanghai", "2025-07-09 10:00:00 CDT", "has CDT, which stands for several zones"),
            named("America/New_York", "2025-07-09 12:00:00 BST", "is no name of America/New_York"),
            named("Asia/Shanghai", "2025-07-09 10:00:00 ", "(it ends too soon)"),
            named("Asia/Dubai", "2025-02-30 10:00:00 +04", "names no real time"),
            new Case(FRACTION, "2025-04-09 07:15:30.Z", "(unexpected \".Z\" at index 19); add a pattern"),
            new Case(FRACTION, "2025-04-09 07:15:30.1234567890Z", "(unexpected \"0Z\" at index 29); add a pattern"),
            new Case(
                    MILLIS,
                    "2025-04-09 07:15:30.25Z",
                    "for a fraction of any length, write \"yyyy-MM-dd HH:mm:ss[.S{1,9}]X\""),
            new Case(MILLIS, "2025-04-09 07:15:30Z", "write \"yyyy-MM-dd HH:mm:ss[.S{1,9}]X\""),
            new Case(MILLIS, "2025-04-09 07:15:30,250125Z", "write \"yyyy-MM-dd HH:mm:ss[,S{1,9}]X\""),
            new Case(
                    DIGITS,
                    1700101010101L,
                    "1700101010101 has 13 digits, which do not fit pattern \"yyyyMMddHHmmss\" or"),
            new Case(DIGITS, -20250409071530L, "-20250409071530 is negative"),
            new Case(
                    DIGITS,
                    20250229071530L,
                    "20250229071530 has the layout of pattern \"yyyyMMddHHmmss\", but names no real time"),
            new Case(DAY_FIRST, 0, "0 has the layout of pattern \"ddMMyyyy\", but names no real time"),
            new Case("double pattern = \"yyyyMMddHHmmss\", zone = \"UTC\"", 20250409071530.5, "has a fraction"),
            new Case("BigDecimal pattern = \"yyyyDDD\", zone = \"UTC\"", new BigDecimal("1e999999999"), "too large"),
            new Case(LOCAL, Long.MIN_VALUE + 1, "outside the range"),
            new Case("Long unit = SECONDS, epoch = \"1900-01-01T00:00Z\"", Long.MIN_VALUE / 1000, "outside the range"),
            new Case("double" + SHEET, Double.NaN, "NaN is not a finite number"),
            new Case("String" + APPLE, "soon", "\"soon\" is not a number of seconds"));

    private static final Readers READERS = new Readers(Stream.concat(
                    Stream.concat(VALID.stream(), INVALID.stream()).map(Case::declaration),
                    Stream.of("String" + SHEET, "BigDecimal" + SHEET))
            .toList());

    @ParameterizedTest
    @FieldSource("VALID")
    void aValueGivesTheInstantThatItsWriterMeant(Case valid) {
        assertThat(Instant.ofEpochMilli(READERS.get(valid.declaration()).read(valid.value())))
                .isEqualTo(valid.expected());
    }

    @ParameterizedTest
    @FieldSource("INVALID")
    void anInvalidValueIsShownWithItsCause(Case invalid) {
        Reader reader = READERS.get(invalid.declaration());
        assertThat(reader.read(invalid.value())).isEqualTo(NO_TIMESTAMP);
        assertThat(reader.problem(invalid.value())).contains(invalid.expected());
    }

    @Test
    void aCountOnTheLocalClockAgreesWithJavaTimeAroundEachChange() {
        Reader reader = READERS.get(LOCAL);
        ZoneId berlin = ZoneId.of("Europe/Berlin");
        Random random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            LocalDateTime time = berlin.getRules()
                    .nextTransition(Instant.ofEpochSecond(random.nextLong(-2_000_000_000L, 4_000_000_000L)))
                    .getDateTimeBefore()
                    .plusNanos(random.nextLong(-7_200_000, 7_200_000) * 1_000_000);
            assertThat(reader.read(time.toInstant(ZoneOffset.UTC).toEpochMilli()))
                    .as("%s", time)
                    .isEqualTo(time.atZone(berlin).toInstant().toEpochMilli());
        }
    }

    @Test
    void aSpreadsheetsFifteenDigitsGiveTheMillisecondThatWasTyped() {
        Random random = new Random(2);
        for (int i = 0; i < 2000; i++) {
            long millis = random.nextLong(4_000_000_000_000L);
            BigDecimal days = BigDecimal.valueOf(millis + 25_569 * 86_400_000L)
                    .divide(BigDecimal.valueOf(86_400_000), new MathContext(15));
            assertThat(List.of(
                            READERS.get("BigDecimal" + SHEET).read(days),
                            READERS.get("String" + SHEET).read(days.toString()),
                            READERS.get("double" + SHEET).read(days.doubleValue())))
                    .containsOnly(millis);
        }
    }

    @Test
    void watermarkFromSharesOnlyWhatSuitsBothTypes() {
        String digits = "pattern = \"yyyyMMddHHmmss\", zone = \"UTC\"";
        String local = "unit = SECONDS, epoch = \"1970-01-01T00:00\", zone = \"+01:00\"";
        LocalDateTime mark = LocalDateTime.parse("1970-01-01T01:00:07");
        record Pair(String attributes, Object at, Object upTo) {}
        List<Pair> pairs = List.of(
                new Pair(digits, 19700101000042L, 19700101000007L),
                new Pair(digits, "19700101000042", 7000L),
                new Pair(digits, 42_000L, "19700101000007"),
                new Pair(digits, Instant.ofEpochSecond(42), 19700101000007L),
                new Pair(local, 3642L, 3607L),
                new Pair(local, 3642L, mark),
                new Pair(local, Instant.ofEpochSecond(42), "3607"),
                new Pair("zone = \"+01:00\"", 42_000L, mark),
                new Pair("epoch = \"1970-01-01T00:00:05Z\"", "1970-01-01T00:00:42Z", 2000L));
        Compiled compiled = Javac.compile(pairs.stream()
                .map(pair -> ("@WatermarkPolicy(punctuatedBy = \"last\", watermarkFrom = \"upTo\")"
                                + " record Pair%d(@EventTime(%s) %s at, %s upTo, boolean last) {}")
                        .formatted(
                                pairs.indexOf(pair),
                                pair.attributes(),
                                pair.at().getClass().getName(),
                                pair.upTo().getClass().getName()))
                .toList());
        for (Pair pair : pairs) {
            String name = "Pair" + pairs.indexOf(pair);
            Emitted emitted = new Emitted();
            compiled.strategy(name)
                    .createWatermarkGenerator(StreamClock::system)
                    .onEvent(compiled.event(name, pair.at(), pair.upTo(), true), 42_000, emitted);
            assertThat(compiled.timeOf(name, pair.at(), pair.upTo(), true))
                    .as("%s", pair)
                    .isEqualTo(42_000);
            assertThat(emitted.calls).as("%s", pair).containsExactly("7000");
        }
    }

    private static Case named(String zone, String text, String expected) {
        return new Case(NAMED + ", zone = \"" + zone + "\"", text, expected);
    }
}
