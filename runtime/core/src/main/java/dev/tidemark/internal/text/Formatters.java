package dev.tidemark.internal.text;

import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns a pattern into a strict, case-insensitive formatter that reads {@code y} as {@code u}, and knows S{1,9}. */
public final class Formatters {
    /** Quoted text comes first, so that nothing is found inside it. */
    private static final Pattern SPECIAL =
            Pattern.compile("'[^']*'|(?<year>y+)|S\\{(?<fewest>\\d),(?<most>\\d)}|(?<pad>p*)(?<zone>z+)");

    private static final Pattern SECONDS_AND_FRACTION =
            Pattern.compile("(?<=s)(?!s)(?:\\[[.,]S+(?:\\{\\d,\\d})?]|[.,]S+(?:\\{\\d,\\d})?)*");

    private Formatters() {}

    public static DateTimeFormatter of(String pattern, Locale locale) {
        return of(pattern, locale, DateTimeFormatterBuilder::appendPattern);
    }

    /**
     * As {@link #of(String, Locale)}, but {@code z} to {@code zzz} read only the id of a zone or an offset. The JDK's
     * abbreviations, and what it takes them for, differ between its versions.
     */
    public static DateTimeFormatter withoutAbbreviations(String pattern, Locale locale) {
        return of(pattern, locale, (builder, letters) -> builder.appendPattern(letters.length() < 4 ? "VV" : letters));
    }

    /** Leaves each run of {@code z} to {@code zoneName}. */
    static DateTimeFormatter of(String pattern, Locale locale, BiConsumer<DateTimeFormatterBuilder, String> zoneName) {
        DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
        StringBuilder plain = new StringBuilder();
        Matcher special = SPECIAL.matcher(pattern);
        while (special.find()) {
            if (special.group("most") == null && special.group("zone") == null) {
                // A strict formatter takes y only beside an era.
                special.appendReplacement(
                        plain,
                        special.group("year") == null ? "$0" : special.group().replace('y', 'u'));
                continue;
            }
            special.appendReplacement(plain, "");
            builder.appendPattern(plain.toString());
            plain.setLength(0);
            if (special.group("zone") != null) {
                if (!special.group("pad").isEmpty()) {
                    builder.padNext(special.group("pad").length());
                }
                zoneName.accept(builder, special.group("zone"));
            } else {
                int fewest = Integer.parseInt(special.group("fewest"));
                builder.appendFraction(
                        ChronoField.NANO_OF_SECOND, fewest, Integer.parseInt(special.group("most")), false);
            }
        }
        return builder.appendPattern(special.appendTail(plain).toString())
                .toFormatter(locale)
                .withResolverStyle(ResolverStyle.STRICT);
    }

    /** Tells whether the pattern reads the name of a zone. */
    public static boolean hasZoneName(String pattern) {
        return SPECIAL.matcher(pattern)
                .results()
                .anyMatch(found -> found.group().endsWith("z"));
    }

    /** Returns the pattern with a fraction of any length after its seconds: after a point, and after a comma. */
    public static List<String> withAnyFraction(String pattern) {
        Matcher fraction = SECONDS_AND_FRACTION.matcher(pattern);
        while (fraction.find()) {
            String before = pattern.substring(0, fraction.start());
            if (before.chars().filter(c -> c == '\'').count() % 2 == 0) {
                String after = pattern.substring(fraction.end());
                return List.of(before + "[.S{1,9}]" + after, before + "[,S{1,9}]" + after);
            }
        }
        return List.of();
    }
}
