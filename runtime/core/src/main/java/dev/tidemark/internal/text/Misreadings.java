package dev.tidemark.internal.text;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** Guesses what a number was meant as, when it is no likely time as epoch milliseconds. */
public final class Misreadings {
    /** The years 2001 to 2100. Small numbers, as tests use them, are left alone. */
    private static final long RECENT_FROM = 1_000_000_000_000L;

    private static final long RECENT_TO = 4_102_444_800_000L;

    private static final long YEAR_1601 = -11_644_473_600_000L;
    private static final long YEAR_1 = -62_135_596_800_000L;

    /** A date alone is left out: its eight digits are a small number. */
    private static final List<Digits> DIGITS = List.of(
            new Digits("yyyyMMddHH", 100),
            new Digits("yyyyMMddHHmm", 10_000),
            new Digits("yyyyMMddHHmmss", 1_000_000),
            new Digits("yyyyMMddHHmmssSSS", Digits.MILLIS));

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

    /** {@code perDay} is what the number grows by from one day to the next. */
    private record Digits(String pattern, long perDay) {
        static final long MILLIS = 1_000_000_000;
    }

    private record Count(String name, long perMilli, long zero, String fix) {
        static Count of(String unit, long perMilli) {
            return new Count(unit, perMilli, 0, unitFix(unit));
        }

        Optional<Guess> guess(long number) {
            return recent(number / perMilli + zero, name, fix);
        }
    }

    private Misreadings() {}

    /** Returns the likeliest reading that gives a recent time. It allocates only if there is one. */
    public static Optional<Guess> of(long number) {
        // Few counts happen to be a valid date and time, so digits are the better guess where both fit.
        Optional<Guess> digits = digits(number);
        if (digits.isPresent() || number < RECENT_FROM / 1000) {
            return digits;
        }
        if (number < RECENT_TO) {
            return isRecent(number * 1000) ? recent(number * 1000, "SECONDS", unitFix("SECONDS")) : Optional.empty();
        }
        for (int i = 0; i < FINER.size(); i++) {
            Optional<Guess> guess = FINER.get(i).guess(number);
            if (guess.isPresent()) {
                return guess;
            }
        }
        return Optional.empty();
    }

    private static Optional<Guess> digits(long number) {
        for (int i = 0; i < DIGITS.size(); i++) {
            Digits layout = DIGITS.get(i);
            long date = number / layout.perDay();
            if (date >= 2001_01_01 && date <= 2100_12_31) {
                long time = number % layout.perDay() * (Digits.MILLIS / layout.perDay());
                long day = Gregorian.epochDay((int) date / 10_000, (int) date / 100 % 100, (int) date % 100);
                int second = Gregorian.secondOfDay(
                        (int) time / 10_000_000, (int) time / 100_000 % 100, (int) time / 1000 % 100);
                return day == Gregorian.NO_DAY || second < 0
                        ? Optional.empty()
                        : Optional.of(new Guess(
                                LocalDate.ofEpochDay(day)
                                                .atStartOfDay()
                                                .plusSeconds(second)
                                                .plusNanos(time % 1000 * 1_000_000)
                                        + " as the digits of a date",
                                "write @EventTime(pattern = \"" + layout.pattern()
                                        + "\") with the zone of its writer."));
            }
        }
        return Optional.empty();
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
