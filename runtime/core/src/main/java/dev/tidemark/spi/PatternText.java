package dev.tidemark.spi;

import dev.tidemark.internal.text.Matches;
import dev.tidemark.internal.text.TimeText;
import java.math.BigDecimal;

/**
 * Reads the parts of a text for a compiled pattern, each as a strict, case-insensitive {@code DateTimeFormatter} does.
 * Its own methods allocate nothing and have no state.
 *
 * <p>For a part of fixed width the caller has checked the text's length, and gets an {@code int}. A part of variable
 * width gives a <em>match</em>: a {@code long} to take apart with {@link #value} and {@link #end}. Either is negative if
 * the part is not there. Whether a value is in range is left to {@link TimeFields}.
 */
public final class PatternText {
    /** Longer text is invalid without being read. */
    public static final int MAX_LENGTH = TimeText.MAX_LENGTH;

    private static final int MAX_DIGITS = 19;

    /** From this width on a number is a year, and needs a plus sign to be longer than its pattern. */
    private static final int YEAR_DIGITS = 4;

    /** The nanoseconds that the last digit stands for, by the length of the fraction. */
    private static final int[] NANOS_PER_DIGIT = {
        0, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1
    };

    private PatternText() {}

    /** Returns the value that was matched. */
    public static int value(long match) {
        return Matches.value(match);
    }

    /** Returns the index after what was matched. */
    public static int end(long match) {
        return Matches.end(match);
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
        return TimeText.digits(text, at, count);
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
            int century = TimeText.twoDigits(text, at);
            int year = TimeText.twoDigits(text, at + 2);
            if ((century | year) >= 0) {
                return Matches.match(century * 100 + year, at + 4);
            }
        } else if (letters == 1 && reserved == 0 && left >= 3 && TimeText.isDigit(text.charAt(at))) {
            int first = text.charAt(at) - '0';
            char second = text.charAt(at + 1);
            if (!TimeText.isDigit(second)) {
                return Matches.match(first, at + 1);
            }
            if (!TimeText.isDigit(text.charAt(at + 2))) {
                return Matches.match(first * 10 + (second - '0'), at + 2);
            }
        }
        return anyNumber(text, at, letters, reserved);
    }

    private static long anyNumber(CharSequence text, int at, int letters, int reserved) {
        char sign = at < text.length() ? text.charAt(at) : ' ';
        int first = sign == '+' || sign == '-' ? at + 1 : at;
        int run = TimeText.endOfDigits(text, first, Math.min(text.length(), first + MAX_DIGITS + reserved)) - first;
        int end = first + Math.max(letters, run - reserved);
        boolean needsPlus = letters >= YEAR_DIGITS && end - first > letters;
        if (run < letters || (sign != '-' && needsPlus != (sign == '+'))) {
            return Matches.NO_MATCH;
        }
        long magnitude = 0;
        for (int i = first; i < end; i++) {
            magnitude = magnitude * 10 + (text.charAt(i) - '0');
        }
        if (magnitude < 0) {
            // DateTimeFormatter leaves the digit that overflows a long.
            return Matches.match(Integer.MAX_VALUE, end - 1);
        }
        int value = (int) Math.min(magnitude, Integer.MAX_VALUE);
        return sign != '-' ? Matches.match(value, end) : value == 0 ? Matches.NO_MATCH : Matches.match(-value, end);
    }

    /** Matches as many digits of a fraction as there are, within these bounds of 1 to 9, and gives its nanoseconds. */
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
        return end - at < fewest ? Matches.NO_MATCH : Matches.match(value * NANOS_PER_DIGIT[end - at], end);
    }

    /**
     * Matches an offset, and gives its seconds.
     *
     * @param letters how many times the pattern repeats {@code X} or {@code x}
     * @param zulu whether zero may be written {@code Z}, as it may for {@code X}
     */
    public static long offset(CharSequence text, int at, int letters, boolean zulu) {
        return Matches.offset(text, at, letters, zulu);
    }

    /**
     * Writes a number as the text that a pattern reads, with the leading zeros that the number has lost. One that is
     * negative or has a fraction gives the empty text. It is for one thread, and a text is good until the next call.
     */
    public static final class Digits {
        private static final BigDecimal LARGEST = BigDecimal.valueOf(Long.MAX_VALUE);

        /** From here on a double has lost digits. */
        private static final double EXACT = 0x1p53;

        private final StringBuilder digits = new StringBuilder(2 * MAX_DIGITS);

        /** Makes the buffer. */
        public Digits() {}

        /** Returns the digits, at least so many, up to 19. It allocates nothing. */
        public CharSequence of(long number, int width) {
            digits.setLength(0);
            if (number >= 0) {
                digits.append(number);
                while (digits.length() < width) {
                    digits.insert(0, '0');
                }
            }
            return digits;
        }

        /** Returns the digits, at least so many, up to 19. It allocates nothing. */
        public CharSequence of(double number, int width) {
            return of(number < EXACT && number == Math.rint(number) ? (long) number : -1, width);
        }

        /** Returns the digits, at least so many, up to 19. */
        public CharSequence of(BigDecimal number, int width) {
            boolean whole = number.signum() >= 0
                    && number.compareTo(LARGEST) <= 0
                    && number.stripTrailingZeros().scale() <= 0;
            return of(whole ? number.longValue() : -1, width);
        }
    }
}
