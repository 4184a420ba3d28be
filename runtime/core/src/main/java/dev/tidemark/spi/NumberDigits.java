package dev.tidemark.spi;

import java.math.BigDecimal;

/**
 * Writes a number as the text that a pattern reads, with the leading zeros that the number has lost. One that is
 * negative or has a fraction gives the empty text. It is for one thread, and a text is good until the next call.
 */
public final class NumberDigits {
    private static final int MAX_DIGITS = 19;
    private static final BigDecimal LARGEST = BigDecimal.valueOf(Long.MAX_VALUE);

    /** From here on a double has lost digits. */
    private static final double EXACT = 0x1p53;

    private final StringBuilder digits = new StringBuilder(2 * MAX_DIGITS);

    /** Makes the buffer. */
    public NumberDigits() {}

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
