package dev.tidemark.spi;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;

import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Says why a value is not a time: the value, the cause and, where there is one, the fix. Values are shortened and
 * escaped, so a message is one short line. All of this allocates, and belongs off the fast path.
 */
@SuppressWarnings("exports")
public final class TimeProblems {
    static final String TOO_FAR = "is outside the range of epoch milliseconds in a long";
    static final String NEEDS_ZONE = "has no offset; set zone in @EventTime, such as zone = \"UTC\"";

    private static final int SHOWN_LENGTH = 64;

    private TimeProblems() {}

    /** Explains a number that {@link EpochMillis} refused. */
    public static String ofNumber(Number amount, TimeUnit unit) {
        if (amount instanceof Double value && !Double.isFinite(value)) {
            return amount + " is not a finite number";
        }
        String digits = amount.toString();
        return shorten(digits) + " " + overflow(digits, unit);
    }

    /** Explains an exception from a user's method that works out the time. */
    public static String ofThrown(Exception thrown) {
        String message = thrown.getMessage();
        return "threw " + thrown.getClass().getSimpleName() + (message == null ? "" : " " + quote(message));
    }

    /** Explains a text that {@link EpochMillis#parse} refused. */
    public static String ofNumberText(CharSequence text, TimeUnit unit) {
        return ofText(text, () -> {
            if (DecimalText.isNumber(text)) {
                return overflow(text, unit);
            }
            return "is not a number of " + name(unit) + (isIso(text) ? "; remove unit to read ISO 8601" : "");
        });
    }

    /**
     * Explains a text that every pattern refused, by the pattern that it follows furthest.
     *
     * @param locale a language tag
     */
    public static String ofPatterns(CharSequence text, String locale, @Nullable ZoneOffsets zone, String... patterns) {
        return ofText(text, () -> {
            int closest = 0;
            int furthest = -1;
            for (int i = 0; i < patterns.length; i++) {
                FormatterParser parser = new FormatterParser(patterns[i], locale, zone);
                int mismatch = parser.mismatch(text);
                if (mismatch > text.length()) {
                    return parser.explain(text);
                }
                if (mismatch > furthest) {
                    closest = i;
                    furthest = mismatch;
                }
            }
            String start = patterns.length == 1
                    ? "does not match pattern "
                    : "matches none of the " + patterns.length + " patterns; the closest is ";
            String place = furthest == text.length()
                    ? "it ends too soon"
                    : "unexpected " + quote(text.subSequence(furthest, text.length())) + " at index " + furthest;
            return start + quote(patterns[closest]) + " (" + place + "); " + insteadOfPatterns(text);
        });
    }

    /** Explains what {@link EpochMillis#ofSeconds} refused. */
    public static String ofSeconds(long seconds, int nanos) {
        boolean badNanos = EpochMillis.ofSeconds(0, nanos) == NO_TIMESTAMP;
        return "{seconds: " + seconds + ", nanos: " + nanos + "} "
                + (badNanos ? "has nanos outside 0 to 999999999" : TOO_FAR);
    }

    /** Explains a date or time object that was refused, which happens only when it is too far from the epoch. */
    public static String ofTime(Object time) {
        // A Date would print itself in the JVM's zone.
        return (time instanceof Date date ? "the date at " + EpochMillis.of(date) + " ms" : time) + " " + TOO_FAR;
    }

    /** Shows the text with the cause, which is asked for only if the text is neither empty nor too long. */
    static String ofText(CharSequence text, Supplier<String> cause) {
        if (text.length() > TimeText.MAX_LENGTH) {
            return quote(text) + " has " + text.length() + " characters; a time has at most " + TimeText.MAX_LENGTH;
        }
        return quote(text) + " " + (text.length() == 0 ? "is empty" : cause.get());
    }

    static String place(CharSequence text, int index) {
        return index >= TimeText.trimmedEnd(text, 0) && index > 0
                ? "it ends too soon"
                : "unexpected " + quote(text.subSequence(index, Math.min(index + 1, text.length()))) + " at index "
                        + index;
    }

    static String suggestUnit(CharSequence number) {
        for (TimeUnit unit :
                List.of(TimeUnit.SECONDS, TimeUnit.MILLISECONDS, TimeUnit.MICROSECONDS, TimeUnit.NANOSECONDS)) {
            long millis = DecimalText.toMillis(number, unit);
            // A number that gives a later time is more likely in a finer unit.
            if (millis > -UnitCheck.PLAUSIBLE_TO && millis < UnitCheck.PLAUSIBLE_TO) {
                return "if it counts " + name(unit) + " since 1970, set unit = " + unit;
            }
        }
        return "it is too large for a time in any unit";
    }

    static String quote(CharSequence text) {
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

    private static String insteadOfPatterns(CharSequence text) {
        if (DecimalText.isNumber(text)) {
            return "a number needs no pattern: " + suggestUnit(text);
        }
        return "add a pattern for this layout" + (isIso(text) ? ", or remove pattern to read ISO 8601" : "");
    }

    private static boolean isIso(CharSequence text) {
        return new IsoParser(ZoneOffsets.of("Z")).parse(text) != NO_TIMESTAMP;
    }

    private static String overflow(CharSequence number, TimeUnit unit) {
        boolean finer = number.length() <= TimeText.MAX_LENGTH && unit.compareTo(TimeUnit.MILLISECONDS) > 0;
        return "in " + name(unit) + " " + TOO_FAR + (finer ? "; " + suggestUnit(number) : "");
    }

    private static String shorten(String digits) {
        return digits.length() > SHOWN_LENGTH ? digits.substring(0, SHOWN_LENGTH) + "..." : digits;
    }

    private static String name(TimeUnit unit) {
        return unit.name().toLowerCase(Locale.ROOT);
    }
}
