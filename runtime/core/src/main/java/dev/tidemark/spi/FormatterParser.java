package dev.tidemark.spi;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;

import dev.tidemark.internal.text.Refusals;
import dev.tidemark.internal.text.TimeText;
import java.text.Format;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a pattern that the processor could not compile, through {@link DateTimeFormatter}. It is immutable. */
@SuppressWarnings("exports")
public final class FormatterParser {
    private final String pattern;
    private final DateTimeFormatter formatter;

    /** The same formatter, through the one method that reports a mismatch without the cost of an exception. */
    private final Format quietFormatter;

    private final @Nullable ZoneOffsets zone;

    /**
     * Makes a strict, case-insensitive parser that reads {@code y} as {@code u}.
     *
     * @param locale a language tag
     * @param zone the zone of a text that names neither an offset nor a zone; without it such a text is invalid
     */
    public FormatterParser(String pattern, String locale, @Nullable ZoneOffsets zone) {
        this.pattern = pattern;
        this.formatter = formatter(pattern, locale);
        this.quietFormatter = formatter.toFormat();
        this.zone = zone;
    }

    /** Returns epoch milliseconds, rounded down, or {@code NO_TIMESTAMP}. It allocates, and never throws. */
    public long parse(CharSequence text) {
        if (text.length() > TimeText.MAX_LENGTH) {
            return NO_TIMESTAMP;
        }
        try {
            ParsePosition position = new ParsePosition(0);
            Object parsed = quietFormatter.parseObject(text.toString(), position);
            return parsed instanceof TemporalAccessor fields && position.getIndex() == text.length()
                    ? toMillis(fields)
                    : NO_TIMESTAMP;
        } catch (DateTimeException | ArithmeticException e) {
            return NO_TIMESTAMP;
        }
    }

    /** Returns the index at which the text leaves the pattern, or {@code Integer.MAX_VALUE} if it has its layout. */
    int mismatch(CharSequence text) {
        ParsePosition position = new ParsePosition(0);
        try {
            if (formatter.parseUnresolved(text, position) == null) {
                return Math.min(position.getErrorIndex(), text.length());
            }
        } catch (DateTimeException e) {
            return Integer.MAX_VALUE; // An offset out of range.
        } catch (IndexOutOfBoundsException e) {
            return text.length(); // Some JDKs read past the end of a localized offset.
        }
        return position.getIndex() < text.length() ? position.getIndex() : Integer.MAX_VALUE;
    }

    /** Says why a text that has the pattern's layout is not a time. */
    String explain(CharSequence text) {
        try {
            toMillis(formatter.parse(text));
            return Refusals.TOO_FAR;
        } catch (Incomplete e) {
            return String.valueOf(e.getMessage());
        } catch (DateTimeException | ArithmeticException e) {
            return "has the layout of pattern " + Refusals.quote(pattern) + ", but names no real time: "
                    + Objects.requireNonNullElse(e.getCause(), e).getMessage();
        }
    }

    static DateTimeFormatter formatter(String pattern, String locale) {
        // A strict formatter takes y only beside an era.
        char[] letters = pattern.toCharArray();
        boolean quoted = false;
        for (int i = 0; i < letters.length; i++) {
            quoted ^= letters[i] == '\'';
            letters[i] = letters[i] == 'y' && !quoted ? 'u' : letters[i];
        }
        return new DateTimeFormatterBuilder()
                .parseCaseInsensitive()
                .appendPattern(new String(letters))
                .toFormatter(Locale.forLanguageTag(locale))
                .withResolverStyle(ResolverStyle.STRICT);
    }

    @SuppressWarnings("JavaLocalTimeGetNano") // The seconds come from the instant.
    private long toMillis(TemporalAccessor fields) {
        LocalDate date = fields.query(TemporalQueries.localDate());
        LocalTime time = fields.query(TemporalQueries.localTime());
        if (date == null) {
            throw new Incomplete("has no whole date");
        }
        if (time == null && hasPartOfTime(fields)) {
            throw new Incomplete("has only a part of a time of day");
        }
        ZoneId offset = fields.query(TemporalQueries.offset());
        ZoneId ownZone = offset != null ? offset : fields.query(TemporalQueries.zoneId());
        if (ownZone != null) {
            return time == null
                    ? EpochMillis.of(date.atStartOfDay(ownZone))
                    : EpochMillis.ofSeconds(fields.getLong(ChronoField.INSTANT_SECONDS), time.getNano());
        }
        if (zone == null) {
            throw new Incomplete(Refusals.NEEDS_ZONE);
        }
        return time == null ? zone.startOfDay(date) : zone.toMillis(date.atTime(time));
    }

    private static boolean hasPartOfTime(TemporalAccessor fields) {
        return Arrays.stream(ChronoField.values()).anyMatch(field -> field.isTimeBased() && fields.isSupported(field));
    }

    /** The optional sections that the text left out were needed for an instant. */
    private static final class Incomplete extends DateTimeException {
        private static final long serialVersionUID = 1L;

        Incomplete(String reason) {
            super(reason);
        }
    }
}
