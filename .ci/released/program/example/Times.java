package example;

import static example.Main.expect;
import static java.util.concurrent.TimeUnit.*;

import com.google.protobuf.Timestamp;
import dev.tidemark.annotations.*;
import dev.tidemark.time.*;
import dev.tidemark.watermark.*;
import java.math.BigDecimal;
import java.time.*;
import java.util.*;

/** Every kind of time, and each way to treat an invalid one. */
final class Times {
    static final Instant INSTANT = Instant.parse("2024-07-01T12:34:56.789Z");
    static final long AT = INSTANT.toEpochMilli();
    static final long SECOND = Instant.parse("2024-07-01T12:34:56Z").toEpochMilli();
    static final long DAY = Instant.parse("2024-07-01T00:00:00Z").toEpochMilli();

    @WatermarkPolicy record Millis(@EventTime long at) {}
    @WatermarkPolicy record Boxed(@EventTime Long at) {}
    @WatermarkPolicy record Nanos(@EventTime(unit = NANOSECONDS) long at) {}
    @WatermarkPolicy record Micros(@EventTime(unit = MICROSECONDS) long at) {}
    @WatermarkPolicy record Seconds(@EventTime(unit = SECONDS) long at) {}
    @WatermarkPolicy record IntSeconds(@EventTime(unit = SECONDS) int at) {}
    @WatermarkPolicy record Days(@EventTime(unit = DAYS) Integer at) {}
    @WatermarkPolicy record Fraction(@EventTime(unit = SECONDS) double at) {}
    @WatermarkPolicy record BoxedFraction(@EventTime Double at) {}
    @WatermarkPolicy record Decimal(@EventTime(unit = SECONDS) BigDecimal at) {}
    @WatermarkPolicy record OfInstant(@EventTime Instant at) {}
    @WatermarkPolicy record Offset(@EventTime OffsetDateTime at) {}
    @WatermarkPolicy record Zoned(@EventTime ZonedDateTime at) {}
    @WatermarkPolicy record Local(@EventTime(zone = "Europe/Berlin") LocalDateTime at) {}
    @WatermarkPolicy record LocalFixed(@EventTime(zone = "+02:00") LocalDateTime at) {}
    @WatermarkPolicy record Day(@EventTime(zone = "Europe/Berlin") LocalDate at) {}
    @WatermarkPolicy record OfDate(@EventTime Date at) {}
    @WatermarkPolicy record Jdbc(@EventTime java.sql.Timestamp at) {}
    @WatermarkPolicy record Protobuf(@EventTime Timestamp at) {}
    @WatermarkPolicy record Maybe(@EventTime Optional<Instant> at) {}
    @WatermarkPolicy record MaybeLong(@EventTime OptionalLong at) {}
    @WatermarkPolicy record Nested(@EventTime(path = "at") OfInstant at) {}
    @WatermarkPolicy record Iso(@EventTime String at) {}
    @WatermarkPolicy record IsoLocal(@EventTime(zone = "America/New_York") CharSequence at) {}
    @WatermarkPolicy record NumberText(@EventTime(unit = SECONDS) String at) {}
    @WatermarkPolicy record Sections(@EventTime(pattern = "yyyy-MM-dd HH:mm:ss[.SSS]", zone = "Europe/Berlin") String at) {}
    @WatermarkPolicy record AccessLog(@EventTime(pattern = "dd/MMM/yyyy:HH:mm:ss Z") String at) {}
    @WatermarkPolicy record Names(@EventTime(pattern = "EEEE, MMMM ppd yy h:mm:ss a XXX") String at) {}
    @WatermarkPolicy record Ordinal(@EventTime(pattern = "uuuuDDD'T'kkmmssx") String at) {}
    @WatermarkPolicy record Several(@EventTime(pattern = {"dd.MM.yyyy", "d. MMMM yyyy"}, zone = "UTC", locale = "de") String at) {}
    @WatermarkPolicy record ZoneName(@EventTime(pattern = "yyyy-MM-dd HH:mm:ss VV") String at) {}
    @WatermarkPolicy record Skipped(@EventTime(onInvalid = OnInvalid.SKIP) String at) {}
    @WatermarkPolicy record FallsBack(@EventTime(onInvalid = OnInvalid.RECORD_TIME) Instant at) {}

    @WatermarkPolicy
    static final class Lines {
        @EventTime(unit = SECONDS)
        static String time(String line) {
            return line.substring(0, line.indexOf(','));
        }
    }

