package dev.tidemark.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;

/** One run of the tool in this JVM. */
record Run(int exitCode, String out, String err) {
    static Run of(Path file, String... options) {
        return of(false, file, options);
    }

    static Run of(boolean terminal, Path file, String... options) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] arguments =
                Stream.concat(Stream.of(file.toString()), Stream.of(options)).toArray(String[]::new);
        int exitCode = ReplayCommand.run(new PrintWriter(out, true), new PrintWriter(err, true), terminal, arguments);
        return new Run(exitCode, out.toString().replace("\r\n", "\n"), err.toString());
    }

    String output() {
        assertThat(err).isEmpty();
        assertThat(exitCode).isZero();
        return out;
    }

    String refusal() {
        assertThat(exitCode).isPositive();
        assertThat(err).doesNotContain("Exception", "\tat ");
        return err;
    }

    String record() {
        return output().substring(out.indexOf("import dev."));
    }
}
