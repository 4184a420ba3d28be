package dev.tidemark.internal.text;

import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** The words that all readers use for a value that is no time. All of this allocates. */
public final class TimeTextErrors {
    public static final String TOO_FAR = "is outside the range of epoch milliseconds in a long";
    public static final String NEEDS_ZONE = "has no offset; set zone in @EventTime, such as zone = \"UTC\"";

    private static final int SHOWN_LENGTH = 64;

    /** The year 5138. */
    private static final long LIKELY_MILLIS = 100_000_000_000_000L;

    private TimeTextErrors() {}

    public static String place(CharSequence text, int index) {
        return index >= TimeText.trimmedEnd(text, 0) && index > 0
                ? "it ends too soon"
                : "unexpected " + quote(text.subSequence(index, Math.min(index + 1, text.length()))) + " at index "
                        + index;
    }

    public static String suggestUnit(CharSequence number) {
        for (TimeUnit unit :
                List.of(TimeUnit.SECONDS, TimeUnit.MILLISECONDS, TimeUnit.MICROSECONDS, TimeUnit.NANOSECONDS)) {
            long millis = DecimalText.toMillis(number, unit);
            // A number that gives a later time is more likely in a finer unit.
            if (millis > -LIKELY_MILLIS && millis < LIKELY_MILLIS) {
                return "if it counts " + name(unit) + " since 1970, set unit = " + unit;
            }
        }
        return "it is too large for a time in any unit";
    }

    public static String quote(CharSequence text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int i = 0; i < Math.min(text.length(), SHOWN_LENGTH); i++) {
            char c = text.charAt(i);
            switch (c) {
                case '"', '\\' -> quoted.append('\\').append(c);
                case '\n' -> quoted.append("\\n");
                case '\r' -> quoted.append("\\r");
                case '\t' -> quoted.append("\\t");
                default -> quoted.append(isPlain(c) ? c : "\\u" + HexFormat.of().toHexDigits(c));
            }
        }
        return quoted.append(text.length() > SHOWN_LENGTH ? "\"..." : "\"").toString();
    }

    /** Beyond ASCII only letters are shown as they are: other digits, dashes and spaces look like the expected ones. */
    private static boolean isPlain(char c) {
        return (c >= ' ' && c <= '~') || Character.isLetter(c);
    }

    public static String shorten(String digits) {
        return digits.length() > SHOWN_LENGTH ? digits.substring(0, SHOWN_LENGTH) + "..." : digits;
    }

    public static String name(TimeUnit unit) {
        return unit.name().toLowerCase(Locale.ROOT);
    }
}
