package dev.tidemark.spi;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;

import dev.tidemark.internal.text.DecimalText;
import dev.tidemark.internal.text.Formatters;
import dev.tidemark.internal.text.TimeText;
import dev.tidemark.internal.text.TimeTextErrors;
import java.util.Arrays;
import java.util.Date;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Says why a value is not a time: the value, the cause and, where there is one, the fix. Values are shortened and
 * escaped, so a message is one short line. All of this allocates, and belongs off the fast path.
 */
@SuppressWarnings("exports")
public final class TimeProblems {
    private TimeProblems() {}

    /** Explains a number that {@link EpochMillis} refused. */
    public static String ofNumber(Number amount, TimeUnit unit) {
        if (amount instanceof Double value && !Double.isFinite(value)) {
            return amount + " is not a finite number";
        }
        String digits = amount.toString();
        return TimeTextErrors.shorten(digits) + " " + overflow(digits, unit);
    }

    /** Explains an exception from a user's method that works out the time. */
    public static String ofThrown(Exception thrown) {
        String message = thrown.getMessage();
        return "threw " + thrown.getClass().getSimpleName()
                + (message == null ? "" : " " + TimeTextErrors.quote(message));
    }

    /** Explains a text that {@link EpochMillis#parse} refused. */
    public static String ofNumberText(CharSequence text, TimeUnit unit) {
        return ofText(text, () -> {
            if (DecimalText.isNumber(text)) {
                return overflow(text, unit);
            }
            return "is not a number of " + TimeTextErrors.name(unit)
                    + (isIso(text) ? "; remove unit to read ISO 8601" : "");
        });
    }

    /**
     * Explains a text that every pattern refused, by the pattern that it follows furthest.
     *
     * @param locale a language tag
     */
    public static String ofPatterns(CharSequence text, String locale, @Nullable ZoneOffsets zone, String... patterns) {
        return ofText(text, () -> whyNoPattern(text, locale, zone, patterns));
    }

    /**
     * Explains a number whose digits every pattern refused.
     *
     * @param digits what {@link PatternText.Digits} made of it, with no leading zeros
     * @param widths how many digits each pattern was given at least
     */
    public static String ofDigits(
            Number number,
            CharSequence digits,
            String locale,
            @Nullable ZoneOffsets zone,
            int[] widths,
            String... patterns) {
        String shown = TimeTextErrors.shorten(number.toString());
        if (digits.length() == 0) {
            return shown + " is negative, has a fraction or is too large, so it has no digits for a pattern to read";
        }
        for (int i = 0; i < patterns.length; i++) {
            String padded = "0".repeat(Math.max(0, widths[i] - digits.length())) + digits;
            FormatterParser parser = new FormatterParser(patterns[i], locale, zone);
            if (parser.mismatch(padded) > padded.length()) {
                return shown + " " + parser.explain(padded);
            }
        }
        return shown + " has " + digits.length() + " digits, which do not fit pattern "
                + Arrays.stream(patterns).map(TimeTextErrors::quote).collect(Collectors.joining(" or "))
                + "; add a pattern for this layout, or remove pattern if the number counts from an epoch";
    }

    /** Explains what {@link EpochMillis#ofSeconds} refused. */
    public static String ofSeconds(long seconds, int nanos) {
        boolean badNanos = EpochMillis.ofSeconds(0, nanos) == NO_TIMESTAMP;
        return "{seconds: " + seconds + ", nanos: " + nanos + "} "
                + (badNanos ? "has nanos outside 0 to 999999999" : TimeTextErrors.TOO_FAR);
    }

    /** Explains a date or time object that was refused, which happens only when it is too far from the epoch. */
    public static String ofTime(Object time) {
        // A Date would print itself in the JVM's zone.
        return (time instanceof Date date ? "the date at " + EpochMillis.of(date) + " ms" : time) + " "
                + TimeTextErrors.TOO_FAR;
    }

    /** Shows the text with the cause, which is asked for only if the text is neither empty nor too long. */
    static String ofText(CharSequence text, Supplier<String> cause) {
        if (text.length() > TimeText.MAX_LENGTH) {
            return TimeTextErrors.quote(text) + " has " + text.length() + " characters; a time has at most "
                    + TimeText.MAX_LENGTH;
        }
        return TimeTextErrors.quote(text) + " " + (text.length() == 0 ? "is empty" : cause.get());
    }

    private static String whyNoPattern(
            CharSequence text, String locale, @Nullable ZoneOffsets zone, String[] patterns) {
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
                : "unexpected " + TimeTextErrors.quote(text.subSequence(furthest, text.length())) + " at index "
                        + furthest;
        String fix = Formatters.withAnyFraction(patterns[closest]).stream()
                .filter(wider -> new FormatterParser(wider, locale, zone).mismatch(text) > text.length())
                .findFirst()
                .map(wider -> "for a fraction of any length, write " + TimeTextErrors.quote(wider))
                .orElseGet(() -> insteadOfPatterns(text));
        return start + TimeTextErrors.quote(patterns[closest]) + " (" + place + "); " + fix;
    }

    private static String insteadOfPatterns(CharSequence text) {
        if (DecimalText.isNumber(text)) {
            return "a number needs no pattern: " + TimeTextErrors.suggestUnit(text);
        }
        return "add a pattern for this layout" + (isIso(text) ? ", or remove pattern to read ISO 8601" : "");
    }

    private static boolean isIso(CharSequence text) {
        return new IsoParser(ZoneOffsets.of("Z")).parse(text) != NO_TIMESTAMP;
    }

    private static String overflow(CharSequence number, TimeUnit unit) {
        boolean finer = number.length() <= TimeText.MAX_LENGTH && unit.compareTo(TimeUnit.MILLISECONDS) > 0;
        return "in " + TimeTextErrors.name(unit) + " " + TimeTextErrors.TOO_FAR
                + (finer ? "; " + TimeTextErrors.suggestUnit(number) : "");
    }
}
