package dev.tidemark.internal.codec;

import static dev.tidemark.internal.codec.ScalarCodecs.immutable;
import static dev.tidemark.internal.codec.ScalarCodecs.mutable;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.List;

/** The codecs of {@code java.time}. */
final class TimeCodecs {
    private TimeCodecs() {}

    @SuppressWarnings("JavaUtilDate") // Events of older code hold them.
    static List<TypeCodec> all() {
        return List.of(
                immutable(
                        26,
                        Instant.class,
                        (out, at) -> numbers(out, at.getEpochSecond(), at.getNano()),
                        in -> Instant.ofEpochSecond(in.number(), in.number())),
                immutable(
                        27,
                        Duration.class,
                        (out, span) -> numbers(out, span.toSeconds(), span.toNanosPart()),
                        in -> Duration.ofSeconds(in.number(), in.number())),
                immutable(
                        28,
                        Period.class,
                        (out, span) -> numbers(out, span.getYears(), span.getMonths(), span.getDays()),
                        in -> Period.of(in.integer(), in.integer(), in.integer())),
                immutable(29, LocalDate.class, (out, date) -> out.number(date.toEpochDay()), TimeCodecs::date),
                immutable(30, LocalTime.class, (out, time) -> out.number(time.toNanoOfDay()), TimeCodecs::time),
                immutable(31, LocalDateTime.class, TimeCodecs::write, TimeCodecs::dateTime),
                immutable(
                        32,
                        OffsetTime.class,
                        (out, at) -> numbers(
                                out,
                                at.toLocalTime().toNanoOfDay(),
                                at.getOffset().getTotalSeconds()),
                        in -> OffsetTime.of(time(in), offset(in))),
                immutable(
                        33,
                        OffsetDateTime.class,
                        TimeCodecs::writeWithOffset,
                        in -> OffsetDateTime.of(dateTime(in), offset(in))),
                immutable(
                        34,
                        ZonedDateTime.class,
                        TimeCodecs::writeWithZone,
                        in -> ZonedDateTime.ofInstant(dateTime(in), offset(in), zone(in))),
                immutable(
                        35,
                        ZoneOffset.class,
                        (out, offset) -> out.number(offset.getTotalSeconds()),
                        TimeCodecs::offset),
                immutable(36, ZoneId.class, (out, zone) -> out.text(zone.getId()), TimeCodecs::zone),
                immutable(37, Year.class, (out, year) -> out.number(year.getValue()), in -> Year.of(in.integer())),
                immutable(
                        38,
                        YearMonth.class,
                        (out, month) -> numbers(out, month.getYear(), month.getMonthValue()),
                        in -> YearMonth.of(in.integer(), in.integer())),
                immutable(
                        39,
                        MonthDay.class,
                        (out, day) -> numbers(out, day.getMonthValue(), day.getDayOfMonth()),
                        in -> MonthDay.of(in.integer(), in.integer())),
                mutable(40, Date.class, (out, date) -> out.number(date.getTime()), in -> new Date(in.number())));
    }

    private static void numbers(ByteWriter out, long... numbers) {
        for (long number : numbers) {
            out.number(number);
        }
    }

    private static void write(ByteWriter out, LocalDateTime at) {
        numbers(out, at.toLocalDate().toEpochDay(), at.toLocalTime().toNanoOfDay());
    }

    private static void writeWithOffset(ByteWriter out, OffsetDateTime at) {
        write(out, at.toLocalDateTime());
        out.number(at.getOffset().getTotalSeconds());
    }

    private static void writeWithZone(ByteWriter out, ZonedDateTime at) {
        writeWithOffset(out, at.toOffsetDateTime());
        out.text(at.getZone().getId());
    }

    private static LocalDate date(ByteReader in) {
        return LocalDate.ofEpochDay(in.number());
    }

    private static LocalTime time(ByteReader in) {
        return LocalTime.ofNanoOfDay(in.number());
    }

    private static LocalDateTime dateTime(ByteReader in) {
        return LocalDateTime.of(date(in), time(in));
    }

    private static ZoneOffset offset(ByteReader in) {
        return ZoneOffset.ofTotalSeconds(in.integer());
    }

    private static ZoneId zone(ByteReader in) {
        return ZoneId.of(in.text());
    }
}
