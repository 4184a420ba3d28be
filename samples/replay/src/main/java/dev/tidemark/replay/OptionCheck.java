package dev.tidemark.replay;

import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The mistakes in a command line that show without reading the file. */
final class OptionCheck {
    private static final long MOST_OVERLAP = 10_000;

    private OptionCheck() {}

    /** Finds mistakes before the long passes, and never lets an output replace the input. */
    static void check(Options options) throws IOException {
        if (!Files.exists(options.file) || Files.isDirectory(options.file)) {
            throw new Refusal("There is no file " + name(options.file) + ".");
        }
        checkWindows(options);
        checkTime(options);
        checkOutput(options, "--results", options.results);
        checkOutput(options, "--report", options.report);
        if (options.results != null && options.report != null && isSame(options.results, options.report)) {
            throw new Refusal("--results and --report name the same file.");
        }
    }

    private static void checkWindows(Options options) {
        checkLength("--window", options.window);
        checkLength("--slide", options.slide);
        checkLength("--session", options.session);
        if (options.session != null && (options.window != null || options.slide != null)) {
            throw new Refusal("A session has no fixed length. Give --session, or --window and perhaps --slide.");
        }
        if (options.slide != null && options.window == null) {
            throw new Refusal("--slide needs the length of the windows too, as in --window 1h --slide 10m.");
        }
        if (options.slide != null && options.window != null && options.window > MOST_OVERLAP * (double) options.slide) {
            throw new Refusal("These windows put each event into more than " + Printable.count(MOST_OVERLAP)
                    + " results. Give a longer --slide or a shorter --window.");
        }
    }

    private static void checkLength(String option, @Nullable Long millis) {
        if (millis != null && (millis < 1 || millis > 1L << 60)) {
            throw new Refusal(option + " must be at least 1ms, and less than millions of years.");
        }
    }

    private static void checkTime(Options options) {
        if (!options.year.matches("|[1-9]\\d{3}")) {
            throw new Refusal("--year takes four digits, such as --year 2024.");
        }
        if (options.unit == null && options.epoch.isEmpty()) {
            return;
        }
        String counting = options.unit == null ? "--epoch" : "--unit";
        if (!options.patterns.isEmpty()) {
            throw new Refusal("Give " + counting + " for a count or --pattern for a date, not both.");
        }
        if (options.time.size() > 1 || !options.year.isEmpty()) {
            throw new Refusal(counting + " is for one number, so give --time once, and no --year.");
        }
    }

    private static void checkOutput(Options options, String option, @Nullable Path output) throws IOException {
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

    static String name(@Nullable Path path) {
        return path == null ? "" : Printable.of(path.toString());
    }
}
