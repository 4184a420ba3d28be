package dev.tidemark.replay;

import dev.tidemark.processor.duration.BadDuration;
import dev.tidemark.processor.duration.Span;
import dev.tidemark.replay.input.Printable;
import dev.tidemark.watermark.WatermarkStrategy;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** The command line. */
final class Options {
    @Parameters(paramLabel = "FILE", description = "CSV, TSV or JSON Lines, gzipped or not, in order of arrival.")
    Path file = Path.of("");

    @Option(
            names = "--time",
            required = true,
            paramLabel = "COLUMN",
            description = "The event time. In JSON, a.b names a nested member.")
    String time = "";

    @Option(names = "--key", paramLabel = "COLUMN", description = "Gives each value its own windows.")
    @Nullable
    String key;

    @Option(
            names = "--window",
            paramLabel = "SIZE",
            converter = DurationOption.class,
            description =
                    "Tumbling windows, such as 10s or 1h. Without it the advice holds for any window, and the replay uses 1m.")
    @Nullable
    Long window;

    @Option(names = "--sum", paramLabel = "COLUMN", description = "A number to add up in each window.")
    @Nullable
    String sum;

    @Option(
            names = "--out-of-orderness",
            paramLabel = "BOUND",
            converter = DurationOption.class,
            description = "A bound to replay with, in place of the advised one.")
    @Nullable
    Long bound;

    @Option(names = "--partition", paramLabel = "COLUMN", description = "Gives each value its own watermark.")
    @Nullable
    String partition;

    @Option(
            names = "--pattern",
            paramLabel = "PATTERN",
            description = "How the time is written, as for DateTimeFormatter. May be repeated.")
    List<String> patterns = new ArrayList<>();

    @Option(
            names = "--unit",
            paramLabel = "UNIT",
            converter = UnitOption.class,
            description = "The unit of a time that is a number: s, ms, us, ns, m, h or d.")
    @Nullable
    TimeUnit unit;

    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            description = "For times with no offset, such as UTC or Europe/Berlin.")
    String zone = "";

    @Option(names = "--locale", paramLabel = "TAG", description = "The language of month names, if not English.")
    String locale = "";

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            converter = EncodingOption.class,
            description = "The code page of a file that is not Unicode.")
    @Nullable
    Charset encoding;

    @Option(
            names = "--decimal-mark",
            paramLabel = "MARK",
            converter = MarkOption.class,
            description = "point or comma, where the numbers leave it open.")
    @Nullable
    Character decimalMark;

    @Option(names = "--results", paramLabel = "CSV", description = "Writes every window's result to this file.")
    @Nullable
    Path results;

    @Option(names = "--report", paramLabel = "HTML", description = "Writes the findings, with charts, to this file.")
    @Nullable
    Path report;

    /** Returns the columns to read. The record's components are the same, in the same order, but for the partition. */
    List<String> columns() {
        return Stream.of(time, key, sum, partition).filter(Objects::nonNull).toList();
    }

    <T> WatermarkStrategy<T> withBound(WatermarkStrategy<T> strategy) {
        return bound == null ? strategy : strategy.withOutOfOrderness(Duration.ofMillis(bound));
    }

    int keyIndex() {
        return 1;
    }

    int sumIndex() {
        return key == null ? 1 : 2;
    }

    int partitionIndex() {
        return sumIndex() + (sum == null ? 0 : 1);
    }

    /** Reads milliseconds as the annotations do. */
    static final class DurationOption implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            try {
                return Span.parse(text).millis();
            } catch (BadDuration e) {
                throw new TypeConversionException(Printable.quoted(text) + " " + e.getMessage());
            }
        }
    }

    static final class UnitOption implements ITypeConverter<TimeUnit> {
        @Override
        public TimeUnit convert(String text) {
            return switch (text.toLowerCase(Locale.ROOT)) {
                case "ns", "nanos", "nanoseconds" -> TimeUnit.NANOSECONDS;
                case "us", "µs", "micros", "microseconds" -> TimeUnit.MICROSECONDS;
                case "ms", "millis", "milliseconds" -> TimeUnit.MILLISECONDS;
                case "s", "sec", "seconds" -> TimeUnit.SECONDS;
                case "m", "min", "minutes" -> TimeUnit.MINUTES;
                case "h", "hours" -> TimeUnit.HOURS;
                case "d", "days" -> TimeUnit.DAYS;
                default -> throw new TypeConversionException("give s, ms, us, ns, m, h or d");
            };
        }
    }

    static final class MarkOption implements ITypeConverter<Character> {
        @Override
        public Character convert(String text) {
            return switch (text.toLowerCase(Locale.ROOT)) {
                case "point", "." -> '.';
                case "comma", "," -> ',';
                default -> throw new TypeConversionException("give point or comma");
            };
        }
    }

    static final class EncodingOption implements ITypeConverter<Charset> {
        @Override
        public Charset convert(String text) {
            try {
                return Charset.forName(text);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException("give a name such as windows-1251, Shift_JIS or GBK");
            }
        }
    }
}
