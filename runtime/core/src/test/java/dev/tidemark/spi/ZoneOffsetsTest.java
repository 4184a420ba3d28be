package dev.tidemark.spi;

import static dev.tidemark.spi.TimeFields.ABSENT;
import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tidemark.internal.text.Gregorian;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** Local times against java.time, both straight from the table and through a reader that remembers the date. */
class ZoneOffsetsTest {
    @Test
    void everyZoneAgreesAroundItsChangesAndAtRandomTimes() {
        Random random = new Random(1);
        for (String id : new TreeSet<>(ZoneId.getAvailableZoneIds())) {
            ZoneId zone = ZoneId.of(id);
            TimeFields fields = new TimeFields(ZoneOffsets.of(id));
            List<ZoneOffsetTransition> changes = new ArrayList<>(zone.getRules().getTransitions());
            for (int i = 0; i < 40; i++) {
                // Most lie in and just beyond the table's 400 years.
                long span = i % 4 == 0 ? 9_000_000_000_000_000L : 30_000_000_000L;
                Instant instant =
                        Instant.ofEpochSecond(random.nextLong(-span / 4, span), random.nextInt(1_000_000_000));
                check(LocalDateTime.ofInstant(instant, ZoneOffset.UTC), zone, fields);
                ZoneOffsetTransition next = zone.getRules().nextTransition(instant);
                if (next != null) {
                    changes.add(next);
                }
            }
            for (ZoneOffsetTransition change : changes) {
                for (LocalDateTime edge : List.of(change.getDateTimeBefore(), change.getDateTimeAfter())) {
                    check(edge.minusNanos(1), zone, fields);
                    check(edge, zone, fields);
                }
            }
        }
    }

    @Test
    void theRangeEndsWhereALongDoes() {
        ZoneOffsets zone = ZoneOffsets.of("+05:00");
        TimeFields fields = new TimeFields(zone);
        LocalDateTime last = LocalDateTime.ofInstant(Instant.ofEpochMilli(Long.MAX_VALUE), ZoneOffset.ofHours(5));
        LocalDateTime first = LocalDateTime.ofInstant(Instant.ofEpochMilli(Long.MIN_VALUE + 1), ZoneOffset.ofHours(5));
        check(last, ZoneId.of("+05:00"), fields);
        assertThat(zone.toMillis(first)).isEqualTo(read(fields, first)).isEqualTo(Long.MIN_VALUE + 1);
        for (LocalDateTime beyond :
                List.of(last.plusNanos(1_000_000), first.minusSeconds(1), LocalDateTime.MIN, LocalDateTime.MAX)) {
            assertThat(zone.toMillis(beyond)).isEqualTo(read(fields, beyond)).isEqualTo(NO_TIMESTAMP);
        }
    }

    @Test
    void theCalendarAgreesOnEveryDayOfTwoCycles() {
        for (LocalDate date = LocalDate.of(1599, 1, 1); date.getYear() <= 2401; date = date.plusDays(1)) {
            assertEquals(
                    date.toEpochDay(), Gregorian.epochDay(date.getYear(), date.getMonthValue(), date.getDayOfMonth()));
            assertEquals(date.toEpochDay(), Gregorian.epochDay(date.getYear(), date.getDayOfYear()));
            assertEquals(date.getDayOfWeek().getValue(), Gregorian.dayOfWeek(date.toEpochDay()));
            assertEquals(
                    Gregorian.NO_DAY,
                    Gregorian.epochDay(date.getYear(), date.getMonthValue(), date.lengthOfMonth() + 1));
            assertEquals(Gregorian.NO_DAY, Gregorian.epochDay(date.getYear(), date.lengthOfYear() + 1));
        }
    }

    private static void check(LocalDateTime time, ZoneId zone, TimeFields fields) {
        ZoneOffsets offsets = ZoneOffsets.of(zone.getId());
        long expected = time.atZone(zone).toInstant().toEpochMilli();
        assertEquals(expected, offsets.toMillis(time), () -> time + " in " + zone);
        assertEquals(expected, read(fields, time), () -> time + " in " + zone);
        LocalDate date = time.toLocalDate();
        assertEquals(
                date.atStartOfDay(zone).toInstant().toEpochMilli(),
                offsets.startOfDay(date),
                () -> date + " in " + zone);
    }

    private static long read(TimeFields fields, LocalDateTime time) {
        int timeOfDay = TimeFields.time(time.getHour(), time.getMinute(), time.getSecond(), time.getNano());
        return fields.toMillis(time.getYear(), time.getMonthValue(), time.getDayOfMonth(), ABSENT, timeOfDay, ABSENT);
    }
}