    static void check() {
        reads(Times_MillisWatermarks.strategy(), new Millis(AT), AT);
        reads(Times_BoxedWatermarks.strategy(), new Boxed(AT), AT);
        reads(Times_NanosWatermarks.strategy(), new Nanos(AT * 1_000_000 + 999_999), AT);
        reads(Times_MicrosWatermarks.strategy(), new Micros(-1), -1);
        reads(Times_SecondsWatermarks.strategy(), new Seconds(AT / 1000), SECOND);
        reads(Times_IntSecondsWatermarks.strategy(), new IntSeconds(1719837296), SECOND);
        reads(Times_DaysWatermarks.strategy(), new Days(19905), DAY);
        reads(Times_FractionWatermarks.strategy(), new Fraction(1719837296.789), AT);
        reads(Times_BoxedFractionWatermarks.strategy(), new BoxedFraction(1719837296789.5), AT);
        reads(Times_DecimalWatermarks.strategy(), new Decimal(new BigDecimal("1719837296.7899")), AT);
        reads(Times_OfInstantWatermarks.strategy(), new OfInstant(INSTANT), AT);
        reads(Times_OffsetWatermarks.strategy(), new Offset(INSTANT.atOffset(ZoneOffset.ofHours(3))), AT);
        reads(Times_ZonedWatermarks.strategy(), new Zoned(INSTANT.atZone(ZoneId.of("Asia/Tokyo"))), AT);
        reads(Times_LocalWatermarks.strategy(), new Local(LocalDateTime.parse("2024-07-01T14:34:56.789")), AT);
        reads(Times_LocalFixedWatermarks.strategy(), new LocalFixed(LocalDateTime.parse("2024-07-01T14:34:56.789")), AT);
        reads(Times_DayWatermarks.strategy(), new Day(LocalDate.of(2024, 7, 1)), DAY - 7_200_000);
        reads(Times_OfDateWatermarks.strategy(), new OfDate(new Date(AT)), AT);
        reads(Times_JdbcWatermarks.strategy(), new Jdbc(new java.sql.Timestamp(AT)), AT);
        reads(Times_ProtobufWatermarks.strategy(), new Protobuf(Timestamp.newBuilder().setSeconds(AT / 1000).setNanos(789_000_000).build()), AT);
        reads(Times_MaybeWatermarks.strategy(), new Maybe(Optional.of(INSTANT)), AT);
        reads(Times_MaybeLongWatermarks.strategy(), new MaybeLong(OptionalLong.of(AT)), AT);
        reads(Times_NestedWatermarks.strategy(), new Nested(new OfInstant(INSTANT)), AT);
        reads(Times_IsoWatermarks.strategy(), new Iso("2024-07-01T14:34:56.789+02:00"), AT);
        reads(Times_IsoLocalWatermarks.strategy(), new IsoLocal(new StringBuilder("2024-07-01 08:34:56.789")), AT);
        reads(Times_NumberTextWatermarks.strategy(), new NumberText("1.719837296789E9"), AT);
        reads(Times_SectionsWatermarks.strategy(), new Sections("2024-07-01 14:34:56.789"), AT);
        reads(Times_AccessLogWatermarks.strategy(), new AccessLog("01/Jul/2024:05:34:56 -0700"), SECOND);
        reads(Times_NamesWatermarks.strategy(), new Names("Monday, July  1 24 1:34:56 PM +01:00"), SECOND);
        reads(Times_OrdinalWatermarks.strategy(), new Ordinal("2024183T123456+00"), SECOND);
        reads(Times_SeveralWatermarks.strategy(), new Several("1. Juli 2024"), DAY);
        reads(Times_ZoneNameWatermarks.strategy(), new ZoneName("2024-07-01 21:34:56 Asia/Tokyo"), SECOND);
        reads(Times_LinesWatermarks.strategy(), "1719837296,a", SECOND);

        reads(Times_SkippedWatermarks.strategy(), new Skipped("soon"), TimestampAssigner.NO_TIMESTAMP);
        String why = Times_SkippedWatermarks.strategy().createTimestampAssigner().whySkipped(new Skipped("soon"), 7);
        expect(why, why.contains("Skipped.at") && why.contains("soon"), true);
        reads(Times_FallsBackWatermarks.strategy(), new FallsBack(null), 7);
        refuses(Times_BoxedWatermarks.strategy(), new Boxed(null), "Boxed.at");
        refuses(Times_SecondsWatermarks.strategy(), new Seconds(Long.MAX_VALUE), "Seconds.at");
        refuses(Times_FractionWatermarks.strategy(), new Fraction(Double.NaN), "Fraction.at");
        refuses(Times_MaybeWatermarks.strategy(), new Maybe(Optional.empty()), "Maybe.at");
        refuses(Times_NestedWatermarks.strategy(), new Nested(null), "Nested.at");
        refuses(Times_IsoWatermarks.strategy(), new Iso("2024-07-01T12:34:56"), "Iso.at");
        refuses(Times_NumberTextWatermarks.strategy(), new NumberText("12a"), "NumberText.at");
        refuses(Times_SectionsWatermarks.strategy(), new Sections("2024-02-30 14:34:56"), "Sections.at");
        refuses(Times_SeveralWatermarks.strategy(), new Several("July"), "Several.at");
        refuses(Times_ZoneNameWatermarks.strategy(), new ZoneName("2024-07-01"), "ZoneName.at");
        refuses(Times_LinesWatermarks.strategy(), "no comma", "Lines.time");
    }

    private static <T> void reads(WatermarkStrategy<T> strategy, T event, long expected) {
        expect(event, strategy.createTimestampAssigner().extractTimestamp(event, 7), expected);
    }

    private static <T> void refuses(WatermarkStrategy<T> strategy, T event, String member) {
        try {
            expect(event, strategy.createTimestampAssigner().extractTimestamp(event, 7), "an exception");
        } catch (InvalidTimestampException e) {
            expect(e.getMessage(), e.getMessage().contains(member), true);
        }
    }
}
