package dev.tidemark.replay.declare;

import dev.tidemark.replay.declare.TimeColumn.Example;
import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Refusal;
import dev.tidemark.spi.IsoParser;
import dev.tidemark.spi.ZoneOffsets;
import dev.tidemark.time.TimestampAssigner;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Recognises times that are all digits: a count since some epoch, or a date with no separators. */
final class NumberTimes {
    private static final String UNIX = "1970-01-01T00:00Z";
    private static final double MILLIS_IN_A_YEAR = 365.2425 * 86_400_000;
    private static final Pattern COMPACT = Pattern.compile(
            "(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])(([01]\\d|2[0-3])([0-5]\\d([0-5]\\d(\\d{3})?)?)?)?");
    private static final Pattern ROUNDED_BY_SPREADSHEET = Pattern.compile("\\d[.,]\\d{1,5}E\\+\\d\\d");

    /** One way to count, which is offered for a number that it puts between the year {@code from} and 2064. */
    private record Count(String name, CountUnit unit, String epoch, int from) {
        String offer() {
            return "\n  " + name + ": --unit " + unit.option + " --epoch " + epoch
                    + (epoch.endsWith("Z") ? "" : ", with --zone");
        }
    }

    private static final List<Count> OTHER_COUNTS = List.of(
            new Count("a spreadsheet's count of days since 1900", CountUnit.DAYS, "1899-12-30", 1980),
            new Count(".NET's ticks", CountUnit.TICKS, "0001-01-01T00:00Z", 2000),
            new Count("Windows' file time", CountUnit.TICKS, "1601-01-01T00:00Z", 2000),
            new Count("Chrome's microseconds", CountUnit.MICROSECONDS, "1601-01-01T00:00Z", 2000),
            new Count("NTP's seconds", CountUnit.SECONDS, "1900-01-01T00:00Z", 2000),
            new Count("Apple's seconds", CountUnit.SECONDS, "2001-01-01T00:00Z", 2005));

    private NumberTimes() {}

    static Optional<String> compactPattern(String text) {
        return COMPACT.matcher(text).matches()
                ? Optional.of("yyyyMMddHHmmssSSS".substring(0, text.length()))
                : Optional.empty();
    }

    static TimeSpelling asCompactDate(Example example, TimeSpelling said) {
        String pattern = compactPattern(example.text).orElseThrow();
        Optional<CountUnit> unit = plausibleUnit(new BigDecimal(example.text), UNIX);
        if (unit.isPresent()) {
            throw new Refusal("The time " + example + " may be a date or a count since 1970. Give --pattern " + pattern
                    + " or --unit " + unit.orElseThrow().name().toLowerCase(Locale.ROOT) + ".");
        }
        if (said.zone().isEmpty()) {
            throw TextTimes.needsZone(example);
        }
        return TimeSpelling.ofDigits(List.of(pattern), said.zone());
    }

    static TimeSpelling asCount(Example example, NumberFormat format, TimeSpelling said, Consumer<String> notes) {
        String epoch = said.epoch().isEmpty() ? UNIX : said.epoch();
        if (millis(epoch) == TimestampAssigner.NO_TIMESTAMP) {
            throw new Refusal("--epoch must be an ISO 8601 time, such as 2001-01-01T00:00Z, but is "
                    + Printable.quoted(epoch) + ".");
        }
        boolean local = new IsoParser(null).parse(epoch) == TimestampAssigner.NO_TIMESTAMP;
        if (local && said.zone().isEmpty()) {
            throw new Refusal("--epoch " + Printable.of(epoch) + " has no offset, so it counts on a local clock. Give"
                    + " that clock's zone, such as --zone UTC or --zone Europe/Berlin.");
        }
        CountUnit unit = said.unit() == null ? unitOf(example, format, epoch, notes) : said.unit();
        if (unit == CountUnit.TICKS && !format.whole()) {
            throw new Refusal("Ticks are whole numbers of up to 19 digits, and some of these times are not.");
        }
        if (said.epoch().isEmpty() && !said.zone().matches("|UTC|GMT|Z")) {
            notes.accept("A number counts from 1970 in UTC, so --zone is not used. If it counts on the clock of that"
                    + " zone, add --epoch 1970-01-01T00:00.");
        }
        return new TimeSpelling(format, unit, List.of(), local ? said.zone() : "", "", said.epoch());
    }

    private static CountUnit unitOf(Example example, NumberFormat format, String epoch, Consumer<String> notes) {
        if (ROUNDED_BY_SPREADSHEET.matcher(example.text).matches()) {
            throw new Refusal("The time " + example + " looks rounded by a spreadsheet, which loses the order. Export"
                    + " the column with all its digits, or give --unit to take it as it is.");
        }
        BigDecimal amount = Objects.requireNonNullElse(format.decimal(example.text), BigDecimal.ZERO);
        String offers = OTHER_COUNTS.stream()
                .filter(count -> epoch.equals(UNIX) && falls(amount, count.unit(), count.epoch(), count.from(), 2064))
                .map(Count::offer)
                .collect(Collectors.joining());
        CountUnit unit = plausibleUnit(amount, epoch)
                .orElseThrow(() -> new Refusal("The time " + example + " is not a date from 1980 to 2199 in any usual"
                        + " unit. Give --unit, such as --unit ms or --unit s."
                        + (offers.isEmpty() ? "" : "\nIt may also be" + offers)));
        if (!offers.isEmpty() && !falls(amount, unit, epoch, 2000, 2060)) {
            notes.accept("The time " + example + " was read as " + unit.name().toLowerCase(Locale.ROOT)
                    + " since 1970. It may also be" + offers);
        }
        return unit;
    }

    /** From 1970, the span is far less than a factor of 1,000, so at most one unit falls into it. */
    private static Optional<CountUnit> plausibleUnit(BigDecimal amount, String epoch) {
        Stream<CountUnit> usual =
                Stream.of(CountUnit.SECONDS, CountUnit.MILLISECONDS, CountUnit.MICROSECONDS, CountUnit.NANOSECONDS);
        boolean old = millis(epoch) < -MILLIS_IN_A_YEAR;
        return Stream.concat(usual, old ? Stream.of(CountUnit.DAYS, CountUnit.TICKS) : Stream.empty())
                .filter(unit -> falls(amount, unit, epoch, 1980, 2200))
                .findFirst();
    }

    private static boolean falls(BigDecimal amount, CountUnit unit, String epoch, int fromYear, int toYear) {
        double time = (double) millis(epoch) + unit.roughMillis(amount);
        return time >= (double) millis(fromYear + "-01-01") && time < (double) millis(toYear + "-01-01");
    }

    private static long millis(String time) {
        return new IsoParser(ZoneOffsets.of("Z")).parse(time);
    }
}
