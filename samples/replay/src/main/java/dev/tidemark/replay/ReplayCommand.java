package dev.tidemark.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Refusal;
import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The way in. The exit code is 0 on success, 1 if the file or an option cannot be used, and 2 for wrong usage. */
@Command(
        name = "tidemark-replay",
        customSynopsis = "java -jar tidemark-replay.jar FILE --time COLUMN [OPTIONS]",
        description = "Measures how far out of order a file of events is, and prints the annotated record for it.%n",
        mixinStandardHelpOptions = true,
        sortOptions = false,
        usageHelpWidth = 100,
        usageHelpAutoWidth = true)
public final class ReplayCommand implements Callable<Integer> {
    /** The runtime's warnings speak of its API; the tool says the same things in its own terms. */
    private static final Logger RUNTIME_LOG = Logger.getLogger("dev.tidemark");

    @Mixin
    private final Options options = new Options();

    private final PrintWriter out;
    private final PrintWriter progress;

    private ReplayCommand(PrintWriter out, PrintWriter progress) {
        this.out = out;
        this.progress = progress;
    }

    /** Runs the tool and exits. */
    @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on all but JDK 22 to 24.
    public static void main(String[] arguments) {
        Console console = System.console();
        Charset charset = console == null ? UTF_8 : console.charset();
        System.exit(run(
                new PrintWriter(System.out, true, charset),
                new PrintWriter(System.err, true, charset),
                console != null && isTerminal(console),
                arguments));
    }

    private static boolean isTerminal(Console console) {
        try {
            return Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException beforeJdk22) {
            return true;
        }
    }

    static int run(PrintWriter out, PrintWriter err, boolean terminal, String... arguments) {
        RUNTIME_LOG.setLevel(Level.OFF);
        CommandLine line = new CommandLine(
                        new ReplayCommand(out, terminal ? err : new PrintWriter(Writer.nullWriter())))
                .setOut(out)
                .setErr(err)
                // A column may be called @timestamp.
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((problem, unused) -> {
                    err.println(String.valueOf(problem.getMessage())
                            .lines()
                            .map(Printable::of)
                            .collect(Collectors.joining("\n")));
                    err.println(
                            "Usage: java -jar tidemark-replay.jar FILE --time COLUMN [OPTIONS]; --help lists them.");
                    return 2;
                })
                .setExecutionExceptionHandler((problem, unused, parsed) -> {
                    err.println(explain(problem));
                    return 1;
                });
        line.getCommandSpec()
                .version("tidemark-replay " + ReplayCommand.class.getPackage().getImplementationVersion());
        line.getCommandSpec().usageMessage().longOptionsMaxWidth(28);
        return line.execute(arguments);
    }

    private static String explain(Throwable problem) {
        if (problem instanceof Refusal) {
            return String.valueOf(problem.getMessage());
        }
        if (problem instanceof UncheckedIOException unchecked && unchecked.getCause() != null) {
            return explain(unchecked.getCause());
        }
        if (problem instanceof AccessDeniedException) {
            return Printable.of("Permission denied: " + problem.getMessage());
        }
        return Printable.of(
                problem instanceof IOException
                        ? "A file could not be read or written: " + problem.getMessage()
                        : "The tool failed, which is a bug: " + problem);
    }

    @Override
    public Integer call() throws IOException {
        try {
            new Replay(options, out, progress).run();
        } catch (OutOfMemoryError e) {
            throw WindowRun.tooManyWindows();
        }
        return 0;
    }
}
