package dev.tidemark.replay;

import dev.tidemark.replay.declare.CompiledRecord;
import dev.tidemark.replay.declare.CountUnit;
import dev.tidemark.replay.declare.TimeParts;
import dev.tidemark.replay.input.Wanted;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Windows;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line. */
final class Options {
    @Parameters(
            paramLabel = "FILE",
            description = "CSV, TSV, JSON or an access log, gzipped or not, in order of arrival.")
    Path file = Path.of("");

    @Option(
            names = "--time",
            required = true,
            paramLabel = "COLUMN",
            description = "The event time. Repeat it for a date and a time in several columns. A column is a name,"
                    + " a number from 1, or in JSON a path such as meta.at.")
    List<String> time = new ArrayList<>();

    @Option(
            names = "--array",
            paramLabel = "PATH",
            description = "The JSON array that holds the events, where several could be meant.")
    @Nullable
    String array;

    @Option(names = "--key", paramLabel = "COLUMN", description = "Gives each value its own windows.")
    @Nullable
    String key;

    @Option(
            names = "--window",
            paramLabel = "SIZE",
            converter = OptionValues.DurationOption.class,
            description =
                    "Tumbling windows, such as 10s or 1h. Without it the advice holds for any window, and the replay uses 1m.")
    @Nullable
    Long window;

    @Option(
            names = "--slide",
            paramLabel = "STEP",
            converter = OptionValues.DurationOption.class,
            description = "Makes the windows slide: one starts at each step.")
    @Nullable
    Long slide;

    @Option(
            names = "--session",
            paramLabel = "GAP",
            converter = OptionValues.DurationOption.class,
            description = "Session windows, which end after this much silence of a key.")
    @Nullable
    Long session;

    @Option(names = "--sum", paramLabel = "COLUMN", description = "A number to add up in each window.")
    @Nullable
    String sum;

    @Option(
            names = "--out-of-orderness",
            paramLabel = "BOUND",
            converter = OptionValues.DurationOption.class,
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
            converter = OptionValues.UnitOption.class,
            description = "The unit of a time that is a number: s, ms, us, ns, m, h, d or ticks.")
    @Nullable
    CountUnit unit;

    @Option(
            names = "--epoch",
            paramLabel = "TIME",
            description = "What the number 0 means, such as 2001-01-01T00:00Z. With no offset it takes --zone.")
    String epoch = "";

    @Option(names = "--year", paramLabel = "YEAR", description = "For times that leave the year out, as syslog's do.")
    String year = "";

    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            description = "For times with no offset or with a name like CST, such as UTC or Europe/Berlin.")
    String zone = "";

    @Option(names = "--locale", paramLabel = "TAG", description = "The language of month names, if not English.")
    String locale = "";

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            converter = OptionValues.EncodingOption.class,
            description = "The code page of a file that is not Unicode.")
    @Nullable
    Charset encoding;

    @Option(
            names = "--decimal-mark",
            paramLabel = "MARK",
            converter = OptionValues.MarkOption.class,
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
    Wanted wanted() {
        Stream<String> others = Stream.of(key, sum, partition).filter(Objects::nonNull);
        return new Wanted(Stream.concat(time.stream(), others).toList(), array);
    }

    TimeParts timeParts() {
        return new TimeParts(time, year);
    }

    /** Returns the windows that the user asked for. */
    Optional<Windows> windows() {
        if (session != null) {
            return Optional.of(Windows.session(Duration.ofMillis(session)));
        }
        return Optional.ofNullable(window)
                .map(size -> Windows.sliding(Duration.ofMillis(size), Duration.ofMillis(slide == null ? size : slide)));
    }

    <T> WatermarkStrategy<T> withBound(WatermarkStrategy<T> strategy) {
        return bound == null ? strategy : strategy.withOutOfOrderness(Duration.ofMillis(bound));
    }

    String keyOf(CompiledRecord record, Object event) {
        return key == null ? "" : (String) record.component(event, keyIndex());
    }

    int keyIndex() {
        return time.size();
    }

    int sumIndex() {
        return keyIndex() + (key == null ? 0 : 1);
    }

    int partitionIndex() {
        return sumIndex() + (sum == null ? 0 : 1);
    }
}
