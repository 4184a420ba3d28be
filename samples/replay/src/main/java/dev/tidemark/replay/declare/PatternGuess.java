package dev.tidemark.replay.declare;

import java.time.DayOfWeek;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The {@code DateTimeFormatter} pattern that one time suggests. Until {@link #ordered}, the digits 1 and 2 stand for
 * the letters of a day and a month whose order is not fixed by the form.
 */
record PatternGuess(String pattern, Order order, boolean hasOffset) {
    /** What this one time says about the order of day and month. */
    enum Order {
        FIXED,
        DAY_FIRST,
        MONTH_FIRST,
        OPEN
    }

    private static final Pattern COMPACT = Pattern.compile("\\d{8}([T_ -])\\d{6}(Z|[+-]\\d{4})?");
    private static final Pattern CLOCK = Pattern.compile("(?i)(?<!\\d)(?<hour>\\d{1,2}):\\d\\d(?<second>:\\d\\d"
            + "(?:(?<mark>[.,])(?<fraction>\\d{1,9}))?)?(?<half>\\h?[AP]M)?"
            + "(?:(?<gap> ?)(?<utc>UTC|GMT)?(?<offset>Z|[+-]\\d\\d(?::?\\d\\d)?)?(?<=\\S))?(?!\\d)");
    private static final Pattern TOKEN = Pattern.compile("\\d+|\\p{L}+|.");
    private static final Pattern PLAIN_TEXT = Pattern.compile("[-/.,:_@\\h年月日]");

    /** Marks the place of the time of day while the date is read. */
    private static final String CLOCK_PLACE = "\0";

    static Optional<PatternGuess> of(String text, Locale locale) {
        Matcher compact = COMPACT.matcher(text);
        if (compact.matches()) {
            boolean offset = compact.group(2) != null;
            String pattern = "yyyyMMdd" + compact.group(1).replace("T", "'T'") + "HHmmss" + (offset ? "XX" : "");
            return Optional.of(new PatternGuess(pattern, Order.FIXED, offset));
        }
        Matcher clock = CLOCK.matcher(text);
        if (text.contains(CLOCK_PLACE) || !clock.find()) {
            return ofDate(text, "", false, locale);
        }
        String date = text.substring(0, clock.start()) + CLOCK_PLACE + text.substring(clock.end());
        return ofDate(date, clockPattern(clock), clock.group("utc") != null || clock.group("offset") != null, locale);
    }

    private static String clockPattern(Matcher clock) {
        String half = clock.group("half");
        String offset = clock.group("offset");
        String utc = clock.group("utc");
        StringBuilder pattern = new StringBuilder(
                (half == null ? "H" : "h").repeat(clock.group("hour").length()));
        pattern.append(clock.group("second") == null ? ":mm" : ":mm:ss");
        if (clock.group("fraction") != null) {
            pattern.append(clock.group("mark"))
                    .append("S".repeat(clock.group("fraction").length()));
        }
        if (half != null) {
            pattern.append(half, 0, half.length() - 2).append('a');
        }
        if (offset != null) {
            pattern.append(clock.group("gap")).append(utc == null ? "" : "'" + utc + "'");
            pattern.append(offset.length() == 3 ? "X" : offset.length() == 5 ? "XX" : "XXX");
        } else if (utc != null) {
            pattern.append(clock.group("gap")).append('z');
        }
        return pattern.toString();
    }

    private static Optional<PatternGuess> ofDate(String date, String clock, boolean hasOffset, Locale locale) {
        List<String> parts = new ArrayList<>();
        List<Integer> numbers = new ArrayList<>();
        boolean namedMonth = false;
        for (Matcher tokens = TOKEN.matcher(date); tokens.find(); ) {
            String token = tokens.group();
            String part = token.equals(CLOCK_PLACE) ? clock : token;
            if (token.matches("\\d{1,2}|\\d{4}")) {
                numbers.add(parts.size());
            } else if (!token.equals(CLOCK_PLACE) && !PLAIN_TEXT.matcher(token).matches()) {
                part = word(token, locale);
                if (part.isEmpty()) {
                    return Optional.empty();
                }
                namedMonth |= part.startsWith("M");
            }
            parts.add(part);
        }
        if (numbers.size() != (namedMonth ? 2 : 3)) {
            return Optional.empty();
        }
        List<String> values = numbers.stream().map(parts::get).toList();
        boolean yearFirst = values.get(0).length() == 4;
        String letters = namedMonth ? (yearFirst ? "yd" : "dy") : (yearFirst ? "yMd" : "12y");
        for (int i = 0; i < letters.length(); i++) {
            int digits = values.get(i).length();
            if (letters.charAt(i) == 'y' ? digits == 1 : digits == 4) {
                return Optional.empty();
            }
            parts.set(numbers.get(i), letters.substring(i, i + 1).repeat(digits));
        }
        // C's asctime fills a day of one digit with a space.
        String pattern = String.join("", parts).replaceFirst("  d(?!d)", " ppd");
        return Optional.of(new PatternGuess(pattern, namedMonth || yearFirst ? Order.FIXED : order(values), hasOffset));
    }

    private static Order order(List<String> values) {
        int first = Integer.parseInt(values.get(0));
        int second = Integer.parseInt(values.get(1));
        if (first <= 12 && second > 12 && second <= 31) {
            return Order.MONTH_FIRST;
        }
        // With a short year, 24/01/02 may as well start with the year.
        boolean dayFirst =
                first > 12 && first <= 31 && second <= 12 && values.get(2).length() == 4;
        return dayFirst ? Order.DAY_FIRST : Order.OPEN;
    }

    /** Returns the pattern for a word, or nothing: an abbreviation such as CST stands for several zones. */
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
        return word.matches("(?i)T|at") ? "'" + word + "'" : "";
    }

    PatternGuess ordered(boolean dayFirst) {
        String letters = pattern.replace('1', dayFirst ? 'd' : 'M').replace('2', dayFirst ? 'M' : 'd');
        return new PatternGuess(letters, Order.FIXED, hasOffset);
    }

    /** Returns the pattern that also takes a day, month or hour of one digit. */
    String unpadded() {
        return pattern.contains("yyyyMMdd")
                ? pattern
                : pattern.replaceAll("(?<![A-Za-z])([dMHh])\\1(?![A-Za-z])", "$1");
    }
}
