package dev.tidemark.replay.declare;

import dev.tidemark.replay.declare.TimeColumn.Example;
import dev.tidemark.replay.input.Refusal;
import dev.tidemark.spi.EpochMillis;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Recognises times that are all digits: a count since 1970, or a date with no separators. */
final class NumberTimes {
    /** The span is far less than a factor of 1,000, so at most one unit falls into it. */
    private static final Instant EARLIEST = Instant.parse("1980-01-01T00:00:00Z");

    private static final Instant LATEST = Instant.parse("2200-01-01T00:00:00Z");
    private static final Pattern COMPACT = Pattern.compile(
            "(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])(([01]\\d|2[0-3])([0-5]\\d([0-5]\\d(\\d{3})?)?)?)?");
    private static final Pattern ROUNDED_BY_SPREADSHEET = Pattern.compile("\\d[.,]\\d{1,5}E\\+\\d\\d");
    private static final Pattern SPREADSHEET_DAYS = Pattern.compile("[345]\\d{4}([.,]\\d+)?");

    private NumberTimes() {}

    static Optional<String> compactPattern(String text) {
        return COMPACT.matcher(text).matches()
                ? Optional.of("yyyyMMddHHmmssSSS".substring(0, text.length()))
                : Optional.empty();
    }

    static TimeSpelling asCompactDate(Example example, TimeSpelling said) {
        String pattern = compactPattern(example.text).orElseThrow();
        Optional<TimeUnit> unit = plausibleUnit(new BigDecimal(example.text));
        if (unit.isPresent()) {
            throw new Refusal("The time " + example + " may be a date or a count since 1970. Give --pattern " + pattern
                    + " or --unit " + unit.orElseThrow().name().toLowerCase(Locale.ROOT) + ".");
        }
        if (said.zone().isEmpty()) {
            throw TextTimes.needsZone(example);
        }
        return new TimeSpelling(null, null, List.of(pattern), said.zone(), "");
    }

    static TimeUnit unitOf(Example example, NumberFormat format) {
        if (ROUNDED_BY_SPREADSHEET.matcher(example.text).matches()) {
            throw new Refusal("The time " + example + " looks rounded by a spreadsheet, which loses the order. Export"
                    + " the column with all its digits, or give --unit to take it as it is.");
        }
        if (SPREADSHEET_DAYS.matcher(example.text).matches()) {
            throw new Refusal("The time " + example + " may be a spreadsheet's count of days since 1900. Format the"
                    + " column as a date and time, and save it again. If it counts from 1970, give --unit.");
        }
        return Optional.ofNullable(format.decimal(example.text))
                .flatMap(NumberTimes::plausibleUnit)
                .orElseThrow(() -> new Refusal("The time " + example + " is not a date from 1980 to 2199 in any usual"
                        + " unit. Give --unit, such as --unit ms or --unit s."));
    }

    private static Optional<TimeUnit> plausibleUnit(BigDecimal amount) {
        return Stream.of(TimeUnit.SECONDS, TimeUnit.MILLISECONDS, TimeUnit.MICROSECONDS, TimeUnit.NANOSECONDS)
                .filter(unit -> {
                    Instant time = Instant.ofEpochMilli(EpochMillis.of(amount, unit));
                    return !time.isBefore(EARLIEST) && time.isBefore(LATEST);
                })
                .findFirst();
    }
}
