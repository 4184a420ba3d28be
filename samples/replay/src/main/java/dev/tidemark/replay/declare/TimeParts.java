package dev.tidemark.replay.declare;

import dev.tidemark.replay.input.Printable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The columns that make up a time. Their values are joined by spaces, here and in the record.
 *
 * @param columns as the user named them
 * @param year follows the last, for a log that leaves it out; or is empty
 */
public record TimeParts(List<String> columns, String year) {
    private static final Pattern TIME_OF_DAY = Pattern.compile(
            "(?i)([01]?\\d|2[0-3]):[0-5]\\d(:\\d\\d([.,:]\\d+)?)?(\\h?[AP]M)?( ?(Z|[+-]\\d\\d(:?\\d\\d)?))?");
    private static final Pattern SIX_DIGIT_TIME = Pattern.compile("([01]\\d|2[0-3])[0-5]\\d[0-5]\\d");

    boolean isJoined() {
        return columns.size() > 1 || !year.isEmpty();
    }

    /** Returns the time in a row whose first cells are these columns, or nothing if a part is missing. */
    public String join(List<String> cells) {
        if (!isJoined()) {
            return cells.get(0);
        }
        List<String> parts = cells.subList(0, columns.size());
        return parts.contains("") ? "" : String.join(" ", parts) + (year.isEmpty() ? "" : " " + year);
    }

    String name() {
        return String.join(" ", columns);
    }

    static boolean isTimeOfDay(String text) {
        return TIME_OF_DAY.matcher(text).matches();
    }

    /** For columns that hold only dates: names one among the {@code examples} that could complete them. */
    Optional<String> noteOnTimesOfDay(Map<String, String> examples) {
        return first(
                        examples,
                        (name, value) -> isTimeOfDay(value)
                                || (name.toLowerCase(Locale.ROOT).contains("time")
                                        && SIX_DIGIT_TIME.matcher(value).matches()))
                .map(other -> Printable.quoted(name()) + " holds only dates, and the column " + Printable.quoted(other)
                        + " holds times of day.\nTo read them together, give " + options() + " " + option(other) + ".");
    }

    /** For columns that hold only times of day: says how to add the date. */
    String howToAddTheDate(Map<String, String> examples) {
        return first(
                        examples,
                        (name, value) -> !value.contains(":")
                                && PatternGuess.of(value, Locale.ENGLISH).isPresent())
                .map(other -> "The column " + Printable.quoted(other) + " holds dates, so give " + option(other) + " "
                        + options() + ".")
                .orElse("Give --time once for each column of the date, and once for this one.");
    }

    private Optional<String> first(Map<String, String> examples, BiPredicate<String, String> fits) {
        return examples.entrySet().stream()
                .filter(column -> !columns.contains(column.getKey()) && fits.test(column.getKey(), column.getValue()))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    private String options() {
        return columns.stream().map(TimeParts::option).collect(Collectors.joining(" "));
    }

    private static String option(String column) {
        return "--time " + (column.matches("[\\w.@-]+") ? column : Printable.quoted(column));
    }
}
