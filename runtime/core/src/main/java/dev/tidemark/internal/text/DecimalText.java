package dev.tidemark.internal.text;

import static dev.tidemark.internal.text.Epoch.NO_TIMESTAMP;

import java.util.concurrent.TimeUnit;

/** Reads a decimal number as epoch milliseconds, digit by digit, so that it is exact and allocates nothing. */
public final class DecimalText {
    /** So many digits always fit a long. */
    private static final int SAFE_DIGITS = 18;

    /** A larger exponent gives the same result as this one, since the text has far fewer digits. */
    private static final int MAX_EXPONENT = 2 * TimeText.MAX_LENGTH;

    private static final int NO_EXPONENT = Integer.MIN_VALUE;

    private DecimalText() {}

    public static long toMillis(CharSequence text, TimeUnit unit) {
        int length = text.length();
        if (length == 0 || length > SAFE_DIGITS) {
            return read(text, unit, 1, NO_TIMESTAMP);
        }
        long amount = 0;
        for (int at = 0; at < length; at++) {
            char c = text.charAt(at);
            if (!TimeText.isDigit(c)) {
                return read(text, unit, 1, NO_TIMESTAMP);
            }
            amount = amount * 10 + (c - '0');
        }
        return Epoch.of(amount, unit);
    }

    /** Counts in halves of a millisecond, for a caller that rounds to the nearest. */
    public static long toHalfMillis(CharSequence text, TimeUnit unit) {
        return read(text, unit, 2, NO_TIMESTAMP);
    }

    /** Tells whether the text is a number, of any size. */
    public static boolean isNumber(CharSequence text) {
        return read(text, TimeUnit.MILLISECONDS, 1, 0) != NO_TIMESTAMP;
    }

    private static long read(CharSequence text, TimeUnit unit, int partsPerMilli, long onOverflow) {
        if (text.length() > TimeText.MAX_LENGTH) {
            return NO_TIMESTAMP;
        }
        int start = TimeText.trimmedStart(text);
        int end = TimeText.trimmedEnd(text, start);
        int first = afterSign(text, start, end);
        int point = TimeText.endOfDigits(text, first, end);
        boolean hasPoint = point < end && text.charAt(point) == '.';
        int last = hasPoint ? TimeText.endOfDigits(text, point + 1, end) : point;
        int count = last - first - (hasPoint ? 1 : 0);
        int exponent = last == end ? 0 : exponent(text, last, end);
        if (count == 0 || exponent == NO_EXPONENT) {
            return NO_TIMESTAMP;
        }

        // A unit is factor × 10^n ms. The power of ten only moves the point.
        int factor = factor(unit) * partsPerMilli;
        int wholeDigits = point - first + exponent + powerOfTen(unit);
        long whole = 0;
        for (int i = 0; i < wholeDigits; i++) {
            if (whole < 0 || whole > Long.MAX_VALUE / 10) {
                return onOverflow;
            }
            whole = whole * 10 + (i < count ? digit(text, first + i, point) : 0);
        }

        // Long multiplication of the fraction by the factor, from the right.
        int carry = 0;
        boolean remainder = false;
        for (int i = count - 1; i >= wholeDigits; i--) {
            int product = (i >= 0 ? digit(text, first + i, point) : 0) * factor + carry;
            remainder |= product % 10 != 0;
            carry = product / 10;
        }
        boolean negative = text.charAt(start) == '-';
        long magnitude = whole * factor + carry + (negative && remainder ? 1 : 0);
        if (Math.multiplyHigh(whole, factor) != 0 || whole * factor < 0 || magnitude < 0) {
            return onOverflow;
        }
        return negative ? -magnitude : magnitude;
    }

    /** Returns the digit that would be at this position if the text had no point. */
    private static int digit(CharSequence text, int at, int point) {
        return text.charAt(at < point ? at : at + 1) - '0';
    }

    private static int afterSign(CharSequence text, int at, int end) {
        return at < end && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
    }

    private static int exponent(CharSequence text, int start, int end) {
        int first = afterSign(text, start + 1, end);
        char mark = text.charAt(start);
        if ((mark != 'e' && mark != 'E') || first == end || TimeText.endOfDigits(text, first, end) != end) {
            return NO_EXPONENT;
        }
        int exponent = 0;
        for (int at = first; at < end; at++) {
            exponent = Math.min(MAX_EXPONENT, exponent * 10 + (text.charAt(at) - '0'));
        }
        return text.charAt(start + 1) == '-' ? -exponent : exponent;
    }

    private static int factor(TimeUnit unit) {
        return switch (unit) {
            case NANOSECONDS, MICROSECONDS, MILLISECONDS, SECONDS -> 1;
            case MINUTES -> 6;
            case HOURS -> 36;
            case DAYS -> 864;
        };
    }

    private static int powerOfTen(TimeUnit unit) {
        return switch (unit) {
            case NANOSECONDS -> -6;
            case MICROSECONDS -> -3;
            case MILLISECONDS -> 0;
            case SECONDS -> 3;
            case MINUTES -> 4;
            case HOURS, DAYS -> 5;
        };
    }
}
