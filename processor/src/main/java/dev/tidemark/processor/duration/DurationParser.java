package dev.tidemark.processor.duration;

import dev.tidemark.processor.time.NearestName;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a duration exactly: amounts with units from largest to smallest, or ISO 8601. */
final class DurationParser {
    private static final Pattern PART = Pattern.compile("\\s*(\\d+(?:\\.\\d+)?|\\.\\d+)\\s*(\\p{L}*)");
    private static final Pattern CALENDAR_UNIT = Pattern.compile("w|wks?|weeks?|mos?|months?|y|yrs?|years?");
    private static final Pattern FINE_UNIT = Pattern.compile("[un\u00b5]s|(micro|nano)(s|seconds?)?");
    private static final String NOT_A_DURATION =
            "is not a duration; write one like \"500ms\", \"3.5s\", \"1m30s\", \"2 hours\" or \"PT5S\"";

    private enum Unit {
        DAYS(86_400_000, "d day days"),
        HOURS(3_600_000, "h hr hrs hour hours"),
        MINUTES(60_000, "m min mins minute minutes"),
        SECONDS(1_000, "s sec secs second seconds"),
        MILLISECONDS(1, "ms milli millis millisecond milliseconds");

        private final long millis;
        private final String spellings;

        Unit(long millis, String spellings) {
            this.millis = millis;
            this.spellings = spellings;
        }

        List<String> names() {
            return List.of(spellings.split(" "));
        }
    }

    private DurationParser() {}

    static long millis(String written) throws BadDuration {
        String text = written.strip();
        if (text.isEmpty()) {
            throw new BadDuration(NOT_A_DURATION);
        }
        BigDecimal millis = text.matches("(?s)-?[Pp].*") ? iso(text) : parts(text);
        if (millis.signum() < 0) {
            throw negative();
        }
        if (millis.stripTrailingZeros().scale() > 0) {
            throw new BadDuration("is not whole milliseconds, which is what event time counts in; round it");
        }
        if (millis.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
            throw new BadDuration("does not fit a long of milliseconds; write a shorter one");
        }
        return millis.longValueExact();
    }

    private static BigDecimal iso(String text) throws BadDuration {
        try {
            Duration duration = Duration.parse(text);
            return BigDecimal.valueOf(duration.getSeconds(), -3).add(BigDecimal.valueOf(duration.getNano(), 6));
        } catch (DateTimeParseException e) {
            throw new BadDuration("is not an ISO 8601 duration of days, hours, minutes and seconds;"
                    + " write one like \"PT5M\" or \"P1DT12H\"");
        }
    }

    private static BigDecimal parts(String text) throws BadDuration {
        if (text.startsWith("-")) {
            throw negative();
        }
        BigDecimal total = BigDecimal.ZERO;
        long previous = Long.MAX_VALUE;
        Matcher part = PART.matcher(text);
        for (int at = 0; at < text.length(); at = part.end()) {
            if (!part.region(at, text.length()).lookingAt()) {
                throw new BadDuration(NOT_A_DURATION);
            }
            if (part.group(2).isEmpty()) {
                throw new BadDuration(
                        part.end() < text.length()
                                ? NOT_A_DURATION
                                : "has no unit; write \"" + text + "s\" for seconds or \"" + text
                                        + "ms\" for milliseconds");
            }
            Unit unit = unit(part.group(2));
            if (unit.millis >= previous) {
                throw new BadDuration(
                        "repeats a unit or has them out of order; go from large to small, as in \"1m30s\"");
            }
            previous = unit.millis;
            total = total.add(new BigDecimal(part.group(1)).multiply(BigDecimal.valueOf(unit.millis)));
        }
        return total;
    }

    private static Unit unit(String written) throws BadDuration {
        if (written.equals("M")) {
            throw new BadDuration("has the unit \"M\", which could mean months; write \"m\" for minutes");
        }
        String name = written.toLowerCase(Locale.ROOT);
        for (Unit unit : Unit.values()) {
            if (unit.names().contains(name)) {
                return unit;
            }
        }
        throw new BadDuration("has the unknown unit \"" + written + "\"; " + insteadOf(name));
    }

    private static String insteadOf(String name) {
        if (CALENDAR_UNIT.matcher(name).matches()) {
            return "the largest is days, as in \"7d\"";
        }
        if (FINE_UNIT.matcher(name).matches()) {
            return "the smallest is milliseconds, as in \"1ms\"";
        }
        List<String> names = Arrays.stream(Unit.values())
                .flatMap(unit -> unit.names().stream())
                .toList();
        return NearestName.of(name, names)
                .map(nearest -> "did you mean \"" + nearest + "\"?")
                .orElse("the units are ms, s, m, h and d");
    }

    private static BadDuration negative() {
        return new BadDuration("is negative; remove the minus sign");
    }
}
