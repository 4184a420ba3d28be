package dev.tidemark.internal.text;

/**
 * Reads an offset as a strict {@code DateTimeFormatter} does, for patterns and ISO 8601. A <em>match</em> is a
 * value and the index after it in one {@code long}, and is negative if the part is not there.
 */
public final class Matches {
    public static final long NO_MATCH = -1;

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

    /** Reads 00 to 59, after so many colons: none or one. */
    private static int offsetPart(CharSequence text, int at, int colons) {
        if (text.length() - at < colons + 2 || (colons > 0 && text.charAt(at) != ':')) {
            return -1;
        }
        int value = TimeText.twoDigits(text, at + colons);
        return value < 60 ? value : -1;
    }
}
