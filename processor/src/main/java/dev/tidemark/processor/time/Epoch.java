package dev.tidemark.processor.time;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/**
 * The time that the number zero stands for.
 *
 * @param millis since 1970-01-01T00:00, in UTC or on the local clock
 * @param isLocal whether it was written without an offset
 */
record Epoch(long millis, boolean isLocal) {
    private static final int LAST_YEAR = 9999;
    private static final DateTimeFormatter ISO = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .appendPattern("['T'")
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .appendPattern("][XXXXX]")
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    /** Returns the epoch, if the text is a date or a time in whole milliseconds, with a year of four digits. */
    @SuppressWarnings("JavaInstantGetSecondsGetNano") // Only the fraction matters.
    static Optional<Epoch> parse(String text) {
        try {
            TemporalAccessor fields = ISO.parse(text.strip().replace(' ', 'T'));
            ZoneOffset offset = fields.query(TemporalQueries.offset());
            LocalDateTime time = LocalDate.from(fields)
                    .atTime(Objects.requireNonNullElse(fields.query(TemporalQueries.localTime()), LocalTime.MIDNIGHT));
            Instant zero = time.toInstant(Objects.requireNonNullElse(offset, ZoneOffset.UTC));
            return Math.abs(time.getYear()) > LAST_YEAR || zero.getNano() % 1_000_000 != 0
                    ? Optional.empty()
                    : Optional.of(new Epoch(zero.toEpochMilli(), offset == null));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }
}
