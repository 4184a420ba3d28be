package dev.tidemark.internal.text;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Guesses what a number was meant as, when it is no likely time as epoch milliseconds. */
public final class Misreadings {
    /** The years 2001 to 2100. Small numbers, as tests use them, are left alone. */
    private static final long RECENT_FROM = 1_000_000_000_000L;

    private static final long RECENT_TO = 4_102_444_800_000L;

    private static final long YEAR_1601 = -11_644_473_600_000L;
    private static final long YEAR_1 = -62_135_596_800_000L;

    private static final String TICKS =
            "write a method that returns the ticks / 10, with @EventTime(unit = MICROSECONDS";

    private static final List<Count> FINER = List.of(
            Count.of("MICROSECONDS", 1000),
            Count.of("NANOSECONDS", 1_000_000),
            new Count(
                    "Windows ticks of 100 ns since 1601",
                    10_000,
                    YEAR_1601,
                    TICKS + ", epoch = \"1601-01-01T00:00Z\")."),
            new Count(
                    ".NET ticks of 100 ns since the year 1",
                    10_000,
                    YEAR_1,
                    TICKS + ", epoch = \"0001-01-01T00:00Z\")."),
            new Count(
                    "microseconds since 1601",
                    1000,
                    YEAR_1601,
                    "write @EventTime(unit = MICROSECONDS, epoch = \"1601-01-01T00:00Z\")."),
            new Count("ticks of 100 ns since 1970", 10_000, 0, TICKS + ")."));

    /**
     * One reading of a number.
     *
     * @param reading the time and how it comes about, such as "2025-06-01T12:00:00Z as SECONDS"
     * @param fix what to declare, as the end of a sentence
     */
    public record Guess(String reading, String fix) {}

    private record Count(String name, long perMilli, long zero, String fix) {
        static Count of(String unit, long perMilli) {
            return new Count(unit, perMilli, 0, unitFix(unit));
        }

        Optional<Guess> guess(long number) {
            return recent(number / perMilli + zero, name, fix);
        }
    }

    private Misreadings() {}

    /** Reads a number that is too small for a recent time. It allocates only for a match. */
    public static Optional<Guess> ofSmall(long number) {
        boolean recent = number >= RECENT_FROM / 1000 && number < RECENT_TO / 1000;
        return recent ? recent(number * 1000, "SECONDS", unitFix("SECONDS")) : Optional.empty();
    }

    /** Reads a number that is too large for a recent time. */
    public static Optional<Guess> ofLarge(long number) {
        // Few counts happen to be a valid date and time, so digits are the better guess where both fit.
        return Stream.concat(
                        Stream.of("yyyyMMddHHmmss", "yyyyMMddHHmmssSSS")
                                .map(pattern -> digits(Long.toString(number), pattern)),
                        FINER.stream().map(count -> count.guess(number)))
                .flatMap(Optional::stream)
                .findFirst();
    }

    private static Optional<Guess> digits(String digits, String pattern) {
        try {
            LocalDateTime time = LocalDateTime.parse(digits, Formatters.of(pattern, Locale.ROOT));
            return isRecent(time.toInstant(ZoneOffset.UTC).toEpochMilli())
                    ? Optional.of(new Guess(
                            time + " as the digits of a date",
                            "write @EventTime(pattern = \"" + pattern + "\") with the zone of its writer."))
                    : Optional.empty();
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    private static Optional<Guess> recent(long millis, String name, String fix) {
        return isRecent(millis)
                ? Optional.of(new Guess(Instant.ofEpochMilli(millis) + " as " + name, fix))
                : Optional.empty();
    }

    private static boolean isRecent(long millis) {
        return millis >= RECENT_FROM && millis < RECENT_TO;
    }

    /** The number has been converted by the declared unit already, if there is one. */
    private static String unitFix(String unit) {
        String factor = unit.equals("NANOSECONDS") ? "1,000,000" : "1,000";
        return "write @EventTime(unit = " + unit + "); if a unit is declared already, take one that is " + factor
                + " times " + (unit.equals("SECONDS") ? "coarser." : "finer.");
    }
}
