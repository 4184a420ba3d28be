package dev.tidemark.internal.text;

/**
 * Reads the parts of a text whose width varies, each as a strict {@code DateTimeFormatter} does. A <em>match</em> is a
 * value and the index after it in one {@code long}, and is negative if the part is not there.
 */
public final class Matches {
    public static final long NO_MATCH = -1;

    private static final int MAX_DIGITS = 19;

    /** From this width on a number is a year, and needs a plus sign to be longer than its pattern. */
    private static final int YEAR_DIGITS = 4;

    /** The nanoseconds that the last digit stands for, by the length of the fraction. */
    private static final int[] NANOS_PER_DIGIT = {
        0, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1
    };

    private Matches() {}

    public static long match(int value, int end) {
        // The JIT sees a constant end through a sum, but not through an "or".
        return ((long) end << Integer.SIZE) + Integer.toUnsignedLong(value);
    }

    public static int value(long match) {
        return (int) match;
    }

    public static int end(long match) {
        return (int) (match >> Integer.SIZE);
    }

    /** Matches a number of at least so many digits, and leaves {@code reserved} digits to the numbers after it. */
    public static long number(CharSequence text, int at, int letters, int reserved) {
        // The usual widths have no loop, and after a year the JIT knows every later index.
        int left = text.length() - at - reserved;
        if (letters == YEAR_DIGITS && left >= 4 && (left == 4 || !TimeText.isDigit(text.charAt(at + reserved + 4)))) {
            int century = TimeText.twoDigits(text, at);
            int year = TimeText.twoDigits(text, at + 2);
            if ((century | year) >= 0) {
                return match(century * 100 + year, at + 4);
            }
        } else if (letters == 1 && reserved == 0 && left >= 3 && TimeText.isDigit(text.charAt(at))) {
            int first = text.charAt(at) - '0';
            char second = text.charAt(at + 1);
            if (!TimeText.isDigit(second)) {
                return match(first, at + 1);
            }
            if (!TimeText.isDigit(text.charAt(at + 2))) {
                return match(first * 10 + (second - '0'), at + 2);
            }
        }
        return anyNumber(text, at, letters, reserved);
    }

    /** Matches the digits of a fraction, and gives its nanoseconds. */
    public static long fraction(CharSequence text, int at, int fewest, int most) {
        int limit = Math.min(text.length(), at + most);
        int value = 0;
        int end = at;
        for (; end < limit; end++) {
            int digit = text.charAt(end) ^ '0';
            if (digit > 9) {
                break;
            }
            value = value * 10 + digit;
        }
        return end - at < fewest ? NO_MATCH : match(value * NANOS_PER_DIGIT[end - at], end);
    }

    /** Matches an offset as so many letters {@code X} (with {@code zulu}) or {@code x} do, and gives its seconds. */
    public static long offset(CharSequence text, int at, int letters, boolean zulu) {
        char sign = at < text.length() ? text.charAt(at) : ' ';
        if (sign != '+' && sign != '-') {
            return zulu && (sign == 'Z' || sign == 'z') ? match(0, at + 1) : NO_MATCH;
        }
        int colon = letters == 3 || letters == 5 ? 1 : 0;
        int hours = offsetPart(text, at + 1, 0);
        // For x, DateTimeFormatter stops as soon as it has seen its own spelling of zero.
        boolean stopsAtZero = !zulu && sign == '+' && hours == 0;
        int minutes = stopsAtZero && letters == 1 ? -1 : offsetPart(text, at + 3, colon);
        if (hours < 0 || (minutes < 0 && letters > 1)) {
            return NO_MATCH;
        }
        int total = hours * 3600 + Math.max(minutes, 0) * 60;
        int end = minutes < 0 ? at + 3 : at + 5 + colon;
        int seconds = letters < 4 || (stopsAtZero && minutes == 0) ? -1 : offsetPart(text, end, colon);
        if (seconds >= 0) {
            total += seconds;
            end += 2 + colon;
        }
        return match(sign == '-' ? -total : total, end);
    }

    private static long anyNumber(CharSequence text, int at, int letters, int reserved) {
        char sign = at < text.length() ? text.charAt(at) : ' ';
        int first = sign == '+' || sign == '-' ? at + 1 : at;
        int run = TimeText.endOfDigits(text, first, Math.min(text.length(), first + MAX_DIGITS + reserved)) - first;
        int end = first + Math.max(letters, run - reserved);
        boolean needsPlus = letters >= YEAR_DIGITS && end - first > letters;
        if (run < letters || (sign != '-' && needsPlus != (sign == '+'))) {
            return NO_MATCH;
        }
        long magnitude = 0;
        for (int i = first; i < end; i++) {
            magnitude = magnitude * 10 + (text.charAt(i) - '0');
        }
        if (magnitude < 0) {
            // DateTimeFormatter leaves the digit that overflows a long.
            return match(Integer.MAX_VALUE, end - 1);
        }
        int value = (int) Math.min(magnitude, Integer.MAX_VALUE);
        return sign != '-' ? match(value, end) : value == 0 ? NO_MATCH : match(-value, end);
    }

    /** Reads 00 to 59, after so many colons: none or one. */
    private static int offsetPart(CharSequence text, int at, int colons) {
        if (text.length() - at < colons + 2 || (colons > 0 && text.charAt(at) != ':')) {
            return -1;
        }
        int value = TimeText.twoDigits(text, at + colons);
        return value < 60 ? value : -1;
    }
}
