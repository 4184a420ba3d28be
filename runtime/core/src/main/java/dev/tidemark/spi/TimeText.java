package dev.tidemark.spi;

/** What all readers of text share: the limit on length, ASCII digits, and the white space around a time. */
final class TimeText {
    /** Longer text is invalid without being read. */
    static final int MAX_LENGTH = 128;

    private TimeText() {}

    static boolean isDigit(char c) {
        return (c ^ '0') <= 9;
    }

    /** Returns the end of the run of digits at {@code start}, which is {@code limit} at most. */
    static int endOfDigits(CharSequence text, int start, int limit) {
        int at = start;
        while (at < limit && isDigit(text.charAt(at))) {
            at++;
        }
        return at;
    }

    /** Returns the value of two characters, or a negative number unless both are digits. */
    static int twoDigits(CharSequence text, int at) {
        // Unlike a subtraction, this needs no second test or cast, which measured a tenth of a pattern's time.
        int ones = text.charAt(at + 1) ^ '0';
        int tens = text.charAt(at) ^ '0';
        return tens <= 9 && ones <= 9 ? tens * 10 + ones : -1;
    }

    static int trimmedStart(CharSequence text) {
        int start = 0;
        while (start < text.length() && isSpace(text.charAt(start))) {
            start++;
        }
        return start;
    }

    static int trimmedEnd(CharSequence text, int start) {
        int end = text.length();
        while (end > start && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return end;
    }

    /** Compares as a case-insensitive {@code DateTimeFormatter} does, whatever the default locale. */
    static boolean startsWith(CharSequence text, int at, String expected) {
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
