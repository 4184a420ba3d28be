package dev.tidemark.processor.time;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.processor.time.Readers.Reader;
import dev.tidemark.testing.Allocation;
import dev.tidemark.testing.Damage;
import java.math.BigDecimal;
import java.nio.CharBuffer;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The list in docs/reference/time-formats.md of what allocates. The build switches escape analysis off. */
class ConversionAllocationTest {
    private static final ZoneId ZONE = ZoneId.of("America/New_York");
    private static final String IN_ZONE = "zone = \"America/New_York\"";

    record Case(String declaration, Function<ZonedDateTime, Object> value) {
        @Override
        public String toString() {
            return declaration;
        }
    }

    @SuppressWarnings("JavaUtilDate")
    static final List<Case> FREE = List.of(
            new Case("long unit = SECONDS", ZonedDateTime::toEpochSecond),
            new Case("Long unit = MICROSECONDS", time -> millis(time) * 1000),
            new Case("int unit = DAYS", time -> (int) time.toLocalDate().toEpochDay()),
            new Case("double unit = SECONDS", time -> millis(time) / 1000.0),
            new Case("long unit = MICROSECONDS, epoch = \"1970-01-01\", " + IN_ZONE, time -> millis(time) * 1000),
            new Case("double unit = DAYS, epoch = \"1899-12-30\", " + IN_ZONE, time -> millis(time) / 864e5),
            new Case("String unit = DAYS, epoch = \"1900-01-01Z\"", time -> Double.toString(millis(time) / 864e5)),
            new Case(
                    "long pattern = \"ddMMyyyyHHmm\", " + IN_ZONE,
                    time -> Long.valueOf(time.format(DateTimeFormatter.ofPattern("ddMMyyyyHHmm", Locale.ROOT)))),
            new Case(
                    "String pattern = \"yyyy-MM-dd'T'HH:mm:ss[.S{1,9}]XXXXX\"",
                    DateTimeFormatter.ISO_OFFSET_DATE_TIME::format),
            new Case("Instant", ZonedDateTime::toInstant),
            new Case("OffsetDateTime", ZonedDateTime::toOffsetDateTime),
            new Case("ZonedDateTime", time -> time),
            new Case("LocalDateTime " + IN_ZONE, ZonedDateTime::toLocalDateTime),
            new Case("LocalDate " + IN_ZONE, ZonedDateTime::toLocalDate),
            new Case("Date", time -> Date.from(time.toInstant())),
            new Case("java.sql.Timestamp", time -> java.sql.Timestamp.from(time.toInstant())),
            new Case(
                    "com.google.protobuf.Timestamp",
                    time -> com.google.protobuf.Timestamp.newBuilder()
                            .setSeconds(time.toEpochSecond())
                            .build()),
            new Case("String unit = SECONDS", time -> Double.toString(millis(time) / 1000.0)),
            new Case("String", time -> time.toInstant().toString()),
            new Case("String " + IN_ZONE, time -> time.toLocalDateTime().toString()),
            new Case("CharSequence", time -> CharBuffer.wrap(time.toString())),
            pattern("yyyy-MM-dd HH:mm:ss", IN_ZONE),
            pattern("EEEE, MMMM d, yyyy h:mm a", IN_ZONE),
            pattern("yyyy.DDD[ kk:mm[:ss.SSSSSS]]", IN_ZONE),
            pattern("dd/MMM/yyyy:HH:mm:ss Z", ""),
            new Case(
                    "String pattern = {\"dd.MM.yyyy\", \"yyyy-MM-dd\"}, " + IN_ZONE,
                    time -> time.toLocalDate().toString()));

    static final List<Case> ALLOCATING = List.of(
            new Case("BigDecimal unit = SECONDS", time -> BigDecimal.valueOf(millis(time), 3)),
            pattern("yyyy-MM-dd HH:mm VV", ""));

    private static final Readers READERS = new Readers(Stream.concat(FREE.stream(), ALLOCATING.stream())
            .map(Case::declaration)
            .toList());

    @ParameterizedTest
    @FieldSource("FREE")
    void allocatesNothingForScatteredTimesOrDamagedText(Case declared) {
        assertThat(bytesToRead(declared)).isZero();
    }

    @ParameterizedTest
    @FieldSource("ALLOCATING")
    void theMeasurementSeesWhatDoesAllocate(Case declared) {
        assertThat(bytesToRead(declared)).isPositive();
    }

    private static long bytesToRead(Case declared) {
        Reader reader = READERS.get(declared.declaration());
        Random random = new Random(1);
        List<Object> all = new ArrayList<>();
        for (int i = 0; i < 500; i++) {
            Instant scattered = Instant.ofEpochMilli(random.nextLong(-2_000_000_000_000L, 20_000_000_000_000L));
            Instant change = ZONE.getRules().nextTransition(scattered).getInstant();
            for (Instant time : List.of(scattered, change.minusSeconds(1), change)) {
                Object value = declared.value().apply(time.atZone(ZONE));
                assertThat(reader.read(value)).as("%s", value).isNotEqualTo(NO_TIMESTAMP);
                all.add(reader.event(value));
                if (value instanceof String text) {
                    all.add(reader.event(Damage.to(text, random)));
                }
            }
        }
        Object[] events = all.toArray();
        long[] times = new long[events.length];
        return Allocation.bytesOnceWarm(() -> {
            for (int i = 0; i < events.length; i++) {
                times[i] = reader.assigner().extractTimestamp(events[i], NO_TIMESTAMP);
            }
        });
    }

    private static Case pattern(String pattern, String more) {
        DateTimeFormatter formatter = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
        return new Case(
                "String pattern = \"" + pattern + "\"" + (more.isEmpty() ? "" : ", " + more), formatter::format);
    }

    private static long millis(ZonedDateTime time) {
        return time.toInstant().toEpochMilli();
    }
}
