package dev.tidemark.replay;

import dev.tidemark.replay.declare.CompiledRecord;
import dev.tidemark.replay.declare.RecordSource;
import dev.tidemark.replay.input.EventFile;
import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Problems;
import dev.tidemark.report.LagReport;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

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
        OptionCheck.check(options);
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
        EventFile file = new EventFile(path, options.wanted(), options.encoding, progress);
        Survey survey = Survey.of(file, options);
        RecordSource source = survey.record(options);
        CompiledRecord draft = CompiledRecord.of(source.write("@WatermarkPolicy", /* skipInvalid= */ true));
        Measurement measurement = Measurement.of(file, options, survey, draft);
        LagReport report = measurement.report;
        Optional<String> order = measurement.order.otherThanArrival();
        order.ifPresent(how -> print("The file is " + how + ", so it cannot show a bound.\n"
                + "The figures and the advice below describe the file, not the stream. Record or export the\n"
                + "events in the order in which they arrived."));
        file.notes().forEach(this::print);
        survey.notes().forEach(this::print);
        measurement.clockChanges.notes().forEach(this::print);
        draft.warnings().forEach(this::print);
        print("Skipped " + Printable.count(measurement.feed.badRows.count(), "bad row"), measurement.feed.badRows);
        print(
                "Values of --sum that are no numbers, and add nothing: "
                        + Printable.count(measurement.feed.badSums.count()),
                measurement.feed.badSums);
        print(report.toString());
        if (order.isEmpty()) {
            warnOfOrder(report);
        }
        if (options.report != null) {
            String title = "Lag in " + options.file.getFileName() + ", by \"" + String.join(" ", options.time) + "\""
                    + order.map(how -> ". The file is " + how + ", so it cannot show a bound.")
                            .orElse("");
            Files.writeString(options.report, report.toHtml(title));
        }

        String caution = order.isEmpty() ? "" : "// Measure this bound again, on events in order of arrival.\n";
        String advised = source.write(caution + report.advisedPolicy(), measurement.feed.badTimes > 0);
        try {
            replay(file, survey, measurement, CompiledRecord.of(advised));
        } catch (WindowRun.TooManyWindows e) {
            if (options.results != null || options.bound != null) {
                throw WindowRun.tooManyWindows();
            }
            print("The replay is left out: at the advised bound, more windows are open at once than the heap holds.\n"
                    + "To see it, give a smaller --out-of-orderness, or start java with a larger -Xmx.");
            sayWhatWasWritten();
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
        sayWhatWasWritten();
    }

    private void sayWhatWasWritten() {
        if (options.results != null || options.report != null) {
            String both = options.results != null && options.report != null ? " and " : "";
            print("Wrote " + OptionCheck.name(options.results) + both + OptionCheck.name(options.report) + ".");
        }
    }

    private void warnOfOrder(LagReport report) {
        if (report.outOfOrder() == 0 && report.events() > 1) {
            print("If the file was sorted by time, this says nothing about the stream: use the order of arrival.");
        } else if (report.outOfOrder() > 0.95 * report.events()) {
            print("Nearly every event is out of order. If the file has the newest first, reverse it.");
        }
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
