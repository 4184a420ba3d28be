package dev.tidemark.replay.declare;

import dev.tidemark.replay.declare.TimeColumn.Example;
import dev.tidemark.replay.input.Refusal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Makes patterns from the guesses of a whole column. They must also read tomorrow's file, so they hold to nothing that
 * the rows do not show: a day of two digits is {@code d} unless one had a leading zero.
 */
final class PatternChoice {
    private static final int MOST_PATTERNS = 12;

    private PatternChoice() {}

    /** Returns the patterns, or refuses if the rows leave the order of day, month and year open. */
    static List<String> patterns(Map<Example, PatternGuess> guesses, boolean needsZone) {
        // A date that exists in no order is a bad row, and no evidence.
        List<Map.Entry<Example, PatternGuess>> open = guesses.entrySet().stream()
                .filter(entry -> entry.getValue().letters().isEmpty())
                .filter(entry -> Arrays.stream(DateOrder.values()).anyMatch(entry.getValue()::allows))
                .toList();
        List<DateOrder> left = List.of(DateOrder.values());
        for (Map.Entry<Example, PatternGuess> entry : open) {
            List<DateOrder> fewer =
                    left.stream().filter(entry.getValue()::allows).toList();
            if (fewer.isEmpty()) {
                throw disagreement(open, entry);
            }
            left = fewer;
        }
        if (open.isEmpty() || left.size() == 1) {
            return patterns(guesses.values(), open.isEmpty() ? DateOrder.DAY_FIRST : left.get(0));
        }
        String choices = left.stream()
                .map(order -> "\n  " + options(guesses.values(), order) + "   reads it as "
                        + date(open.get(0).getValue(), order))
                .collect(Collectors.joining());
        String first = left.contains(DateOrder.YEAR_FIRST)
                ? "the order of year, month and day is open"
                : "the day or the month may come first";
        throw new Refusal("In the time " + open.get(0).getKey() + ", " + first + ", and the other rows do not settle"
                + " it.\nGive one of these" + (needsZone ? ", with --zone:" : ":") + choices);
    }

    private static Refusal disagreement(
            List<Map.Entry<Example, PatternGuess>> open, Map.Entry<Example, PatternGuess> odd) {
        Example other = open.stream()
                .filter(entry -> Arrays.stream(DateOrder.values())
                        .anyMatch(order -> odd.getValue().allows(order)
                                && !entry.getValue().allows(order)))
                .findFirst()
                .orElseThrow()
                .getKey();
        return new Refusal("The times " + other + " and " + odd.getKey() + " disagree on the order of day and month."
                + "\nMend the file, or give --pattern for the right order; rows that do not fit it are then skipped.");
    }

    private static String options(Collection<PatternGuess> guesses, DateOrder order) {
        return patterns(guesses, order).stream()
                .map(pattern -> "--pattern \"" + pattern + "\"")
                .collect(Collectors.joining(" "));
    }

    private static LocalDate date(PatternGuess guess, DateOrder order) {
        int[] fields = "yMd"
                .chars()
                .map(letter -> Integer.parseInt(guess.numbers().get(order.letters.indexOf(letter))))
                .toArray();
        return LocalDate.of(fields[0] < 100 ? 2000 + fields[0] : fields[0], fields[1], fields[2]);
    }

    private static List<String> patterns(Collection<PatternGuess> guesses, DateOrder order) {
        Map<String, List<PatternGuess>> alike = new LinkedHashMap<>();
        for (PatternGuess guess : guesses) {
            String letters = lettersOf(guess, order);
            String form = guess.template()
                    + letters
                    + guess.numbers().get(letters.indexOf('y')).length();
            alike.computeIfAbsent(form, unused -> new ArrayList<>()).add(guess);
        }
        return alike.values().stream()
                .filter(group ->
                        group.stream().anyMatch(it -> !it.letters().isEmpty() || it.allows(order)) || alike.size() == 1)
                .flatMap(group -> byDecimalMark(group).stream())
                .map(group -> pattern(group, order))
                .distinct()
                .limit(MOST_PATTERNS)
                .toList();
    }

    private static List<List<PatternGuess>> byDecimalMark(List<PatternGuess> group) {
        List<PatternGuess> points =
                group.stream().filter(it -> !it.fraction().startsWith(",")).toList();
        List<PatternGuess> commas =
                group.stream().filter(it -> !it.fraction().startsWith(".")).toList();
        return points.size() == group.size() || commas.size() == group.size()
                ? List.of(group)
                : List.of(points, commas);
    }

    private static String lettersOf(PatternGuess guess, DateOrder order) {
        return guess.letters().isEmpty() ? order.letters : guess.letters();
    }

    private static String pattern(List<PatternGuess> group, DateOrder order) {
        String template = group.get(0).template();
        String letters = lettersOf(group.get(0), order);
        boolean fixedWidth = template.contains("" + PatternGuess.NUMBER + PatternGuess.NUMBER)
                || group.stream().allMatch(PatternGuess::hasIsoDate);
        StringBuilder pattern = new StringBuilder();
        int next = 0;
        for (int i = 0; i < template.length(); i++) {
            char c = template.charAt(i);
            if (c == PatternGuess.NUMBER) {
                int index = next++;
                String letter = letters.substring(index, index + 1);
                List<String> values =
                        group.stream().map(it -> it.numbers().get(index)).toList();
                boolean asctime = template.startsWith("MMM " + c + " " + PatternGuess.HOUR, i - 4);
                pattern.append(
                        fixedWidth || letter.equals("y")
                                ? letter.repeat(values.get(0).length())
                                : number(letter, values, asctime));
            } else if (c == PatternGuess.HOUR) {
                String letter = template.matches("(?s).*:(mm|ss\3)\\h?a.*") ? "h" : "H";
                pattern.append(
                        number(letter, group.stream().map(PatternGuess::hour).toList(), false));
            } else {
                pattern.append(c == PatternGuess.FRACTION ? fraction(group) : String.valueOf(c));
            }
        }
        return pattern.toString();
    }

    private static String number(String letter, List<String> values, boolean oftenPaddedWithSpace) {
        boolean bare = values.stream().anyMatch(value -> value.length() == 1);
        boolean zero = values.stream().anyMatch(value -> value.length() == 2 && value.startsWith("0"));
        if (values.stream().anyMatch(value -> value.startsWith(" "))) {
            return (bare ? "[ ]" : "pp") + letter;
        }
        if (!bare && zero) {
            return letter + letter;
        }
        return !bare && oftenPaddedWithSpace ? "[ ]" + letter : letter;
    }

    /** Go, Postgres and .NET drop the zeros at the end, and with the last of them the mark. */
    private static String fraction(List<PatternGuess> group) {
        List<String> written = group.stream()
                .map(PatternGuess::fraction)
                .filter(fraction -> !fraction.isEmpty())
                .toList();
        if (written.isEmpty()) {
            return "";
        }
        IntSummaryStatistics digits =
                written.stream().mapToInt(fraction -> fraction.length() - 1).summaryStatistics();
        boolean always = written.size() == group.size();
        String letters = always && digits.getMin() == digits.getMax() ? "S".repeat(digits.getMax()) : "S{1,9}";
        String section = written.get(0).charAt(0) + letters;
        return always ? section : "[" + section + "]";
    }
}
