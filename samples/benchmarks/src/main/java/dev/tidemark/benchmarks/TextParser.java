package dev.tidemark.benchmarks;

import com.ethlo.time.ITU;
import com.ethlo.time.MutableDateTimeBuffer;
import dev.tidemark.benchmarks.TextFormat.IsoLine;
import dev.tidemark.benchmarks.TextFormat.LocalLine;
import dev.tidemark.time.TimestampAssigner;
import java.text.ParsePosition;
import java.text.SimpleDateFormat;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.TimeZone;
import java.util.function.LongSupplier;

/** The contenders for turning text into epoch milliseconds. Each reads the text from an event. */
public enum TextParser {
    TIDEMARK_ISO("Tidemark", TextFormat.ISO),
    ITU_BUFFER("ITU, into a reused buffer", TextFormat.ISO),
    ITU_OBJECT("ITU", TextFormat.ISO),
    INSTANT_PARSE("`Instant.parse`", TextFormat.ISO),
    TIDEMARK_PATTERN("Tidemark", TextFormat.NEW_YORK),
    DATE_TIME_FORMATTER("`DateTimeFormatter`", TextFormat.NEW_YORK),
    SIMPLE_DATE_FORMAT("`SimpleDateFormat`", TextFormat.NEW_YORK);

    final String label;
    final TextFormat format;

    TextParser(String label, TextFormat format) {
        this.label = label;
        this.format = format;
    }

    /** Returns the work of parsing all texts, which gives a hash of the times in their order. */
    LongSupplier over(String[] texts) {
        if (format == TextFormat.ISO) {
            return over(Arrays.stream(texts).map(at -> new IsoLine("", 0, at)).toArray(IsoLine[]::new), iso());
        }
        return over(Arrays.stream(texts).map(at -> new LocalLine("", 0, at)).toArray(LocalLine[]::new), local());
    }

    private static <T> LongSupplier over(T[] events, TimestampAssigner<T> assigner) {
        return () -> {
            long hash = 0;
            for (T event : events) {
                hash = 31 * hash + assigner.extractTimestamp(event, TimestampAssigner.NO_TIMESTAMP);
            }
            return hash;
        };
    }

    private TimestampAssigner<IsoLine> iso() {
        char[] chars = new char[64];
        MutableDateTimeBuffer buffer = new MutableDateTimeBuffer();
        return switch (this) {
            case ITU_BUFFER ->
                (line, unused) -> {
                    line.at().getChars(0, line.at().length(), chars, 0);
                    ITU.parseLenient(chars, 0, line.at().length(), buffer);
                    return buffer.toEpochMilli();
                };
            case ITU_OBJECT ->
                (line, unused) -> ITU.parseDateTime(line.at()).toInstant().toEpochMilli();
            case INSTANT_PARSE -> (line, unused) -> Instant.parse(line.at()).toEpochMilli();
            default -> TextFormat_IsoLineWatermarks.strategy().createTimestampAssigner();
        };
    }

    @SuppressWarnings("JavaUtilDate")
    private TimestampAssigner<LocalLine> local() {
        DateTimeFormatter formatter = format.formatter();
        SimpleDateFormat old = new SimpleDateFormat(TextFormat.PATTERN, Locale.ROOT);
        old.setTimeZone(TimeZone.getTimeZone(TextFormat.ZONE));
        return switch (this) {
            case DATE_TIME_FORMATTER ->
                (line, unused) -> formatter.parse(line.at(), Instant::from).toEpochMilli();
            case SIMPLE_DATE_FORMAT ->
                (line, unused) -> old.parse(line.at(), new ParsePosition(0)).getTime();
            default -> TextFormat_LocalLineWatermarks.strategy().createTimestampAssigner();
        };
    }
}
