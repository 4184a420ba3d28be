package dev.tidemark.spi;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;

import dev.tidemark.internal.text.Formatters;
import dev.tidemark.internal.text.TimeText;
import dev.tidemark.internal.text.TimeTextErrors;
import dev.tidemark.internal.text.ZoneAbbreviations;
import dev.tidemark.internal.text.ZoneNames;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a pattern that the processor could not compile, through {@link DateTimeFormatter}. Threads may share it. */
@SuppressWarnings("exports")
public final class FormatterParser {
    private static final int FITS = Integer.MAX_VALUE;

    private final String pattern;
    private final Locale locale;
    private final DateTimeFormatter formatter;
    private final @Nullable ZoneOffsets zone;

    /** The pattern with an abbreviation in the place of {@code z}, if it has that letter. */
    private final @Nullable DateTimeFormatter abbreviated;

    /** The other names of the declared zone, if the pattern has {@code z}. */
    private final @Nullable ZoneNames ownNames;

    /** The names of the other regions that texts have named in a repeated hour. */
    private final Map<ZoneId, ZoneNames> otherNames = new ConcurrentHashMap<>();

    /**
     * Makes a strict, case-insensitive parser that reads {@code y} as {@code u}, and knows S{1,9}.
     *
     * @param locale a language tag
     * @param zone the zone whose names win for {@code z}, and that of a text that names neither an offset nor a zone;
     *     without it such a text is invalid
     */
    public FormatterParser(String pattern, String locale, @Nullable ZoneOffsets zone) {
        this.pattern = pattern;
        this.locale = Locale.forLanguageTag(locale);
        this.formatter = Formatters.withoutAbbreviations(pattern, this.locale);
        boolean hasZoneName = Formatters.hasZoneName(pattern);
        this.abbreviated = hasZoneName ? ZoneAbbreviations.formatter(pattern, this.locale) : null;
        this.zone = zone;
        this.ownNames = zone != null && hasZoneName ? new ZoneNames(zone.id(), pattern, this.locale) : null;
    }

    /** Returns epoch milliseconds, rounded down, or {@code NO_TIMESTAMP}. It allocates, and never throws. */
    public long parse(CharSequence text) {
        if (text.length() > TimeText.MAX_LENGTH) {
            return NO_TIMESTAMP;
        }
        try {
            TemporalAccessor fields = abbreviated == null ? null : fields(text, abbreviated);
            if (fields != null) {
                return toMillis(text, fields);
            }
            long millis = ownNames == null ? NO_TIMESTAMP : byName(text, ownNames);
            fields = millis == NO_TIMESTAMP ? fields(text, formatter) : null;
            return fields == null ? millis : toMillis(text, fields);
        } catch (DateTimeException | ArithmeticException e) {
            return NO_TIMESTAMP;
        }
    }

    /** Returns the index at which the text leaves the pattern, or {@code Integer.MAX_VALUE} if it has its layout. */
    int mismatch(CharSequence text) {
        return mismatch(text, formatterFor(text));
    }

    /** Says why a text that has the pattern's layout is not a time. */
    String explain(CharSequence text) {
        try {
            toMillis(text, formatterFor(text).parse(text));
            return TimeTextErrors.TOO_FAR;
        } catch (Incomplete e) {
            return String.valueOf(e.getMessage());
        } catch (DateTimeException | ArithmeticException e) {
            return "has the layout of pattern " + TimeTextErrors.quote(pattern) + ", but names no real time: "
                    + Objects.requireNonNullElse(e.getCause(), e).getMessage();
        }
    }

    /** Returns the formatter that gets furthest in the text, and among equals the one that is tried first. */
    private DateTimeFormatter formatterFor(CharSequence text) {
        DateTimeFormatter own = ownNames != null && ownNames.isNamedIn(text) ? ownNames.formatter() : null;
        return Stream.of(abbreviated, own, formatter)
                .filter(Objects::nonNull)
                .reduce((first, next) -> mismatch(text, next) > mismatch(text, first) ? next : first)
                .orElseThrow();
    }

    private static int mismatch(CharSequence text, DateTimeFormatter formatter) {
        ParsePosition position = new ParsePosition(0);
        try {
            if (formatter.parseUnresolved(text, position) == null) {
                return Math.min(position.getErrorIndex(), text.length());
            }
        } catch (DateTimeException e) {
            return FITS; // An offset out of range.
        } catch (IndexOutOfBoundsException e) {
            return text.length(); // Some JDKs read past the end of a localized offset.
        }
        return position.getIndex() < text.length() ? position.getIndex() : FITS;
    }

