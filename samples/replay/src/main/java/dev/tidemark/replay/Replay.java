package dev.tidemark.replay;

import dev.tidemark.replay.declare.CompiledRecord;
import dev.tidemark.replay.declare.RecordSource;
import dev.tidemark.replay.input.EventFile;
import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Problems;
import dev.tidemark.replay.input.Refusal;
import dev.tidemark.report.LagReport;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** One run of the tool: look at the columns, measure the lag, then replay with the record that it advises. */
final class Replay {
    private final Options options;
    private final PrintWriter out;
    private final PrintWriter progress;

    Replay(Options options, PrintWriter out, PrintWriter progress) {
        this.options = options;
        this.out = out;
        this.progress = progress;
    }

    void run() throws IOException {
        checkOptions();
        if (Files.isRegularFile(options.file)) {
            run(options.file);
            return;
        }
        // A pipe can be read only once.
        Path copy = Files.createTempFile("tidemark-replay", null);
        copy.toFile().deleteOnExit();
        try (InputStream pipe = Files.newInputStream(options.file);
                OutputStream file = Files.newOutputStream(copy)) {
            pipe.transferTo(file);
        }
        run(copy);
    }

    private void run(Path path) throws IOException {
        EventFile file = new EventFile(path, options.columns(), options.encoding, progress);
        Survey survey = Survey.of(file, options);
        RecordSource source = survey.record(options);
        CompiledRecord draft = CompiledRecord.of(source.write("@WatermarkPolicy", /* skipInvalid= */ true));
        Measurement measurement = Measurement.of(file, options, survey, draft);
        LagReport report = measurement.report;
        file.notes().forEach(this::print);
        draft.warnings().forEach(this::print);
        print("Skipped " + Printable.count(measurement.feed.badRows.count(), "bad row"), measurement.feed.badRows);
        print(
                "Values of --sum that are no numbers, and add nothing: "
                        + Printable.count(measurement.feed.badSums.count()),
                measurement.feed.badSums);
        print(report.toString());
        warnOfOrder(report);
        if (options.report != null) {
            Files.writeString(
                    options.report,
                    report.toHtml("Lag in " + options.file.getFileName() + ", by \"" + options.time + "\""));
        }

        String advised = source.write(report.advisedPolicy(), measurement.feed.badTimes > 0);
        try {
            replay(file, survey, measurement, CompiledRecord.of(advised));
        } finally {
            out.println("The record, ready to paste:");
            out.println();
            advised.lines().forEach(out::println);
        }
    }

    private void replay(EventFile file, Survey survey, Measurement measurement, CompiledRecord record)
            throws IOException {
        try (ResultsCsv results = new ResultsCsv(options)) {
            WindowRun run = new WindowRun(options, measurement, record, results);
            file.read("Replaying", new EventFeed(options, survey, record, run));
            print(run.finish());
            print("The times far in the future", run.outliers);
        }
        if (options.results != null || options.report != null) {
            String both = options.results != null && options.report != null ? " and " : "";
            print("Wrote " + name(options.results) + both + name(options.report) + ".");
        }
    }

    private void warnOfOrder(LagReport report) {
        if (report.outOfOrder() == 0 && report.events() > 1) {
            print("If the file was sorted by time, this says nothing about the stream: use the order of arrival.");
        } else if (report.outOfOrder() > 0.95 * report.events()) {
            print("Nearly every event is out of order. If the file has the newest first, reverse it.");
        }
    }

    /** Finds mistakes before the long passes, and never lets an output replace the input. */
    private void checkOptions() throws IOException {
        if (!Files.exists(options.file) || Files.isDirectory(options.file)) {
            throw new Refusal("There is no file " + name(options.file) + ".");
        }
        if (options.window != null && (options.window < 1 || options.window > 1L << 60)) {
            throw new Refusal("--window must be at least 1ms, and less than millions of years.");
        }
        if (options.unit != null && !options.patterns.isEmpty()) {
            throw new Refusal("Give --unit for a number or --pattern for text, not both.");
        }
        checkOutput("--results", options.results);
        checkOutput("--report", options.report);
        if (options.results != null && options.report != null && isSame(options.results, options.report)) {
            throw new Refusal("--results and --report name the same file.");
        }
    }

    private void checkOutput(String option, @Nullable Path output) throws IOException {
        if (output == null) {
            return;
        }
        Path folder = output.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(output)) {
            throw new Refusal(option + " needs a file in a folder that exists, but is " + name(output) + ".");
        }
        if (isSame(output, options.file)) {
            throw new Refusal(option + " would overwrite the file of events. Give another name.");
        }
    }

    private static boolean isSame(Path one, Path other) throws IOException {
        return (Files.exists(one) && Files.exists(other))
                ? Files.isSameFile(one, other)
                : one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }

    private static String name(@Nullable Path path) {
        return path == null ? "" : Printable.of(path.toString());
    }

    private void print(String heading, Problems problems) {
        if (problems.count() > 0) {
            print(heading + problems.listed());
        }
    }

    private void print(String block) {
        block.lines().forEach(out::println);
        out.println();
    }
}
