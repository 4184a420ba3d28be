package dev.tidemark.processor.pattern;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** The last check of a pattern, for mistakes that have no rule of their own: it must read the dates that it prints. */
final class RoundTrip {
    private static final ZonedDateTime SAMPLE = ZonedDateTime.of(2024, 1, 23, 21, 47, 38, 0, ZoneId.of("Europe/Paris"));

    private RoundTrip() {}

    static Optional<String> failure(TimePattern pattern, Locale locale) {
        DateTimeFormatter formatter;
        try {
            formatter = formatter(pattern, locale);
        } catch (IllegalArgumentException | ClassCastException e) {
            return Optional.of("is refused by DateTimeFormatter; put a separator between a padded number and the next");
        }
        // Sections may be alternatives, which print all at once into a text that nobody would write.
        if (pattern.parts().stream().anyMatch(Part.Section.class::isInstance)) {
            return Optional.empty();
        }
        for (int month = 1; month <= 12; month++) {
            ZonedDateTime time = SAMPLE.withMonth(month);
            String printed;
            try {
                printed = formatter.format(time);
            } catch (DateTimeException | IndexOutOfBoundsException e) {
                return Optional.of("cannot print " + time.toLocalDateTime() + "; give each field room for its value");
            }
            if (!readsBack(formatter, printed, time)) {
                return Optional.of("cannot read " + JavaText.quote(printed) + ", which it prints for "
                        + time.toLocalDate() + "; give it a whole date, names that differ, and two letters for each"
                        + " number that touches another");
            }
        }
        return Optional.empty();
    }

    private static DateTimeFormatter formatter(TimePattern pattern, Locale locale) {
        String text =
                pattern.with(pattern.letters("y").stream().collect(Collectors.toMap(run -> run, run -> run.as('u'))));
        DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
        int from = 0;
        for (Part.Letters run : pattern.letters("S")) {
            if (run.most() > 0) {
                builder.appendPattern(text.substring(from, run.index()))
                        .appendFraction(ChronoField.NANO_OF_SECOND, run.count(), run.most(), false);
                from = run.index() + run.text().length();
            }
        }
        return builder.appendPattern(text.substring(from)).toFormatter(locale).withResolverStyle(ResolverStyle.STRICT);
    }

    private static boolean readsBack(DateTimeFormatter formatter, String printed, ZonedDateTime time) {
        try {
            return time.toLocalDate().equals(formatter.parse(printed).query(TemporalQueries.localDate()));
        } catch (DateTimeException e) {
            return false;
        }
    }
}
