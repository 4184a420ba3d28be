package dev.tidemark.replay;

import dev.tidemark.processor.duration.BadDuration;
import dev.tidemark.processor.duration.Span;
import dev.tidemark.replay.declare.CountUnit;
import dev.tidemark.replay.input.Printable;
import java.nio.charset.Charset;
import java.util.Locale;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of the options that are more than text. */
final class OptionValues {
    private OptionValues() {}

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

    static final class UnitOption implements ITypeConverter<CountUnit> {
        @Override
        public CountUnit convert(String text) {
            return switch (text.toLowerCase(Locale.ROOT)) {
                case "ns", "nanos", "nanoseconds" -> CountUnit.NANOSECONDS;
                case "us", "µs", "micros", "microseconds" -> CountUnit.MICROSECONDS;
                case "ms", "millis", "milliseconds" -> CountUnit.MILLISECONDS;
                case "s", "sec", "seconds" -> CountUnit.SECONDS;
                case "m", "min", "minutes" -> CountUnit.MINUTES;
                case "h", "hours" -> CountUnit.HOURS;
                case "d", "days" -> CountUnit.DAYS;
                case "ticks" -> CountUnit.TICKS;
                default -> throw new TypeConversionException("give s, ms, us, ns, m, h, d or ticks");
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
