package dev.tidemark.internal.text;

/** What all readers of text share: the limit on length, ASCII digits, and the white space around a time. */
public final class TimeText {
    /** Longer text is invalid without being read. */
    public static final int MAX_LENGTH = 128;

    private TimeText() {}

    public static boolean isDigit(char c) {
        return (c ^ '0') <= 9;
    }

    /** Returns the end of the run of digits at {@code start}, which is {@code limit} at most. */
    public static int endOfDigits(CharSequence text, int start, int limit) {
        int at = start;
        while (at < limit && isDigit(text.charAt(at))) {
            at++;
        }
        return at;
    }

    /** Returns the value of two characters, or a negative number unless both are digits. */
    public static int twoDigits(CharSequence text, int at) {
        // Unlike a subtraction, this needs no second test or cast, which measured a tenth of a pattern's time.
        int ones = text.charAt(at + 1) ^ '0';
        int tens = text.charAt(at) ^ '0';
        return tens <= 9 && ones <= 9 ? tens * 10 + ones : -1;
    }

    /** Returns the value of one to nine characters, or a negative number unless all are digits. */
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
            if (!isDigit(c)) {
                return -1;
            }
            value = value * 10 + (c - '0');
        }
        return value;
    }

    public static int trimmedStart(CharSequence text) {
        int start = 0;
        while (start < text.length() && isSpace(text.charAt(start))) {
            start++;
        }
        return start;
    }

    public static int trimmedEnd(CharSequence text, int start) {
        int end = text.length();
        while (end > start && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return end;
    }

    /** Compares as a case-insensitive {@code DateTimeFormatter} does, whatever the default locale. */
    public static boolean startsWith(CharSequence text, int at, String expected) {
        if (text.length() - at < expected.length()) {
            return false;
        }
        for (int i = 0; i < expected.length(); i++) {
            if (!sameLetter(text.charAt(at + i), expected.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    private static boolean sameLetter(char a, char b) {
        if (a == b) {
            return true;
        }
        if ((a | b) < 0x80) {
            return (a ^ b) == 0x20 && (char) ((a | 0x20) - 'a') < 26;
        }
        return Character.toUpperCase(a) == Character.toUpperCase(b)
                || Character.toLowerCase(a) == Character.toLowerCase(b);
    }

    private static boolean isSpace(char c) {
        return c <= ' ' && (c == ' ' || c == '\t' || c == '\r' || c == '\n');
    }
}