    /** Goes through the one method that reports a mismatch without the cost of an exception. */
    private static @Nullable TemporalAccessor fields(CharSequence text, DateTimeFormatter formatter) {
        ParsePosition position = new ParsePosition(0);
        Object parsed = formatter.toFormat().parseObject(text.toString(), position);
        return parsed instanceof TemporalAccessor fields && position.getIndex() == text.length() ? fields : null;
    }

    /** Gives {@code NO_TIMESTAMP} for a text that has none of these names. */
    private static long byName(CharSequence text, ZoneNames names) {
        TemporalAccessor fields = fields(text, names.formatter());
        if (fields == null || fields.query(TemporalQueries.zoneId()) != null) {
            return NO_TIMESTAMP;
        }
        LocalTime time = Objects.requireNonNullElse(time(fields), LocalTime.MIDNIGHT);
        ZoneId offset = fields.query(TemporalQueries.offset());
        offset = offset != null ? offset : names.offset(fields, date(fields).atTime(time));
        return offset == null
                ? NO_TIMESTAMP
                : EpochMillis.of(date(fields).atTime(time).atZone(offset));
    }

    @SuppressWarnings("JavaLocalTimeGetNano") // The seconds come from the instant.
    private long toMillis(CharSequence text, TemporalAccessor fields) {
        LocalDate date = date(fields);
        LocalTime time = time(fields);
        ZoneId offset = fields.query(TemporalQueries.offset());
        ZoneId ownZone = offset != null ? offset : fields.query(TemporalQueries.zoneId());
        String abbreviation = offset == null ? ZoneAbbreviations.nameIn(fields) : null;
        if (abbreviation != null) {
            LocalDateTime local = date.atTime(Objects.requireNonNullElse(time, LocalTime.MIDNIGHT));
            return byAbbreviation(abbreviation, local, ownZone == null && zone != null ? zone.id() : ownZone);
        }
        if (ownZone == null) {
            if (zone == null) {
                throw new Incomplete(TimeTextErrors.NEEDS_ZONE);
            }
            return time == null ? zone.startOfDay(date) : zone.toMillis(date.atTime(time));
        }
        if (time == null) {
            return EpochMillis.of(date.atStartOfDay(ownZone));
        }
        // The formatter has kept only the region, but in a repeated hour the name says which pass is meant.
        long named = abbreviated != null
                        && ownZone.getRules().getValidOffsets(date.atTime(time)).size() > 1
                ? byName(text, otherNames.computeIfAbsent(ownZone, id -> new ZoneNames(id, pattern, locale)))
                : NO_TIMESTAMP;
        return named != NO_TIMESTAMP
                ? named
                : EpochMillis.ofSeconds(fields.getLong(ChronoField.INSTANT_SECONDS), time.getNano());
    }

    private static long byAbbreviation(String name, LocalDateTime time, @Nullable ZoneId writer) {
        ZoneId meant = ZoneAbbreviations.meaning(name, time, writer);
        if (meant == null) {
            throw new Incomplete("has " + name + ", which stands for several zones"
                    + (writer == null ? "" : " and is no name of " + writer + " at that time")
                    + "; set zone in @EventTime to the region of the text's writer, or write an offset");
        }
        return EpochMillis.of(time.atZone(meant));
    }

    private static LocalDate date(TemporalAccessor fields) {
        LocalDate date = fields.query(TemporalQueries.localDate());
        if (date == null) {
            throw new Incomplete("has no whole date");
        }
        return date;
    }

    private static @Nullable LocalTime time(TemporalAccessor fields) {
        LocalTime time = fields.query(TemporalQueries.localTime());
        if (time == null
                && Arrays.stream(ChronoField.values())
                        .anyMatch(field -> field.isTimeBased() && fields.isSupported(field))) {
            throw new Incomplete("has only a part of a time of day");
        }
        return time;
    }

    /** The text has the layout of the pattern, but says too little for an instant. */
    private static final class Incomplete extends DateTimeException {
        private static final long serialVersionUID = 1L;

        Incomplete(String reason) {
            super(reason);
        }
    }
}
