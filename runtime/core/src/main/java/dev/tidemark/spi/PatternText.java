package dev.tidemark.spi;

/**
 * Reads the parts of a text for a compiled pattern, each as a strict, case-insensitive {@code DateTimeFormatter} does.
 * Nothing here allocates or has state.
 *
 * <p>For a part of fixed width the caller has checked the text's length, and gets an {@code int}. A part of variable
 * width gives a <em>match</em>: a {@code long} to take apart with {@link #value} and {@link #end}. Either is negative if
 * the part is not there. Whether a value is in range is left to {@link TimeFields}.
 */
public final class PatternText {
    /** Longer text is invalid without being read. */
    public static final int MAX_LENGTH = TimeText.MAX_LENGTH;

    static final long NO_MATCH = -1;

    private static final int MAX_DIGITS = 19;

    /** From this width on a number is a year, and needs a plus sign to be longer than its pattern. */
    private static final int YEAR_DIGITS = 4;

    private PatternText() {}

    /** Returns the value that was matched. */
    public static int value(long match) {
        return (int) match;
    }

    /** Returns the index after what was matched. */
    public static int end(long match) {
        return (int) (match >> Integer.SIZE);
    }

    /** Tells whether the literal stands at this index, in any letter case. */
    public static boolean matches(CharSequence text, int at, String literal) {
        return TimeText.startsWith(text, at, literal);
    }

    /** Reads exactly two digits. */
    public static int twoDigits(CharSequence text, int at) {
        return TimeText.twoDigits(text, at);
    }

    /** Reads exactly so many digits, from one to nine. */
    public static int digits(CharSequence text, int at, int count) {
        if (count == 3) {
            // For milliseconds, the loop measured a quarter of a whole text's time.
            int last = text.charAt(at + 2) ^ '0';
            int first = twoDigits(text, at);
            return first < 0 || last > 9 ? -1 : first * 10 + last;
        }
        int value = 0;
        for (int i = 0; i < count; i++) {
            char c = text.charAt(at + i);
            if (!TimeText.isDigit(c)) {
                return -1;
            }
            value = value * 10 + (c - '0');
        }
        return value;
    }

    /** Reads a number that spaces on its left fill up to this width, which is nine at most. */
    public static int padded(CharSequence text, int at, int width) {
        int spaces = 0;
        while (spaces < width - 1 && text.charAt(at + spaces) == ' ') {
            spaces++;
        }
        return digits(text, at + spaces, width - spaces);
    }

    /**
     * Matches a number of variable width, which may have a sign. A value beyond an {@code int} saturates.
     *
     * @param letters how many letters the pattern has for it, which is the fewest digits
     * @param reserved how many digits belong to the fixed-width numbers that follow at once, and that the caller reads
     */
    public static long number(CharSequence text, int at, int letters, int reserved) {
        // The usual widths have no loop, and after a year the JIT knows every later index.
        int left = text.length() - at - reserved;
        if (letters == YEAR_DIGITS && left >= 4 && (left == 4 || !TimeText.isDigit(text.charAt(at + reserved + 4)))) {
            int century = twoDigits(text, at);
            int year = twoDigits(text, at + 2);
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

    /**
     * Matches an offset, and gives its seconds.
     *
     * @param letters how many times the pattern repeats {@code X} or {@code x}
     * @param zulu whether zero may be written {@code Z}, as it may for {@code X}
     */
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

    static long match(int value, int end) {
        // The JIT sees a constant end through a sum, but not through an "or".
        return ((long) end << Integer.SIZE) + Integer.toUnsignedLong(value);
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
        int value = twoDigits(text, at + colons);
        return value < 60 ? value : -1;
    }
}
