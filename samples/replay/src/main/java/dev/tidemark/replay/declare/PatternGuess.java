package dev.tidemark.replay.declare;

import java.time.DayOfWeek;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What one time shows of its pattern. One value cannot tell how wide a number may be, nor always which number is the
 * day, so the template leaves those places open for {@link PatternChoice}.
 *
 * @param template a pattern with {@link #NUMBER}, {@link #HOUR} and {@link #FRACTION} in it
 * @param letters the field of each number of the date, or empty if their order is open
 * @param numbers those numbers as written, with the space that pads one
 * @param hour as written, or empty
 * @param fraction with its mark, or empty
 * @param zoneName such as UTC or CST, or empty
 */
record PatternGuess(
        String template,
        String letters,
        List<String> numbers,
        String hour,
        String fraction,
        boolean hasOffset,
        String zoneName) {
    static final char NUMBER = '\1';
    static final char HOUR = '\2';
    static final char FRACTION = '\3';

    /** Marks the place of the time of day while the date is read. */
    private static final String CLOCK_PLACE = "\0";

    private static final String OFFSET = "(?<offset>Z|[+-]\\d\\d(?::?\\d\\d)?)";
    private static final Pattern COMPACT =
            Pattern.compile("(?<date>\\d{8}|\\d{6})(?<gap>[T_ -])\\d{6}(?<fraction>[.,]\\d{1,9})?" + OFFSET + "?");
    private static final Pattern CLOCK = Pattern.compile("(?i)(?<!\\d)(?<hour>\\d{1,2}):\\d\\d(?<second>:\\d\\d"
            + "(?<fraction>[.,]\\d{1,9})?)?(?<half>\\h?[AP]M)?"
            + "(?:(?<gap> ?)(?<utc>UTC|GMT)?" + OFFSET + ")?(?!\\d)");
    private static final Pattern TOKEN =
            Pattern.compile("(?<region>[A-Z][a-z]{3,}(/[A-Z][A-Za-z_-]{2,})+)|\\d+|\\p{L}+|.");
    private static final Pattern PLAIN_TEXT = Pattern.compile("[-/.,:_@\\h年月日]");
    private static final Pattern ZONE_NAME = Pattern.compile("(?i:UTC|GMT)|[A-Z]{2,4}T|MSK|WIB|WITA");

    static Optional<PatternGuess> of(String text, Locale locale) {
        if (text.contains(CLOCK_PLACE)) {
            return Optional.empty();
        }
        Matcher compact = COMPACT.matcher(text);
        if (compact.matches()) {
            List<String> numbers = split(compact.group("date"));
            String offset = group(compact, "offset");
            String template = String.valueOf(NUMBER).repeat(3)
                    + compact.group("gap").replace("T", "'T'") + "HHmmss" + FRACTION
                    + offsetPattern(offset.equals("Z") ? "+0000" : offset);
            String letters = numbers.get(0).length() == 4 ? "yMd" : "";
            return Optional.of(new PatternGuess(
                    template, letters, numbers, "", group(compact, "fraction"), !offset.isEmpty(), ""));
        }
        Matcher clock = CLOCK.matcher(text);
        if (!clock.find()) {
            return ofDate(text, new PatternGuess("", "", List.of(), "", "", false, ""), locale);
        }
        return ofDate(
                text.substring(0, clock.start()) + CLOCK_PLACE + text.substring(clock.end()), ofClock(clock), locale);
    }

    private static String group(Matcher matcher, String name) {
        return Objects.requireNonNullElse(matcher.group(name), "");
    }

    /** Cuts a date of six or eight digits into its numbers. */
    private static List<String> split(String digits) {
        int end = digits.length();
        return List.of(digits.substring(0, end - 4), digits.substring(end - 4, end - 2), digits.substring(end - 2));
    }

    private static String offsetPattern(String offset) {
        return offset.isEmpty() ? "" : offset.length() == 3 ? "X" : offset.length() == 5 ? "XX" : "XXX";
    }

    private static PatternGuess ofClock(Matcher clock) {
        String half = group(clock, "half");
        String offset = group(clock, "offset");
        String utc = group(clock, "utc");
        String template = HOUR
                + (clock.group("second") == null ? ":mm" : ":mm:ss" + FRACTION)
                + (half.isEmpty() ? "" : half.substring(0, half.length() - 2) + "a")
                + group(clock, "gap")
                + (utc.isEmpty() ? "" : "'" + utc + "'")
                + offsetPattern(offset);
        return new PatternGuess(
                template, "", List.of(), clock.group("hour"), group(clock, "fraction"), !offset.isEmpty(), "");
    }

    private static Optional<PatternGuess> ofDate(String date, PatternGuess clock, Locale locale) {
        StringBuilder template = new StringBuilder();
        List<String> numbers = new ArrayList<>();
        boolean hasOffset = clock.hasOffset;
        String zoneName = "";
        for (Matcher tokens = TOKEN.matcher(date); tokens.find(); ) {
            String token = tokens.group();
            if (token.equals(CLOCK_PLACE)) {
                template.append(clock.template);
            } else if (token.matches("\\d") && template.toString().endsWith("M  ")) {
                // C's asctime fills a day of one digit with a space.
                template.setCharAt(template.length() - 1, NUMBER);
                numbers.add(" " + token);
            } else if (token.matches("\\d{1,2}|\\d{4}|\\d{8}")) {
                List<String> found = token.length() == 8 ? split(token) : List.of(token);
                template.append(String.valueOf(NUMBER).repeat(found.size()));
                numbers.addAll(found);
            } else if (PLAIN_TEXT.matcher(token).matches()) {
                template.append(token);
            } else if (tokens.group("region") != null) {
                template.append("VV");
                hasOffset = true;
            } else {
                String part = word(token, locale);
                if (part.isEmpty()) {
                    return Optional.empty();
                }
                template.append(part);
                zoneName = part.equals("z") ? token.toUpperCase(Locale.ROOT) : zoneName;
            }
        }
        boolean namedMonth = template.indexOf("MMM") >= 0;
        if (numbers.size() != (namedMonth ? 2 : 3)) {
            return Optional.empty();
        }
        boolean yearFirst = numbers.get(0).length() == 4;
        String letters = namedMonth ? (yearFirst ? "yd" : "dy") : (yearFirst ? "yMd" : "");
        PatternGuess guess = new PatternGuess(
                template.toString(), letters, numbers, clock.hour, clock.fraction, hasOffset, zoneName);
        return guess.hasWidthsOf(letters.isEmpty() ? DateOrder.DAY_FIRST.letters : letters)
                ? Optional.of(guess)
                : Optional.empty();
    }

    /** Returns the pattern for a word, or nothing. */
    private static String word(String word, Locale locale) {
        for (TextStyle style : List.of(TextStyle.SHORT, TextStyle.FULL)) {
            int letters = style == TextStyle.SHORT ? 3 : 4;
            if (Arrays.stream(Month.values()).anyMatch(it -> word.equalsIgnoreCase(it.getDisplayName(style, locale)))) {
                return "M".repeat(letters);
            }
            if (Arrays.stream(DayOfWeek.values())
                    .anyMatch(it -> word.equalsIgnoreCase(it.getDisplayName(style, locale)))) {
                return "E".repeat(letters);
            }
        }
        if (ZONE_NAME.matcher(word).matches()) {
            return "z";
        }
        return word.matches("(?i)T|at") ? "'" + word + "'" : "";
    }

    private boolean hasWidthsOf(String fields) {
        for (int i = 0; i < fields.length(); i++) {
            int digits = numbers.get(i).strip().length();
            if (fields.charAt(i) == 'y' ? digits == 1 : digits == 4) {
                return false;
            }
        }
        return true;
    }

    /** Returns whether this time, whose order is open, is a real date in that order. */
    boolean allows(DateOrder order) {
        return hasWidthsOf(order.letters)
                && order.fits(numbers.stream().mapToInt(Integer::parseInt).toArray());
    }

    boolean hasIsoDate() {
        return letters.equals("yMd")
                && template.contains(NUMBER + "-" + NUMBER + "-" + NUMBER)
                && String.join("", numbers).length() == 8;
    }

    boolean isUtcByName() {
        return zoneName.equals("UTC") || zoneName.equals("GMT");
    }

    /** Returns whether the text alone fixes the instant. An abbreviation such as CST stands for several zones. */
    boolean isAbsolute() {
        return hasOffset || isUtcByName();
    }
}
